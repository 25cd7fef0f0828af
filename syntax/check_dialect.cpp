// The parser accepts all of ±C. This walks the tree for constructs that the smaller dialects lack,
// and keeps the one that comes first in the source.
#include "syntax/check_dialect.hpp"

#include <fmt/format.h>

#include "support/match.hpp"
#include "syntax/operators.hpp"
#include "syntax/print.hpp"
#include "syntax/walk.hpp"

namespace pmc::syntax {
namespace {

/// Looks for what `cmm` and `cmm-exceptions` lack.
class SmallDialect {
  public:
    explicit SmallDialect(Dialect dialect) : exceptions_(dialect == Dialect::CmmExceptions) {}

    std::optional<Note> first_in(const Program& program) {
        for (const Item& item : program.items) {
            match(
                item, [&](const Declaration& globals) { declaration(globals, {}); },
                [&](const Function& function) { header(function); });
        }
        walk(program, Overloaded{[&](const Stmt& node) { statement(node); },
                                 [&](const Expr& node) { expression(node); }});
        return first_;
    }

  private:
    void refuse(Span span, std::string construct) {
        if (!first_ || span.begin < first_->span.begin) first_ = Note{std::move(construct), span};
    }

    void type(Type declared, Span span) {
        if (declared.base == Type::Base::Int) return;
        if (declared.base == Type::Base::Char && declared.stars > 0) return;
        refuse(span, fmt::format("the type '{}'", base_type_names[declared.base]));
    }

    void variable(Type declared, const Declarator& declarator) {
        type(declared, declarator.span);
        if (declarator.initialiser) refuse(declarator.span, "an initialiser");
        if (declarator.parenthesised) refuse(declarator.span, "'()' after a variable");
    }

    void declaration(const Declaration& variables, Span span) {
        if (variables.declarators.empty()) type(variables.type, span);
        for (const Declarator& each : variables.declarators) variable(variables.type, each);
    }

    void header(const Function& function) {
        type(function.result, function.span);
        if (function.arity == Function::Arity::Void) refuse(function.span, "'(void)'");
        if (function.arity == Function::Arity::Variadic) refuse(function.span, "'...'");
        for (const Parameter& each : function.parameters) variable(each.type, each.declarator);
    }

    void statement(const Stmt& node) {
        const Span span = node.span;
        bool opening = node.is<Block>();
        for_each_child(node, Overloaded{[&](const Stmt& child) {
                                            if (!child.is<Declaration>()) {
                                                opening = false;
                                            } else if (!opening) {
                                                refuse(child.span,
                                                       "a declaration that does not open a block");
                                            }
                                        },
                                        [](const Expr&) {}});
        match(
            node.node(), [&](const Declaration& variables) { declaration(variables, span); },
            [&](const DoWhile&) { refuse(span, "'do'"); },
            [&](const Switch&) { refuse(span, "'switch'"); },
            [&](const Break&) { refuse(span, "'break'"); },
            [&](const Continue&) { refuse(span, "'continue'"); },
            [&](const For& loop) {
                if (!loop.condition) refuse(span, "a 'for' without a condition");
            },
            [&](const Throw& raise) {
                if (!exceptions_) refuse(span, "'throw'");
                if (!raise.value) refuse(span, "a 'throw' without a value");
            },
            [&](const Try& attempt) {
                if (!exceptions_) refuse(span, "'try'");
                for (const Handler& handler : attempt.handlers) {
                    if (!handler.binds()) refuse(handler.span, "a 'catch' that binds nothing");
                }
            },
            [](const auto&) {});
    }

    void place(const Expr& target) {
        const auto* element = target.as<Binary>();
        if (!(element != nullptr ? element->left : target).is<Name>()) {
            refuse(target.span, "a change of anything but 'x' or 'x[e]'");
        }
    }

    void expression(const Expr& node) {
        const Span span = node.span;
        match(
            node.node(),
            [&](const Name& name) {
                const Binding::Kind kind = name.binding.kind;
                if (kind == Binding::Kind::Constant) {
                    refuse(span, fmt::format("the predefined name '{}'", name.text));
                } else if (kind == Binding::Kind::Function || kind == Binding::Kind::Library) {
                    refuse(span, "a function pointer");
                }
            },
            [&](const Unary& unary) {
                if (is_increment(unary.op)) place(unary.operand);
                if (unary.op == UnaryOp::AddressOf || unary.op == UnaryOp::Dereference) {
                    refuse(span, fmt::format("unary '{}'", spelling(unary.op)));
                }
            },
            [&](const Binary& binary) {
                if (is_bitwise(binary.op)) refuse(span, fmt::format("'{}'", spelling(binary.op)));
            },
            [&](const Assign& assign) {
                if (assign.op) refuse(span, fmt::format("'{}='", spelling(*assign.op)));
                place(assign.target);
            },
            [&](const Call& call) {
                const Binding::Kind kind = call.callee.binding.kind;
                if (kind == Binding::Kind::Builtin) {
                    refuse(span, fmt::format("'{}'", call.callee.text));
                } else if (kind != Binding::Kind::Function && kind != Binding::Kind::Library) {
                    refuse(span, "a call through a variable");
                }
            },
            [](const auto&) {});
    }

    bool exceptions_;
    std::optional<Note> first_;
};

}  // namespace

std::optional<Note> first_outside(const Program& program, Dialect dialect) {
    if (dialect == Dialect::Pmc) return std::nullopt;
    return SmallDialect(dialect).first_in(program);
}

}  // namespace pmc::syntax
