// Resolves names, and enforces the rules of well-formedness that all dialects share.
//
// The first pass declares every global and function, so that their order does not matter. The
// second walks each function with a stack of scopes. It binds names, gives each local a frame slot,
// and checks assignments and jumps. check_dialect.cpp then applies the dialect's own restrictions.
// The first error is thrown as a Rejection.

#include "syntax/check.hpp"

#include <fmt/format.h>

#include <unordered_map>
#include <unordered_set>

#include "support/match.hpp"
#include "syntax/check_dialect.hpp"
#include "syntax/operators.hpp"
#include "syntax/predefined.hpp"
#include "syntax/scopes.hpp"
#include "syntax/walk.hpp"

namespace pmc::syntax {
namespace {

using BindingKind = Binding::Kind;

constexpr auto builtin_names = enum_names<Builtin>("assert", "va_start", "va_arg");

std::optional<Binding> predefined_binding(std::string_view name) {
    static const auto table = [] {
        std::unordered_map<std::string_view, Binding> names{{"stdin", {BindingKind::Stream, 0}},
                                                            {"stdout", {BindingKind::Stream, 1}},
                                                            {"stderr", {BindingKind::Stream, 2}}};
        std::uint32_t index = 0;
        for (const Constant& constant : predefined_constants()) {
            names.emplace(constant.name, Binding{BindingKind::Constant, index++});
        }
        return names;
    }();
    if (library_result(name)) return Binding{BindingKind::Library};
    const auto found = table.find(name);
    return found == table.end() ? std::nullopt : std::optional(found->second);
}

class Checker {
  public:
    Checker(Program& program, Dialect dialect) : program_(program), dialect_(dialect) {}

    void run() {
        declare_top_level();
        for (Item& item : program_.items) {
            match(
                item, [&](Function& function) { check_function(function); },
                [&](Declaration& globals) {
                    for (Declarator& global : globals.declarators) check_global(global);
                });
        }
        const auto main = scopes_.find("main");
        if (!main || main->kind != BindingKind::Function) {
            fail({0, 1}, "the program has no function 'main'");
        }
        if (const auto outside = first_outside(program_, dialect_)) {
            fail(outside->span, fmt::format("{} is not in the dialect {}", outside->text,
                                            dialect_names[dialect_]));
        }
    }

  private:
    /// Whether a jump has a target, and whether it would leave the body of a `try` to reach it.
    enum class Target : std::uint8_t { None, Reachable, BeyondTry };
    struct Jumps {
        Target on_break = Target::None;
        Target on_continue = Target::None;
        Target on_return = Target::Reachable;
    };

    [[noreturn]] void fail(Span span, const std::string& reason) const {
        throw Rejection(program_.source ? program_.source->locate(span) : Location{"prog.c"},
                        reason);
    }

    void declare_top_level() {
        std::uint32_t globals = 0;
        std::uint32_t functions = 0;
        const auto define = [&](const std::string& name, Binding binding, Span span) {
            if (builtin_names.find(name) && dialect_ == Dialect::Pmc) {
                fail(span, fmt::format("'{}' is reserved", name));
            }
            if (const auto earlier = scopes_.find(name)) {
                const bool prototype = earlier->kind == BindingKind::Global &&
                                       program_.globals()[earlier->index]->parenthesised;
                fail(span, fmt::format("'{}' is defined twice{}", name,
                                       prototype ? ": ±C has no prototypes, so the first one "
                                                   "declares a variable"
                                                 : ""));
            }
            scopes_.declare(name, binding);
            return binding;
        };
        for (Item& item : program_.items) {
            if (auto* function = std::get_if<Function>(&item)) {
                define(function->name, {BindingKind::Function, functions++}, function->span);
                continue;
            }
            for (Declarator& global : std::get<Declaration>(item).declarators) {
                global.name.binding =
                    define(global.name.text, {BindingKind::Global, globals++}, global.span);
            }
        }
    }

    void check_global(Declarator& global) {
        if (!global.initialiser || global.initialiser->is<String>()) return;
        visit(*global.initialiser);
        walk(*global.initialiser, [&](const Expr& node) {
            const bool constant = match(
                node.node(), [](const Number&) { return true; },
                [](const Conditional&) { return true; },
                [](const Name& name) { return name.binding.kind == BindingKind::Constant; },
                [](const Unary& unary) { return unary.op <= UnaryOp::Not; },
                [](const Binary& binary) { return binary.op < BinaryOp::Comma; },
                [](const auto&) { return false; });
            if (!constant) {
                fail(node.span, "a global's initialiser must be a constant expression or a string");
            }
        });
    }

    void check_function(Function& function) {
        if (function.name == "main" && function.arity == Function::Arity::Variadic) {
            fail(function.span, "'main' may not take '...'");
        }
        function_ = &function;
        function.slot_count = 0;
        const auto mark = scopes_.open();
        for (Parameter& parameter : function.parameters) declare_local(parameter.declarator.name);
        visit(function.body, {});
        scopes_.close(mark);
        function_ = nullptr;
    }

    void declare_local(Name& name) {
        name.binding = {BindingKind::Local, function_->slot_count++};
        scopes_.declare(name.text, name.binding);
    }

    /// Visits the body of another statement, in a scope of its own.
    void visit_scoped(Stmt& body, Jumps jumps) {
        const auto mark = scopes_.open();
        visit(body, jumps);
        scopes_.close(mark);
    }

    void visit_list(std::vector<Stmt>& statements, Jumps jumps) {
        const auto mark = scopes_.open();
        for (Stmt& statement : statements) visit(statement, jumps);
        scopes_.close(mark);
    }

    void visit_children(Stmt& parent, Jumps jumps) {
        for_each_child(parent, Overloaded{[&](Expr& child) { visit(child); },
                                          [&](Stmt& child) { visit_scoped(child, jumps); }});
    }

    void visit(Stmt& statement, Jumps jumps) {
        const Span span = statement.span;
        const Jumps in_loop{Target::Reachable, Target::Reachable, jumps.on_return};
        match(
            statement.node(), [&](Block& block) { visit_list(block.statements, jumps); },
            [&](Declaration& locals) {
                for (Declarator& local : locals.declarators) {
                    if (local.initialiser) visit(*local.initialiser);
                    declare_local(local.name);
                }
            },
            [&](While&) { visit_children(statement, in_loop); },
            [&](DoWhile&) { visit_children(statement, in_loop); },
            [&](For& loop) {
                const auto mark = scopes_.open();
                visit(loop.start, jumps);
                if (loop.condition) visit(*loop.condition);
                if (loop.step) visit(*loop.step);
                visit(loop.body, in_loop);
                scopes_.close(mark);
            },
            [&](Switch& choice) { visit_switch(choice, jumps); },
            [&](Try& attempt) { visit_try(attempt, jumps); },
            [&](Break&) { check_jump(span, "break", jumps.on_break, "a loop or a switch"); },
            [&](Continue&) { check_jump(span, "continue", jumps.on_continue, "a loop"); },
            [&](Return&) {
                check_jump(span, "return", jumps.on_return, "a function");
                visit_children(statement, jumps);
            },
            [&](Throw& raise) {
                if (raise.exception == wildcard) fail(span, "the wildcard '_' cannot be thrown");
                visit_children(statement, jumps);
            },
            [&](auto&) { visit_children(statement, jumps); });
    }

    void check_jump(Span span, std::string_view keyword, Target target,
                    std::string_view needs) const {
        if (target == Target::None)
            fail(span, fmt::format("'{}' stands outside {}", keyword, needs));
        if (target == Target::BeyondTry) {
            fail(span,
                 fmt::format("'{}' may not leave the body of a 'try'{}", keyword,
                             keyword == "return" ? ", except with --dialect cmm-exceptions" : ""));
        }
    }

    void visit_switch(Switch& choice, Jumps jumps) {
        visit(choice.subject);
        jumps.on_break = Target::Reachable;
        std::unordered_set<std::int64_t> labels;
        for (Arm& arm : choice.arms) {
            if (arm.label && !labels.insert(arm.label->value).second) {
                fail(arm.span, fmt::format("case {} is repeated", arm.label->value));
            }
            visit_list(arm.statements, jumps);
        }
    }

    void visit_try(Try& attempt, Jumps jumps) {
        const auto beyond = [](Target target) {
            return target == Target::None ? target : Target::BeyondTry;
        };
        visit_scoped(attempt.body,
                     {beyond(jumps.on_break), beyond(jumps.on_continue),
                      dialect_ == Dialect::Pmc ? Target::BeyondTry : Target::Reachable});
        std::unordered_set<std::string_view> caught;
        for (Handler& handler : attempt.handlers) {
            if (!caught.insert(handler.exception).second) {
                fail(handler.span, fmt::format("the catch of '{}' is repeated", handler.exception));
            }
            const auto mark = scopes_.open();
            if (handler.variable) handler.variable->binding = {};
            if (handler.binds()) declare_local(*handler.variable);
            visit(handler.body, jumps);
            scopes_.close(mark);
        }
        if (attempt.finally) visit_scoped(*attempt.finally, jumps);
    }

    void visit(Expr& expression) {
        match(
            expression.node(), [](Number&) {}, [](String&) {},
            [&](Name& name) {
                auto binding = scopes_.find(name.text);
                if (!binding) binding = predefined_binding(name.text);
                if (!binding) fail(expression.span, fmt::format("'{}' is not declared", name.text));
                name.binding = *binding;
            },
            [&](Unary& unary) {
                visit(unary.operand);
                if (is_increment(unary.op))
                    require_place(unary.operand, "incremented or decremented");
                if (unary.op == UnaryOp::AddressOf && !names_function(unary.operand))
                    require_place(unary.operand, "addressed");
            },
            [&](Binary& binary) {
                visit(binary.left);
                visit(binary.right);
            },
            [&](Assign& assign) {
                visit(assign.target);
                visit(assign.value);
                require_place(assign.target, "assigned");
            },
            [&](Conditional& conditional) {
                visit(conditional.condition);
                visit(conditional.if_true);
                visit(conditional.if_false);
            },
            [&](Call& call) {
                for (Expr& argument : call.arguments) visit(argument);
                bind_callee(call, expression.span);
            });
    }

    static bool names_function(const Expr& expression) {
        const auto* name = expression.as<Name>();
        return name != nullptr && (name->binding.kind == BindingKind::Function ||
                                   name->binding.kind == BindingKind::Library);
    }

    void require_place(const Expr& target, std::string_view use) const {
        const bool place = match(
            target.node(),
            [](const Name& name) {
                return name.binding.kind == BindingKind::Local ||
                       name.binding.kind == BindingKind::Global;
            },
            [](const Unary& unary) { return unary.op == UnaryOp::Dereference; },
            [](const Binary& binary) { return binary.op == BinaryOp::Index; },
            [](const auto&) { return false; });
        if (!place) {
            fail(target.span, fmt::format("only a variable, 'a[i]' or '*p' can be {}", use));
        }
    }

    void bind_callee(Call& call, Span span) const {
        const std::string& name = call.callee.text;
        auto binding = scopes_.find(name);
        if (!binding) binding = predefined_binding(name);
        if (const auto builtin = binding ? std::nullopt : builtin_names.find(name)) {
            binding = {BindingKind::Builtin, static_cast<std::uint32_t>(*builtin)};
            check_builtin(*builtin, call, span);
        }
        if (!binding && is_library_function(name)) binding = {BindingKind::Library};
        if (!binding) {
            fail(span,
                 fmt::format("'{}' is not declared, and the C library has no such function", name));
        }
        if (binding->kind == BindingKind::Constant || binding->kind == BindingKind::Stream) {
            fail(span, fmt::format("'{}' is not a function", name));
        }
        call.callee.binding = *binding;
    }

    void check_builtin(Builtin builtin, const Call& call, Span span) const {
        const std::string& name = call.callee.text;
        if (call.arguments.size() != 1) fail(span, fmt::format("'{}' takes one argument", name));
        if (builtin == Builtin::Assert) return;
        if (function_ == nullptr || function_->arity != Function::Arity::Variadic) {
            fail(span, fmt::format("'{}' needs a function that takes '...'", name));
        }
        require_place(call.arguments[0], fmt::format("given to '{}'", name));
    }

    Program& program_;
    Dialect dialect_;
    Scopes scopes_;
    Function* function_ = nullptr;
};

}  // namespace

void check(Program& program, Dialect dialect) { Checker(program, dialect).run(); }

}  // namespace pmc::syntax
