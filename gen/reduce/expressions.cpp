// Reducers of expressions.

#include "gen/reduce/reducers.hpp"
#include "syntax/predefined.hpp"

namespace pmc::gen::reducers {
namespace {

bool is_literal(const Expr& expression) {
    const auto* unary = expression.as<Unary>();
    return expression.is<Number>() ||
           (unary != nullptr && unary->op == UnaryOp::Minus && unary->operand.is<Number>());
}

/// The value of a predefined constant, or of the complement of a literal.
std::optional<std::int64_t> disguised_number(const Expr& expression) {
    const auto* const name = expression.as<Name>();
    if (name != nullptr && name->binding.kind == Binding::Kind::Constant)
        return predefined_constants()[name->binding.index].value;
    const auto* const unary = expression.as<Unary>();
    const Number* const operand = unary != nullptr && unary->op == UnaryOp::Complement
                                      ? unary->operand.as<Number>()
                                      : nullptr;
    return operand != nullptr ? std::optional(~operand->value) : std::nullopt;
}

/// Offers each alternative as a site of its own, and takes the last one chosen.
void offer(Reduction& reduction, Expr& expression, std::vector<Expr> alternatives) {
    for (Expr& alternative : alternatives) {
        if (reduction.take()) expression = std::move(alternative);
    }
}

std::vector<Expr> simpler_than(const Binary& binary) {
    std::vector<Expr> made;
    const Expr& left = binary.left;
    const Expr& right = binary.right;
    if (binary.op == BinaryOp::Index) return {build::unary(UnaryOp::Dereference, left)};
    for (const BinaryOp op :
         {BinaryOp::LogicalAnd, BinaryOp::ShiftLeft, BinaryOp::And, BinaryOp::Divide,
          BinaryOp::LessEqual, BinaryOp::Equal, BinaryOp::Less, BinaryOp::Multiply,
          BinaryOp::Subtract, BinaryOp::Add}) {
        made.push_back(build::binary(op, left, right));
    }
    if (binary.op == BinaryOp::Greater) made.push_back(build::binary(BinaryOp::Less, right, left));
    if (binary.op == BinaryOp::GreaterEqual)
        made.push_back(build::binary(BinaryOp::LessEqual, right, left));
    if (binary.op == BinaryOp::Subtract) made.push_back(build::unary(UnaryOp::Minus, right));
    if (left.is<Number>() && !right.is<Number>())
        made.push_back(build::binary(binary.op, right, left));
    return made;
}

std::vector<Expr> simpler_than(const Assign& assign) {
    std::vector<Expr> made{build::unary(UnaryOp::PreIncrement, assign.target)};
    if (!assign.op) return made;
    made.push_back(build::expr(Assign{BinaryOp::Add, assign.target, assign.value}));
    made.push_back(build::expr(Assign{BinaryOp::Divide, assign.target, assign.value}));
    made.push_back(build::binary(*assign.op, assign.target, assign.value));
    made.push_back(build::assign(assign.target, assign.value));
    return made;
}

std::vector<Expr> simpler_than(const Unary& unary) {
    if (!is_increment(unary.op)) return {build::unary(UnaryOp::Minus, unary.operand)};
    return {build::unary(UnaryOp::PostIncrement, unary.operand),
            build::unary(UnaryOp::PreIncrement, unary.operand)};
}

/// A library function that is given a callback becomes a call of that callback.
std::vector<Expr> simpler_than(const Call& call) {
    const auto* const last = call.arguments.empty() ? nullptr : call.arguments.back().as<Name>();
    if (call.callee.binding.kind != Binding::Kind::Library || last == nullptr ||
        last->binding.kind != Binding::Kind::Function)
        return {};
    std::vector<Expr> made;
    made.reserve(call.arguments.size());
    for (const Expr& argument : call.arguments)
        made.push_back(build::call(last->text, {argument, argument}));
    return made;
}

std::vector<Expr> simpler_than(const Conditional& choice) {
    return {build::binary(BinaryOp::LogicalAnd, choice.condition, choice.if_true),
            build::binary(BinaryOp::LogicalOr, choice.condition, choice.if_false)};
}

/// The span of the conversion that prints the argument with this number.
std::optional<std::pair<std::size_t, std::size_t>> conversion_at(std::string_view format,
                                                                 std::size_t number) {
    for (std::size_t at = 0; (at = format.find('%', at)) != std::string_view::npos;) {
        const std::size_t end = format.find_first_of("diuxXocsp%", at + 1);
        if (end == std::string_view::npos) break;
        if (format[end] != '%' && number-- == 0) return std::pair(at, end + 1 - at);
        at = end + 1;
    }
    return std::nullopt;
}

}  // namespace

Expr* target_of(Expr& parent) {
    if (auto* assign = parent.as<Assign>()) return &assign->target;
    auto* const unary = parent.as<Unary>();
    const bool takes_place =
        unary != nullptr && (is_increment(unary->op) || unary->op == UnaryOp::AddressOf);
    return takes_place ? &unary->operand : nullptr;
}

void substitute_values(Reduction& reduction) {
    const oracle::Profile profile = reduction.profile();
    each_value(reduction.program, [&](Expr& node) {
        const auto seen = profile.expressions.find(&node);
        const auto value = seen == profile.expressions.end() ? 0 : seen->second.first;
        if (value && !is_literal(node) && reduction.take()) node = build::number(*value);
    });
}

/// The profile has no value for a constant in a global's initialiser, or in code that never ran.
void substitute_constants(Reduction& reduction) {
    const oracle::Profile profile = reduction.profile();
    each_value(reduction.program, [&](Expr& node) {
        const std::optional<std::int64_t> value = disguised_number(node);
        if (value && !profile.expressions.contains(&node) && reduction.take())
            node = build::number(*value);
    });
}

void substitute_last_values(Reduction& reduction) {
    const oracle::Profile profile = reduction.profile();
    each_value(reduction.program, [&](Expr& node) {
        if (node.is<Number>()) return;
        std::vector<Expr> values{build::number(1), build::number(0)};
        const auto seen = profile.expressions.find(&node);
        if (seen != profile.expressions.end() && seen->second.last != seen->second.first) {
            values.push_back(build::number(*seen->second.last));
        }
        offer(reduction, node, std::move(values));
    });
}

void keep_an_operand(Reduction& reduction) {
    walk_up(reduction.program, [&](Expr& node) {
        const Expr* chosen = nullptr;
        for_each_child(node, [&](const Expr& child) {
            if (reduction.take()) chosen = &child;
            for_each_child(child, [&](const Expr& grandchild) {
                if (!is_literal(grandchild) && reduction.take()) chosen = &grandchild;
            });
        });
        if (chosen != nullptr) replace(node, *chosen);
    });
}

/// Drops an argument of `printf` together with its conversion.
void drop_printed_values(Reduction& reduction) {
    walk_up(reduction.program, [&](Expr& node) {
        auto* const call = node.as<Call>();
        if (call == nullptr || call->callee.binding.kind != Binding::Kind::Library) return;
        auto& arguments = call->arguments;
        if (call->callee.text == "fprintf" && arguments.size() > 1 && reduction.take()) {
            call->callee.text = "printf";
            arguments.erase(arguments.begin());
        }
        auto* const format = call->callee.text == "printf" && !arguments.empty()
                                 ? arguments[0].as<String>()
                                 : nullptr;
        if (format == nullptr) return;
        for (std::size_t at = arguments.size(); at-- > 1;) {
            const auto conversion = conversion_at(format->bytes, at - 1);
            if (!reduction.take()) continue;
            if (conversion) *format = {format->bytes.erase(conversion->first, conversion->second)};
            arguments.erase(arguments.begin() + static_cast<std::ptrdiff_t>(at));
        }
        if (arguments.size() == 2 && format->bytes != "%ld" && reduction.take()) *format = {"%ld"};
    });
}

void simplify_operators(Reduction& reduction) {
    walk_up(reduction.program, [&](Expr& node) {
        offer(reduction, node,
              std::visit(
                  [](const auto& form) {
                      if constexpr (requires { simpler_than(form); }) {
                          return simpler_than(form);
                      } else {
                          return std::vector<Expr>();
                      }
                  },
                  node.node()));
    });
}

/// Redirects a memory access to a newly allocated word. The access is then defined without the code
/// that set up its address, even if it never ran before.
void allocate_words(Reduction& reduction) {
    walk_up(reduction.program, [&](Expr& node) {
        const Expr fresh = build::call("malloc", {build::number(8)});
        auto* const binary = node.as<Binary>();
        auto* const unary = node.as<Unary>();
        if (binary != nullptr && binary->op == BinaryOp::Index && reduction.take()) {
            node = build::index(fresh, build::number(0));
        } else if (unary != nullptr && unary->op == UnaryOp::Dereference && reduction.take()) {
            unary->operand = fresh;
        }
    });
}

/// Replaces side effects with calls of `putchar`, the simplest way to show the order of evaluation.
void substitute_effects(Reduction& reduction) {
    const auto effect = [](std::int64_t number) {
        return build::call("putchar", {build::number('A' - 1 + number)});
    };
    each_value(reduction.program, [&](Expr& node) {
        // Adding effects to a node that has none could slip to another bug, in evaluation order.
        if (!has_effects(node)) return;
        if (const auto* call = node.as<Call>(); call != nullptr && call->callee.text == "putchar") {
            return offer(reduction, node, {effect(3), effect(2), effect(1)});
        }
        Expr all = node;
        std::int64_t operands = 0;
        const Expr* const target = target_of(all);
        for_each_child(all, [&](Expr& child) {
            if (&child != target && !child.is<String>()) child = effect(++operands);
        });
        std::vector<Expr> made{effect(1)};
        if (operands > 1) made.push_back(std::move(all));
        if (operands > 1 && node.is<Call>())
            made.push_back(build::call("printf", {build::string(""), effect(1), effect(2)}));
        offer(reduction, node, std::move(made));
    });
}

}  // namespace pmc::gen::reducers
