#include "languages/pmc/suite/constructs.hpp"

#include <algorithm>

#include "support/match.hpp"
#include "syntax/operators.hpp"
#include "syntax/walk.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {
namespace in_tree {

using namespace syntax;

bool has_effect(const Expr& expression) {
    bool found = false;
    walk(expression, [&](const Expr& node) {
        const auto* unary = node.as<Unary>();
        found = found || node.is<Assign>() || node.is<Call>() ||
                (unary != nullptr && is_increment(unary->op));
    });
    return found;
}

bool needs_escape(char byte) {
    return byte != '\n' && (byte < ' ' || byte > '~' || byte == '"' || byte == '\\');
}

class ConstructFinder {
  public:
    explicit ConstructFinder(const syntax::Program& program) : unused_(unused_values(program)) {
        for (const Declarator* global : program.globals()) {
            note("global");
            note_if(global->initialiser.has_value(), "global initialiser");
            outer_names_.insert(global->name.text);
        }
        for (const Function* function : program.functions()) outer_names_.insert(function->name);
        for (const Function* function : program.functions()) {
            names_ = outer_names_;
            blocks_ = 0;
            note_if(!function->parameters.empty(), "local");
            for (const Parameter& parameter : function->parameters)
                declare(parameter.declarator.name);
            walk(function->body, Overloaded{[&](const Stmt& node) { visit(node); },
                                            [&](const Expr& node) { visit(node); }});
        }
    }

    Features found;

  private:
    void note(std::string_view construct) { found.emplace(construct); }
    void note_if(bool present, std::string_view construct) {
        if (present) note(construct);
    }
    void note_test(std::string_view construct) {
        note(construct);
        note("condition");
    }
    void declare(const Name& name) { note_if(!names_.insert(name.text).second, "shadowing"); }
    void note_number(std::int64_t value) {
        note_if(value > INT32_MAX || value < INT32_MIN, "wide");
    }

    void visit(const Stmt& statement) {
        match(
            statement.node(),
            [&](const Declaration& locals) {
                note("local");
                note_if(blocks_ > 1, "inner local");
                for (const Declarator& local : locals.declarators) {
                    declare(local.name);
                    note_if(local.initialiser.has_value(), "local initialiser");
                }
            },
            [&](const Block&) { ++blocks_; }, [&](const If&) { note_test("if"); },
            [&](const While&) { note_test("while"); }, [&](const DoWhile&) { note_test("do"); },
            [&](const For&) { note_test("for"); },
            [&](const Switch& choice) {
                note_test("switch");
                for (const Arm& arm : choice.arms) note_number(arm.label ? arm.label->value : 0);
            },
            [&](const Break&) { note("break"); }, [&](const Continue&) { note("continue"); },
            [&](const Throw&) { note("throw"); },
            [&](const Try& attempt) {
                note(found.contains("try") ? "two tries" : "try");
                note_if(attempt.finally.has_value(), "finally");
                for (const Handler& handler : attempt.handlers) {
                    if (handler.binds()) declare(*handler.variable);
                }
            },
            [](const auto&) {});
    }

    void visit(const Expr& expression) {
        match(
            expression.node(),
            [&](const Number& number) {
                note_number(number.value);
                note_if(!number.spelling.empty(), "spelling");
            },
            [&](const Name& name) {
                note_if(name.binding.kind == Binding::Kind::Function, "function pointer");
            },
            [&](const Unary& unary) { visit(unary); },
            [&](const Binary& binary) {
                note(binary.op == BinaryOp::Index   ? "[]"
                     : binary.op == BinaryOp::Comma ? "comma"
                                                    : syntax_of(binary.op).spelling);
                note_if(binary.op == BinaryOp::LogicalAnd || binary.op == BinaryOp::LogicalOr,
                        "condition");
            },
            [&](const Assign& assign) {
                note_if(assign.op.has_value(), "op=");
                note_if(assign.op && !assign.target.is<Name>(), "update in memory");
                note_if(!unused_.contains(&expression), "assignment as value");
                if (assign.op) note(syntax_of(*assign.op).spelling);
            },
            [&](const Conditional&) { note_test("?:"); }, [&](const Call& call) { visit(call); },
            [&](const String& string) {
                note_if(std::ranges::any_of(string.bytes, needs_escape), "escape");
            });
        std::size_t operands = 0;
        bool effect = false;
        for_each_child(expression, [&](const Expr& child) {
            operands += child.is<Number>() || child.is<String>() ? 0U : 1U;
            effect = effect || has_effect(child);
        });
        note_if(operands > 1 && effect, "order");
    }

    void visit(const Unary& unary) {
        note_if(unary.op == UnaryOp::Minus, "negation");
        note_if(unary.op == UnaryOp::Complement, "~");
        note_if(unary.op == UnaryOp::AddressOf || unary.op == UnaryOp::Dereference, "pointer");
        note_if(is_increment(unary.op), "increment");
        note_if(is_increment(unary.op) && !unary.operand.is<Name>(), "update in memory");
        if (unary.op == UnaryOp::Not) note_test("!");
    }

    void visit(const Call& call) {
        const bool is_own = call.callee.binding.kind != Binding::Kind::Library;
        const std::string& name = call.callee.text;
        note(is_own                                                   ? "call"
             : name == "printf" || name == "exit" || name == "malloc" ? name
                                                                      : "library");
        note_if(!is_own && call.arguments.size() > 2, "several values");
        note_if(call.arguments.size() > 6, "stack arguments");
    }

    Features outer_names_;
    Features names_;
    /// The number of blocks seen so far in the current function.
    int blocks_ = 0;
    std::set<const Expr*> unused_;
};

}  // namespace in_tree
}  // namespace

std::set<const syntax::Expr*> unused_values(const syntax::Program& program) {
    using namespace syntax;
    std::set<const Expr*> unused;
    walk(program, Overloaded{[&](const Stmt& node) {
                                 const auto* plain = node.as<Evaluate>();
                                 if (plain != nullptr && plain->expression)
                                     unused.insert(&*plain->expression);
                                 const auto* loop = node.as<For>();
                                 if (loop != nullptr && loop->step) unused.insert(&*loop->step);
                             },
                             [&](const Expr& node) {
                                 const auto* binary = node.as<Binary>();
                                 if (binary == nullptr || binary->op != BinaryOp::Comma) return;
                                 unused.insert(&binary->left);
                                 if (unused.contains(&node)) unused.insert(&binary->right);
                             }});
    return unused;
}

Features constructs_of(const syntax::Program& program) {
    return in_tree::ConstructFinder(program).found;
}

}  // namespace pmc::languages::plus_minus_c::suite
