// Walks the program in source order, and keeps the first construct that matches. Each call of
// `note` is one refusable construct, with its description.
#include "syntax/refusable.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "support/match.hpp"
#include "syntax/operators.hpp"
#include "syntax/predefined.hpp"
#include "syntax/walk.hpp"

namespace pmc::syntax {
namespace {

const Expr* base_of(const Expr& access) {
    const auto* unary = access.as<Unary>();
    if (unary != nullptr && unary->op == UnaryOp::Dereference) return &unary->operand;
    const auto* binary = access.as<Binary>();
    return binary != nullptr && binary->op == BinaryOp::Index ? &binary->left : nullptr;
}

bool is_made_of_numbers(const Expr& expression) {
    bool numbers = true;
    walk(expression, [&](const Expr& node) {
        const Name* const name = name_in(node);
        if (node.is<String>() || (name != nullptr && name->binding.kind != Binding::Kind::Constant))
            numbers = false;
    });
    return numbers;
}

/// Whether every compiler can be expected to know the function. Outside a call, a compiler needs a
/// list to tell a library function from an undeclared name.
bool is_well_known(std::string_view function) {
    constexpr auto common = std::to_array<std::string_view>(
        {"printf", "putchar", "puts", "malloc", "free", "exit", "atoi", "strcmp", "strlen"});
    return std::find(common.begin(), common.end(), function) != common.end();
}

class RefusableFinder {
  public:
    RefusableFinder(const Program& program, Dialect dialect)
        : program_(program), functions_(program.functions()), small_(dialect != Dialect::Pmc) {}

    std::optional<Note> run() {
        for (const Item& item : program_.items) {
            match(
                item, [&](const Function& function) { visit(function); },
                [&](const Declaration& globals) {
                    for (const Declarator& global : globals.declarators) {
                        if (global.initialiser) visit_initialiser(*global.initialiser);
                        ++globals_so_far_;
                    }
                });
        }
        return first_;
    }

  private:
    void note(Span span, const char* construct) {
        if (!first_) first_ = Note{construct, span};
    }

    /// A compiler may fold even the untaken branch of a constant expression, and fail on a division
    /// there.
    void visit_initialiser(const Expr& initialiser) {
        bool branches = false;
        walk(initialiser, [&](const Expr& node) {
            visit(node);
            const auto* binary = node.as<Binary>();
            const auto is = [&](BinaryOp op) { return binary != nullptr && binary->op == op; };
            branches = branches || node.is<Conditional>() || is(BinaryOp::LogicalAnd) ||
                       is(BinaryOp::LogicalOr);
            if (!branches || !(is(BinaryOp::Divide) || is(BinaryOp::Remainder))) return;
            const auto* divisor = binary->right.as<Number>();
            if (divisor == nullptr || divisor->value <= 0)
                note(node.span, "a division that may fail in a branch of a global's initialiser");
        });
    }

    void visit(const Function& function) {
        for (const Parameter& parameter : function.parameters) {
            if (!parameters_.insert(parameter.declarator.name.text).second) {
                note(parameter.declarator.span, "a repeated parameter");
            }
        }
        walk(function.body, Overloaded{[&](const Stmt& node) { visit(node); },
                                       [&](const Expr& node) { visit(node); }});
    }

    void visit(const Stmt& statement) {
        std::set<std::string_view> declared = std::exchange(parameters_, {});
        if (const auto* choice = statement.as<Switch>()) {
            for (const Arm& arm : choice->arms) {
                if (arm.label &&
                    !fits_a_literal(arm.label->value < 0 ? ~arm.label->value : arm.label->value)) {
                    note(arm.span, "a label of 2^62 or more");
                }
            }
        }
        if (!statement.is<Block>() && !statement.is<Switch>()) {
            const auto* loop = statement.as<For>();
            const auto body = [&](const Stmt& child) {
                if (child.is<Declaration>() && (loop == nullptr || &child != &loop->start))
                    note(child.span, "a declaration that is not in a block");
            };
            for_each_child(statement, Overloaded{body, [](const Expr&) {}});
        }
        if (!small_) return;
        const auto* attempt = statement.as<Try>();
        if (attempt != nullptr && attempt->handlers.empty() && !attempt->finally) {
            note(statement.span, "a 'try' with no 'catch' and no 'finally'");
        }
        const auto child_statement = [&](const Stmt& child) {
            if (attempt != nullptr && !child.is<Block>())
                note(child.span, "a part of a 'try' without braces");
            const auto* locals = child.as<Declaration>();
            if (locals == nullptr) return;
            for (const Declarator& local : locals->declarators) {
                if (!declared.insert(local.name.text).second)
                    note(local.span, "a name declared twice in one block");
            }
        };
        for_each_child(statement, Overloaded{child_statement, [](const Expr&) {}});
    }

    void visit(const Expr& expression) {
        if (const Expr* base = base_of(expression); base != nullptr && is_made_of_numbers(*base))
            note(expression.span, "a constant number that is used as an address");

        const Name* const name = name_in(expression);
        if (name == nullptr) return;
        const auto [kind, index] = name->binding;
        if (kind == Binding::Kind::Library && expression.is<Name>() && !is_well_known(name->text)) {
            note(expression.span, "an uncommon library function that is used as a value");
        }

        if (kind == Binding::Kind::Global && index >= globals_so_far_) {
            note(expression.span, "a global that is used before its declaration");
        }
        if (kind == Binding::Kind::Constant && !predefined_constants()[index].portable) {
            note(expression.span, "a constant that the course does not predefine");
        }
        const auto* call = expression.as<Call>();
        if (call == nullptr || kind != Binding::Kind::Function) return;
        const Function& callee = *functions_[index];
        const bool extra_allowed = callee.arity == Function::Arity::Variadic;
        if (call->arguments.size() < callee.parameters.size() ||
            (call->arguments.size() > callee.parameters.size() && !extra_allowed)) {
            note(expression.span, "a call with the wrong number of arguments");
        }
    }

    const Program& program_;
    std::vector<const Function*> functions_;
    bool small_;
    std::uint32_t globals_so_far_ = 0;
    /// The current function's parameters. They count as declared in its outermost block, whose
    /// visit empties this set.
    std::set<std::string_view> parameters_;
    std::optional<Note> first_;
};

}  // namespace

std::optional<Note> first_refusable(const Program& program, Dialect dialect) {
    return RefusableFinder(program, dialect).run();
}

}  // namespace pmc::syntax
