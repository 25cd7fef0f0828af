// The parser's rewritings: from the surface tree to the terms that the rules speak of.
#include <algorithm>
#include <array>
#include <string>

#include "oracle/code.hpp"
#include "oracle/memory.hpp"
#include "syntax/predefined.hpp"

namespace pmc::oracle {

using syntax::BinaryOp;
using syntax::UnaryOp;

/// A term is always made before its parts, which gives Term::number its order.
class Lowering {
  public:
    explicit Lowering(Code& code) : code_(code) {}

    // φ(b)(v₁…vₙ) = CBLOCK(CLOCAL[(a₁, v₁); …; (aₙ, vₙ)] :: b)
    Term& function(const syntax::Function& function) {
        addressed_.resize(function.slot_count);
        Term& body = make(Form::Block, RuleId::Block1, function.body.span);
        body.statement = &function.body;
        body.premise = 1;
        Term** link = &body.first;
        std::uint32_t position = 0;
        for (const syntax::Parameter& parameter : function.parameters) {
            const Span span = parameter.declarator.span;
            Term& declared = local(parameter.declarator.name, span);
            declared.index = position;
            declared.first = &make(Form::Argument, RuleId::Cst, span);
            declared.first->index = position++;
            *link = &declared;
            link = &declared.second;
        }
        *link = &make(Form::NoLocal, RuleId::Local0, function.span);
        body.second = &block(function.body.as<syntax::Block>()->statements, function.body.span);
        box_addressed_locals();
        return weighed(body);
    }

    Term& expression(const syntax::Expr& source, std::uint8_t premise) {
        Term& term =
            *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node);
        term.expression = &source;
        term.premise = premise;
        return term;
    }

  private:
    Term& make(Form form, RuleId rule, Span span) { return code_.make(form, rule, span); }

    // No term fires more than two rules of its own and of the terms that only the rules make up.
    Term& weighed(Term& finished) const {
        finished.weight = 2 * (code_.term_count_ - finished.number);
        return finished;
    }

    Term& constant(RuleId rule, Value value, Span span, std::uint8_t premise = 0) {
        Term& term = make(Form::Constant, rule, span);
        term.value = value;
        term.premise = premise;
        return term;
    }

    Term& bit(bool value, Span span) {
        return constant(RuleId::Cst, Value::number(value ? 1 : 0), span, 1);
    }

    Term& lower(const syntax::Number& number, Span span) {
        return constant(RuleId::Cst, Value::number(number.value), span);
    }

    Value literal(std::string_view bytes, Span span) {
        return code_.memory_.allocate_text({.kind = Storage::Literal, .span = span}, bytes);
    }

    Term& lower(const syntax::String& string, Span span) {
        return constant(RuleId::Str, literal(string.bytes, span), span);
    }

    Term& lower(const syntax::Name& name, Span span) {
        using Kind = syntax::Binding::Kind;
        Term& term = make(Form::Constant, RuleId::Var, span);
        const std::uint32_t index = name.binding.index;
        switch (name.binding.kind) {
        case Kind::Local:
            term.form = Form::Register;
            term.index = index;
            uses_of_locals_.push_back(&term);
            break;
        case Kind::Global:
        case Kind::Stream:
            term.form = Form::Global;
            term.value = name.binding.kind == Kind::Global ? code_.global(index)
                                                           : code_.stream_variable(index);
            break;
        case Kind::Function: term.value = code_.callee(index).address; break;
        case Kind::Constant:
            term.value = Value::number(syntax::predefined_constants()[index].value);
            break;
        case Kind::Library: term.value = code_.library_address(name.text); break;
        case Kind::Builtin:
        case Kind::Unresolved: throw std::logic_error("the name " + name.text + " is not bound");
        }
        return term;
    }

    // OP1(M_ADDR, target)
    Term& place(const syntax::Expr& target, std::uint8_t premise) {
        Term& term = make(Form::AddressOfFixed, RuleId::VarAddress, target.span);
        term.premise = premise;
        term.first = &expression(target, 0);
        switch (term.first->form) {
        case Form::Register:
            term.form = Form::AddressOfRegister;
            term.index = term.first->index;
            uses_of_locals_.push_back(&term);
            break;
        case Form::Index:
            term.form = Form::AddressOfIndex;
            term.rule = RuleId::IdxAddress;
            break;
        case Form::Load:
            term.form = Form::AddressOfLoad;
            term.rule = RuleId::PtrAddress;
            break;
        default: term.value = term.first->value;
        }
        return term;
    }

    Term& unary(Form form, RuleId rule, const syntax::Expr& operand, Span span) {
        Term& term = make(form, rule, span);
        const bool takes_place =
            form == Form::Increment || form == Form::VaStart || form == Form::VaArg;
        term.first = takes_place ? &place(operand, 0) : &expression(operand, 0);
        return term;
    }

    Term& lower(const syntax::Unary& node, Span span) {
        const syntax::Expr& operand = *node.operand;
        switch (node.op) {
        case UnaryOp::Plus: return expression(operand, 0);
        case UnaryOp::Minus: return unary(Form::Negate, RuleId::Neg, operand, span);
        case UnaryOp::Complement: return unary(Form::Complement, RuleId::Not, operand, span);
        case UnaryOp::Dereference: return unary(Form::Load, RuleId::Ptr, operand, span);
        case UnaryOp::PreIncrement: return unary(Form::Increment, RuleId::PreUp, operand, span);
        case UnaryOp::PreDecrement: return unary(Form::Increment, RuleId::PreDown, operand, span);
        case UnaryOp::PostIncrement: return unary(Form::Increment, RuleId::PostUp, operand, span);
        case UnaryOp::PostDecrement: return unary(Form::Increment, RuleId::PostDown, operand, span);
        case UnaryOp::Not: return negated(unary(Form::Ternary, RuleId::TernTrue, operand, span));
        case UnaryOp::AddressOf: break;
        }
        Term& term = place(operand, 0);
        term.span = span;
        if (term.form == Form::AddressOfRegister) addressed_[term.index] = true;
        return term;
    }

    // condition ? 0 : 1
    Term& negated(Term& ternary) {
        ternary.second = &bit(false, ternary.span);
        ternary.third = &bit(true, ternary.span);
        return ternary;
    }

    Term& pair(Form form, RuleId rule, const syntax::Expr& earlier, const syntax::Expr& later,
               Span span) {
        Term& term = make(form, rule, span);
        term.first = &expression(earlier, 0);
        term.second = &expression(later, 1);
        return term;
    }

    static std::pair<Form, RuleId> arithmetic(BinaryOp op) {
        static constexpr std::array<std::pair<Form, RuleId>, 10> in_order_of_op{{
            {Form::Multiply, RuleId::Mul},
            {Form::Divide, RuleId::Div},
            {Form::Remainder, RuleId::Mod},
            {Form::Add, RuleId::Add},
            {Form::Subtract, RuleId::Sub},
            {Form::ShiftLeft, RuleId::Shl},
            {Form::ShiftRight, RuleId::Shr},
            {Form::And, RuleId::And},
            {Form::Or, RuleId::Ior},
            {Form::Xor, RuleId::Xor},
        }};
        return in_order_of_op.at(static_cast<std::size_t>(op));
    }

    Term& lower(const syntax::Binary& node, Span span) {
        const syntax::Expr& left = *node.left;
        const syntax::Expr& right = *node.right;
        switch (node.op) {
        case BinaryOp::Less: return pair(Form::Less, RuleId::LtTrue, right, left, span);
        case BinaryOp::LessEqual: return pair(Form::LessEqual, RuleId::LeTrue, right, left, span);
        case BinaryOp::Greater: return pair(Form::Less, RuleId::LtTrue, left, right, span);
        case BinaryOp::GreaterEqual:
            return pair(Form::LessEqual, RuleId::LeTrue, left, right, span);
        case BinaryOp::Equal: return pair(Form::Equal, RuleId::EqTrue, right, left, span);
        case BinaryOp::Comma: return pair(Form::Sequence, RuleId::Seq, left, right, span);
        case BinaryOp::Index: return pair(Form::Index, RuleId::Idx, right, left, span);
        case BinaryOp::NotEqual: {
            Term& term = make(Form::Ternary, RuleId::TernTrue, span);
            term.first = &pair(Form::Equal, RuleId::EqTrue, right, left, span);
            return negated(term);
        }
        case BinaryOp::LogicalAnd: {
            Term& term = pair(Form::Ternary, RuleId::TernTrue, left, right, span);
            term.third = &bit(false, span);
            return term;
        }
        case BinaryOp::LogicalOr: {
            Term& term = pair(Form::Ternary, RuleId::TernTrue, left, right, span);
            term.third = std::exchange(term.second, &bit(true, span));
            return term;
        }
        default:
            return pair(arithmetic(node.op).first, arithmetic(node.op).second, right, left, span);
        }
    }

    Term& lower(const syntax::Assign& node, Span span) {
        Term& term = node.op ? make(Form::OperateSet, RuleId::Opset, span)
                             : make(Form::Set, RuleId::Set, span);
        if (node.op) term.operation = arithmetic(*node.op).second;
        term.first = &expression(*node.value, 0);
        term.second = &place(*node.target, 1);
        return term;
    }

    Term& lower(const syntax::Conditional& node, Span span) {
        Term& term = pair(Form::Ternary, RuleId::TernTrue, *node.condition, *node.if_true, span);
        term.third = &expression(*node.if_false, 1);
        return term;
    }

    Term& builtin(const syntax::Call& node, Span span) {
        const syntax::Expr& operand = node.arguments.at(0);
        switch (static_cast<syntax::Builtin>(node.callee.binding.index)) {
        case syntax::Builtin::VaStart: return unary(Form::VaStart, RuleId::Call, operand, span);
        case syntax::Builtin::VaArg: return unary(Form::VaArg, RuleId::Call, operand, span);
        case syntax::Builtin::Assert: break;
        }
        Term& term = unary(Form::Assert, RuleId::Call, operand, span);
        std::string where = "prog.c:0";
        if (const auto& source = code_.program_.source; source && !span.nowhere()) {
            const Location location = source->locate(span);
            where = location.file + ":" + std::to_string(location.line);
        }
        term.value = literal(where, span);
        return term;
    }

    Term& lower(const syntax::Call& node, Span span) {
        if (node.callee.binding.kind == syntax::Binding::Kind::Builtin) return builtin(node, span);
        Term& term = make(Form::Call, RuleId::Call, span);
        term.first = &lower(node.callee, span);
        const auto arguments = code_.make_array<Term*>(node.arguments.size());
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            arguments[index] = &expression(node.arguments[index], 0);
        }
        std::construct_at(&term.arguments, arguments);
        return term;
    }

    Term& statement(const syntax::Stmt& source, std::uint8_t premise) {
        Term& term =
            *std::visit([&](const auto& node) { return &lower(node, source.span); }, source.node);
        term.statement = &source;
        term.premise = premise;
        return term;
    }

    Term& empty(Form form, Span span, std::uint8_t premise) {
        Term& term = make(form, form == Form::Nothing ? RuleId::Seq : RuleId::Block0, span);
        term.premise = premise;
        return term;
    }

    Term& block(const std::vector<syntax::Stmt>& statements, Span span) {
        Term* head = nullptr;
        Term** link = &head;
        for (const syntax::Stmt& source : statements) {
            Term& cell = make(Form::Block, RuleId::Block1, {source.span.begin, span.end});
            cell.first = &statement(source, 0);
            *link = &cell;
            link = &cell.second;
        }
        *link = &empty(Form::EmptyBlock, last_byte(span), 0);
        return *head;
    }

    Term& lower(const syntax::Block& node, Span span) {
        Term& term = block(node.statements, span);
        term.span = span;
        return term;
    }

    Term& lower(const syntax::Evaluate& node, Span span) {
        Term& term = make(Form::Evaluate, RuleId::Expr, span);
        term.first =
            node.expression ? &expression(*node.expression, 0) : &empty(Form::Nothing, span, 0);
        return term;
    }

    Term& local(const syntax::Name& name, Span span) {
        Term& term = make(Form::Local, RuleId::Local1, span);
        term.index = name.binding.index;
        term.name = &name.text;
        uses_of_locals_.push_back(&term);
        return term;
    }

    Term& lower(const syntax::Declaration& node, Span span) {
        Term* head = nullptr;
        Term** link = &head;
        for (const syntax::Declarator& declarator : node.declarators) {
            Term& term = local(declarator.name, head == nullptr ? span : declarator.span);
            if (declarator.initialiser) term.first = &expression(*declarator.initialiser, 0);
            *link = &term;
            link = &term.second;
        }
        *link = &make(Form::NoLocal, RuleId::Local0, last_byte(span));
        return *head;
    }

    Term& lower(const syntax::If& node, Span span) {
        Term& term = unary(Form::If, RuleId::IfTrue, node.condition, span);
        term.second = &statement(*node.then, 1);
        term.third = node.otherwise ? &statement(**node.otherwise, 1)
                                    : &empty(Form::EmptyBlock, last_byte(span), 1);
        return term;
    }

    Term& loop(const syntax::Expr* condition, const syntax::Stmt& body, const syntax::Expr* step,
               Span span) {
        Term& term = make(Form::While, RuleId::WhileOnce, span);
        term.first = condition != nullptr ? &expression(*condition, 0)
                                          : &constant(RuleId::Cst, Value::number(1), span);
        term.second = &statement(body, 1);
        term.third = step != nullptr ? &expression(*step, 2) : &empty(Form::Nothing, span, 2);
        return weighed(term);
    }

    Term& lower(const syntax::While& node, Span span) {
        return loop(&node.condition, *node.body, nullptr, span);
    }

    Term& lower(const syntax::DoWhile& node, Span span) {
        Term& once = make(Form::DoWhile, RuleId::DoOnce, span);
        Term& tested = loop(&node.condition, *node.body, nullptr, span);
        once.first = tested.first;
        once.second = tested.second;
        once.third = tested.third;
        once.tested = &tested;
        return weighed(once);
    }

    Term& lower(const syntax::For& node, Span span) {
        Term& term = make(Form::Block, RuleId::Block1, span);
        term.first = &statement(*node.start, 0);
        Term& rest = *(term.second = &make(Form::Block, RuleId::Block1, span));
        rest.first = &loop(node.condition ? &**node.condition : nullptr, *node.body,
                           node.step ? &**node.step : nullptr, span);
        rest.second = &empty(Form::EmptyBlock, last_byte(span), 0);
        return term;
    }

    // All the L(v) are suffixes of one block, [l₁; …; lₙ; default].
    Term& lower(const syntax::Switch& node, Span span) {
        Term& term = unary(Form::Switch, RuleId::Switch, node.subject, span);
        const bool has_default = !node.arms.empty() && !node.arms.back().label;
        const auto cases = code_.make_array<Case>(node.arms.size() - (has_default ? 1 : 0));
        Term* previous = nullptr;
        for (std::size_t index = 0; index <= cases.size(); ++index) {
            const syntax::Arm* arm = index < node.arms.size() ? &node.arms[index] : nullptr;
            const Span arm_span = arm != nullptr ? arm->span : last_byte(span);
            Term& cell = make(Form::Block, RuleId::Block1, {arm_span.begin, span.end});
            cell.premise = 1;
            cell.first = arm != nullptr ? &block(arm->statements, {arm_span.begin, arm_end(*arm)})
                                        : &empty(Form::EmptyBlock, arm_span, 0);
            if (arm != nullptr && arm->label) {
                cases[index] = {static_cast<Word>(arm->label->value), &cell};
            }
            if (previous != nullptr) previous->second = &cell;
            previous = &cell;
        }
        previous->second = &empty(Form::EmptyBlock, last_byte(span), 0);
        term.second = previous;
        std::ranges::sort(cases, {}, &Case::label);
        std::construct_at(&term.cases, cases);
        return term;
    }

    static std::uint32_t arm_end(const syntax::Arm& arm) {
        return arm.statements.empty() ? arm.span.end : arm.statements.back().span.end;
    }

    Term& lower(const syntax::Break& /*node*/, Span span) {
        return make(Form::Break, RuleId::Break, span);
    }

    Term& lower(const syntax::Continue& /*node*/, Span span) {
        return make(Form::Continue, RuleId::Continue, span);
    }

    Term& lower(const syntax::Return& node, Span span) {
        return node.value ? unary(Form::Return, RuleId::ReturnSome, *node.value, span)
                          : make(Form::ReturnNothing, RuleId::ReturnNone, span);
    }

    Term& lower(const syntax::Throw& node, Span span) {
        Term& term = make(Form::Throw, RuleId::Throw, span);
        term.index = code_.exception_number(node.exception);
        term.first = node.value ? &expression(*node.value, 0) : &constant(RuleId::Var, {}, span);
        return term;
    }

    Term& lower(const syntax::Try& node, Span span) {
        Term& term = make(Form::Try, RuleId::TryNil, span);
        term.first = &statement(*node.body, 0);
        Term** link = &term.second;
        for (const syntax::Handler& source : node.handlers) {
            const RuleId rule = source.exception == syntax::wildcard ? RuleId::TryAny
                                : source.binds()                     ? RuleId::TryBind
                                                                     : RuleId::TryUnbound;
            Term& handler = make(Form::Handler, rule, source.span);
            handler.index = code_.exception_number(source.exception);
            if (source.variable && source.binds()) {
                handler.third = &local(*source.variable, source.span);
            }
            handler.first = &statement(*source.body, 1);
            *link = &handler;
            link = &handler.second;
        }
        term.third = node.finally ? &statement(**node.finally, 2)
                                  : &empty(Form::EmptyBlock, last_byte(span), 2);
        return term;
    }

    // Only a local whose address is taken needs a block. The others live in the frame.
    void box_addressed_locals() {
        for (Term* term : uses_of_locals_) {
            if (!addressed_[term->index]) continue;
            if (term->form == Form::Register) term->form = Form::Boxed;
            if (term->form == Form::AddressOfRegister) term->form = Form::AddressOfBoxed;
            term->boxed = true;
        }
    }

    Code& code_;
    std::vector<bool> addressed_;
    std::pmr::vector<Term*> uses_of_locals_{&code_.arena_};
};

Term& Code::lower(const syntax::Function& function) { return Lowering(*this).function(function); }

Term& Code::lower(const syntax::Expr& initialiser) {
    return Lowering(*this).expression(initialiser, 0);
}

}  // namespace pmc::oracle
