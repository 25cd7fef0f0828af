// C0's static checker. One pass over each function checks scopes and types, that every variable is
// assigned before it is read (definite assignment), and that every path returns. The same pass
// gives each variable its slot and each call its callee.
//
// A violation is recorded and the pass goes on. Start reading at `Checker::add`.

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "languages/c0/syntax/statics.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

/// A type, or nothing if an earlier violation left it unknown. An unknown type passes every check,
/// so that one mistake is reported only once.
using MaybeType = std::optional<Type>;

class Checker {
  public:
    explicit Checker(Violations& violations) : violations_(violations) {
        functions_["main"] = 0;
        tree_.functions.push_back({.name = "main"});
    }

    enum class Origin : std::uint8_t { Header, Source };

    void add(Item item, Origin origin) {
        if (item.kind == Item::Kind::Typedef) return add_type(item);
        Function& function = tree_.functions[declare_function(item)];
        if (origin == Origin::Header) function.is_external = true;
        const Span span = item.name.span;
        if (item.body && (function.is_external || function.body))
            report(StaticRule::Redefinition, span,
                   function.is_external ? "'{}' is external, so it cannot be defined"
                                        : "'{}' is already defined",
                   function.name);
        result_ = resolve(item.type);
        slots_ = 0;
        for (const Item::Parameter& parameter : item.parameters)
            locals_[declare(parameter.type, parameter.name.text, parameter.name.span)].has_value =
                true;
        if (item.body) {
            if (!statement(*item.body) && result_ && result_ != Type::Void)
                report(StaticRule::Returns, span, "'{}' can end with no return", function.name);
            function.body = std::move(item.body);
            function.slots = slots_;
            for (const Item::Parameter& parameter : item.parameters)
                function.parameters.push_back(parameter.name.text);
        }
        close_scope_from(0);
    }

    Tree finish() {
        // Every run calls `main`, so `main` must be defined.
        first_calls_.try_emplace(0, Span{0, 1});
        for (const auto& [index, span] : first_calls_) {
            Function& called = tree_.functions[index];
            called.is_called = true;
            if (!called.body && (!called.is_external || index == 0))
                report(StaticRule::Defined, span, "'{}' is never defined", called.name);
        }
        return std::move(tree_);
    }

  private:
    struct Local {
        std::string_view name;
        MaybeType type;
        bool has_value = false;
    };

    template <typename... Parts>
    void report(StaticRule rule, Span span, std::string_view reason, const Parts&... parts) {
        violations_.push_back({rule, span, fmt::vformat(reason, fmt::make_format_args(parts...))});
    }

    MaybeType resolve(const Token& type) {
        if (const MaybeType built_in = type_names.find(type.text)) return built_in;
        if (const auto found = types_.find(type.text); found != types_.end()) return found->second;
        report(StaticRule::TypeName, type.span, "'{}' is no type", type.text);
        return std::nullopt;
    }

    MaybeType resolve_storable(const Token& type) {
        const MaybeType resolved = resolve(type);
        if (resolved != Type::Void) return resolved;
        report(StaticRule::Void, type.span, "only a function's result can be void");
        return std::nullopt;
    }

    void require_no_type_named(std::string_view name, Span span) {
        if (types_.contains(name)) report(StaticRule::TypeName, span, "'{}' names a type", name);
    }

    void add_type(const Item& item) {
        const MaybeType type = resolve_storable(item.type);
        require_no_type_named(item.name.text, item.name.span);
        if (functions_.contains(item.name.text))
            report(StaticRule::TypeName, item.name.span, "'{}' names a function", item.name.text);
        types_[item.name.text] = type;
    }

    std::size_t declare_function(const Item& item) {
        require_no_type_named(item.name.text, item.name.span);
        Function declared{item.name.text, resolve(item.type).value_or(Type::Int)};
        for (const Item::Parameter& parameter : item.parameters)
            declared.parameter_types.push_back(resolve(parameter.type).value_or(Type::Int));
        const auto [entry, is_new] = functions_.try_emplace(declared.name, tree_.functions.size());
        if (is_new) {
            tree_.functions.push_back(std::move(declared));
        } else if (const Function& earlier = tree_.functions[entry->second];
                   earlier.result != declared.result ||
                   earlier.parameter_types != declared.parameter_types) {
            report(StaticRule::Signature, item.name.span,
                   entry->second == 0 ? "'{}' must be `int main()`"
                                      : "'{}' was declared with other types",
                   declared.name);
        }
        return entry->second;
    }

    std::uint32_t declare(const Token& type, std::string_view name, Span span) {
        require_no_type_named(name, span);
        const auto slot = static_cast<std::uint32_t>(locals_.size());
        if (!visible_.try_emplace(name, slot).second)
            report(StaticRule::Shadowing, span, "'{}' is already declared", name);
        locals_.push_back({name, resolve_storable(type)});
        slots_ = std::max(slots_, slot + 1);
        return slot;
    }

    /// Takes the locals from the index `first` onwards out of scope.
    void close_scope_from(std::size_t first) {
        for (; locals_.size() > first; locals_.pop_back()) {
            const auto entry = visible_.find(locals_.back().name);
            if (entry->second + 1 == locals_.size()) visible_.erase(entry);
        }
    }

    Local* find(Variable& variable, Span span) {
        const auto entry = visible_.find(variable.name);
        if (entry == visible_.end()) {
            report(StaticRule::Declared, span, "the variable '{}' is not declared", variable.name);
            return nullptr;
        }
        variable.slot = entry->second;
        return &locals_[variable.slot];
    }

    /// Like `type_of`, but reports an expression that is void.
    MaybeType value_of(Expr& expr) {
        const MaybeType type = type_of(expr);
        if (type != Type::Void) return type;
        report(StaticRule::Void, expr.span, "a void call has no value to use");
        return std::nullopt;
    }

    void require(MaybeType wanted, Expr& expr, StaticRule rule) {
        const MaybeType type = value_of(expr);
        if (wanted && type && type != wanted)
            report(rule, expr.span, "this is {}, where {} is needed", type_names[*type],
                   type_names[*wanted]);
    }

    MaybeType type_of(Expr& expr) {
        return match(
            expr.node, [](const Value& value) -> MaybeType { return value.type; },
            [&](Variable& variable) -> MaybeType {
                const Local* const local = find(variable, expr.span);
                if (local == nullptr) return std::nullopt;
                if (!local->has_value)
                    report(StaticRule::Initialised, expr.span, "'{}' may have no value here",
                           variable.name);
                return local->type;
            },
            [&](Unary& unary) -> MaybeType {
                const Type type = unary.sign == Unary::Sign::Not ? Type::Bool : Type::Int;
                require(type, *unary.operand, StaticRule::Operands);
                return type;
            },
            [&](Binary& binary) -> MaybeType { return type_of(binary); },
            [&](Conditional& choice) -> MaybeType {
                require(Type::Bool, *choice.condition, StaticRule::Condition);
                const MaybeType type = value_of(*choice.then);
                require(type, *choice.otherwise, StaticRule::Operands);
                return type;
            },
            [&](Call& call) { return type_of(call, expr.span); });
    }

    Type type_of(Binary& binary) {
        if (binary.op == Op::Equal || binary.op == Op::Unequal) {
            require(value_of(*binary.left), *binary.right, StaticRule::Operands);
            return Type::Bool;
        }
        const Type operands = short_circuits(binary.op) ? Type::Bool : Type::Int;
        require(operands, *binary.left, StaticRule::Operands);
        require(operands, *binary.right, StaticRule::Operands);
        return compares(binary.op) ? Type::Bool : operands;
    }

    MaybeType type_of(Call& call, Span span) {
        const auto entry = functions_.find(call.name);
        // As in the course's tests, `int f = f();` calls the function.
        const bool is_hidden = visible_.contains(call.name) && call.name != being_initialised_;
        if (entry == functions_.end() || is_hidden) {
            report(StaticRule::Callable, span,
                   is_hidden ? "'{}' is a variable here" : "the function '{}' is not declared",
                   call.name);
            return std::nullopt;
        }
        call.callee = entry->second;
        first_calls_.try_emplace(call.callee, span);
        const std::vector<Type>& wanted = tree_.functions[call.callee].parameter_types;
        if (wanted.size() != call.arguments.size())
            report(StaticRule::Arguments, span, "'{}' takes {}", call.name,
                   counted(wanted.size(), "argument"));
        for (std::size_t index = 0; index < call.arguments.size(); ++index)
            require(index < wanted.size() ? MaybeType(wanted[index]) : std::nullopt,
                    call.arguments[index], StaticRule::Arguments);
        return tree_.functions[call.callee].result;
    }

    /// Checks `body` in a scope of its own. Like `statement` and `check_if`, returns true if every
    /// path through the statement ends in a `return`.
    bool scoped(Stmt& body) {
        const std::size_t outer = locals_.size();
        const bool returns = statement(body);
        close_scope_from(outer);
        return returns;
    }

    bool statement(Stmt& stmt) {
        bool returns = false;
        match(
            stmt.node,
            [&](Block& block) {
                const std::size_t outer = locals_.size();
                for (Stmt& each : block.statements) returns = statement(each) || returns;
                close_scope_from(outer);
            },
            [&](Assign& assign) {
                Local* const local = find(assign.target, stmt.span);
                require(local != nullptr ? local->type : std::nullopt, assign.value,
                        StaticRule::Assignment);
                if (local != nullptr) local->has_value = true;
            },
            [&](Declare& declared) {
                declared.variable.slot = declare(declared.type, declared.variable.name, stmt.span);
                being_initialised_ = declared.variable.name;
                if (declared.initialiser) statement(**declared.initialiser);
                being_initialised_ = {};
            },
            [&](If& branch) { returns = check_if(branch); },
            [&](While& loop) {
                require(Type::Bool, loop.condition, StaticRule::Condition);
                std::vector<Local> before = locals_;
                scoped(*loop.body);
                locals_ = std::move(before);
            },
            [&](Return& exit) {
                check_result(exit, stmt.span);
                // The code after a `return` never runs, so it may read any variable in scope.
                for (Local& local : locals_) local.has_value = true;
                returns = true;
            },
            [&](Assert& claim) { require(Type::Bool, claim.condition, StaticRule::Condition); },
            [&](Discard& discard) { type_of(discard.value); });
        return returns;
    }

    bool check_if(If& branch) {
        require(Type::Bool, branch.condition, StaticRule::Condition);
        std::vector<Local> other = locals_;
        const bool then_returns = scoped(*branch.then);
        std::swap(other, locals_);
        const bool otherwise_returns = scoped(*branch.otherwise);
        for (std::size_t slot = 0; slot < locals_.size(); ++slot)
            locals_[slot].has_value = locals_[slot].has_value && other[slot].has_value;
        return then_returns && otherwise_returns;
    }

    void check_result(Return& exit, Span span) {
        if (exit.value) {
            require(result_, *exit.value, StaticRule::Result);
        } else if (result_ && result_ != Type::Void) {
            report(StaticRule::Result, span, "this function must return a value");
        }
    }

    Violations& violations_;
    Tree tree_;
    std::map<std::string_view, std::size_t> functions_;
    std::map<std::string_view, MaybeType> types_;
    std::map<std::size_t, Span> first_calls_;
    // The members below describe the function that is being checked.
    MaybeType result_;
    std::vector<Local> locals_;
    std::string_view being_initialised_;
    std::map<std::string_view, std::uint32_t> visible_;
    std::uint32_t slots_ = 0;
};

}  // namespace

Tree check(std::vector<Item> header, std::vector<Item> items, Violations& violations) {
    Checker checker(violations);
    for (Item& item : header) checker.add(std::move(item), Checker::Origin::Header);
    for (Item& item : items) checker.add(std::move(item), Checker::Origin::Source);
    return checker.finish();
}

}  // namespace pmc::languages::c0
