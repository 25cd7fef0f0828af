// Expressions are generated top down. `generate` draws a production for the wanted type, and the
// production calls `generate` for its operands until the depth runs out. The constructor, at the
// end of the file, lists the productions and their weights. Each program switches some of them off
// (swarm testing).
//
// Divisors and shift counts come from `safe_operand`, so that most programs run to their end.
// Exceptions are raised on purpose, by `trap`.

#include "languages/c0/gen/expression_generator.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::c0 {

ExpressionGenerator::ExprText ExpressionGenerator::binary(const ExprText& left, Op op,
                                                          const ExprText& right) {
    const int precedence = precedence_of(op);
    return {fmt::format("{} {} {}", left.as_operand(precedence), op_signs[op],
                        right.as_operand(precedence + 1)),
            precedence};
}

ExpressionGenerator::ExprText ExpressionGenerator::ternary(const ExprText& test,
                                                           const ExprText& then,
                                                           const ExprText& otherwise) {
    return {fmt::format("{} ? {} : {}", test.as_operand(1), then.text, otherwise.text), 0};
}

ExpressionGenerator::ExprText ExpressionGenerator::prefix_unary(char sign,
                                                                const ExprText& operand) {
    const std::string inner = operand.as_operand(11);
    return {fmt::format("{}{}{}", sign, inner.starts_with('-') ? " " : "", inner), 11};
}

ExpressionGenerator::ExprText ExpressionGenerator::generate(Type type, int depth) {
    if (depth <= 0) return leaf(type);
    ExprText made =
        (this->*(type == Type::Int ? int_productions_ : bool_productions_).draw(random))(depth - 1);
    if (random.percent(3)) return {"(" + made.text + ")"};
    return made;
}

ExpressionGenerator::ExprText ExpressionGenerator::leaf(Type type) {
    for (int tries = random.percent(70) && !locals.empty() ? 3 : 0; tries > 0; --tries) {
        const Local& local = random.pick(locals);
        if (local.type == type) return {local.name};
    }
    return type == Type::Int ? constant() : ExprText{random.percent(50) ? "true" : "false"};
}

ExpressionGenerator::ExprText ExpressionGenerator::constant() {
    std::uint32_t bits = random.between(0U, 12U);
    if (random.percent(rare_constants_)) {
        const std::uint32_t power = 1U << random.one_of({random.between(1, 31), 7, 8, 15, 16, 31});
        bits = random.one_of(
            {power, power, power - 1, power + 1, static_cast<std::uint32_t>(random.next())});
    }
    const ExprText written{
        bits > 1U << 31 || random.percent(5)
            ? fmt::format(fmt::runtime(random.percent(80) ? "{:#x}" : "{:#010X}"), bits)
            : std::to_string(bits)};
    return random.percent(20) ? prefix_unary('-', written) : written;
}

ExpressionGenerator::ExprText ExpressionGenerator::safe_operand(Op op, int depth) {
    if (op == Op::Left || op == Op::Right) {
        if (random.percent(60))
            return {std::to_string(random.one_of({random.between(0, 31), 0, 1, 31}))};
        return binary(generate(Type::Int, depth), Op::BitAnd, {"31"});
    }
    if (op != Op::Divide && op != Op::Modulo) return generate(Type::Int, depth);
    if (random.percent(50)) {
        const ExprText divisor{std::to_string(
            random.one_of({random.between(1, 40), 1 << random.between(0, 30), 2, 8}))};
        return random.percent(20) ? prefix_unary('-', divisor) : divisor;
    }
    // An odd number is never 0.
    const ExprText any = generate(Type::Int, depth);
    return level == Tier::L1 ? binary(binary(any, Op::Times, {"2"}), Op::Plus, {"1"})
                             : binary(any, Op::BitOr, {"1"});
}

ExpressionGenerator::ExprText ExpressionGenerator::trap(int depth) {
    const ExprText operand = generate(Type::Int, depth);
    if (level == Tier::L3 && random.percent(40)) {
        needs_stop = true;
        return {fmt::format("{}({})", stop, operand.text)};
    }
    // A compiler may see the bad operand at once, or only after some folding.
    const ExprText any = leaf(Type::Int);
    const auto maybe_disguised = [&](const char* number) {
        return random.percent(50) ? ExprText{number, 11}
                                  : binary(binary(any, Op::Minus, any), Op::Plus, {number, 11});
    };
    if (level > Tier::L1 && random.percent(35)) {
        const Op shift = random.one_of({Op::Left, Op::Right});
        return binary(
            operand, shift,
            maybe_disguised(random.one_of({"32", "32", "-1", "33", "256", "-2147483648"})));
    }
    const Op op = random.one_of({Op::Divide, Op::Modulo});
    if (random.percent(60)) return binary(operand, op, maybe_disguised("0"));
    const ExprText least = maybe_disguised(random.one_of({"-2147483648", "0x80000000"}));
    return binary(least, op, maybe_disguised("-1"));
}

template <Type type>
ExpressionGenerator::ExprText ExpressionGenerator::conditional(int depth) {
    const ExprText test = generate(Type::Bool, depth);
    const ExprText then = generate(type, depth);
    return ternary(test, then, generate(type, depth));
}

std::string ExpressionGenerator::call_of(const Callee& callee, int depth) {
    std::vector<std::string> arguments;
    for (const Type type : callee.parameters) {
        if (callee.is_recursive && arguments.empty()) {
            arguments.push_back(remaining_depth.empty() ? std::to_string(random.between(0, 3))
                                                        : remaining_depth);
        } else if (type == Type::Int && may_raise && random.percent(8)) {
            arguments.push_back(raising());
        } else {
            arguments.push_back(expression(type, random.percent(50) ? 0 : depth));
        }
    }
    return fmt::format("{}({})", callee.name, join(arguments, ", "));
}

template <Type type>
ExpressionGenerator::ExprText ExpressionGenerator::call(int depth) {
    if (callees.empty()) return leaf(type);
    const Callee& callee = random.pick(callees);
    return callee.result == type ? ExprText{call_of(callee, depth)} : leaf(type);
}

template <Op... ops>
ExpressionGenerator::ExprText ExpressionGenerator::arithmetic(int depth) {
    const Op op = random.one_of({ops...});
    const ExprText left = generate(Type::Int, depth);
    return binary(left, op, safe_operand(op, depth));
}

ExpressionGenerator::ExprText ExpressionGenerator::negation(int depth) {
    const char sign = level > Tier::L1 && random.percent(50) ? '~' : '-';
    return prefix_unary(sign, generate(Type::Int, depth));
}

/// Generates an algebraic identity that an optimiser may rewrite, such as `e * 0` or `e - e`. The
/// rewrite must not lose an exception that `e` raises.
ExpressionGenerator::ExprText ExpressionGenerator::identity(int depth) {
    const ExprText operand = may_raise && random.percent(25) ? trap(0) : generate(Type::Int, depth);
    const Op op = level == Tier::L1 || random.percent(60)
                      ? random.one_of({Op::Times, Op::Plus, Op::Minus})
                      : random.one_of({Op::BitAnd, Op::BitOr, Op::BitXor});
    const ExprText other =
        random.percent(20) ? operand : ExprText{random.one_of({"0", "0", "1", "-1", "2"}), 11};
    return random.percent(50) ? binary(operand, op, other) : binary(other, op, operand);
}

ExpressionGenerator::ExprText ExpressionGenerator::guarded_division(int depth) {
    const ExprText divisor = leaf(Type::Int);
    const ExprText dividend = generate(Type::Int, depth);
    return ternary(binary(divisor, Op::Equal, {"0"}), dividend,
                   binary(dividend, random.one_of({Op::Divide, Op::Modulo}), divisor));
}

/// Generates a conditional with a trap in the arm that is not taken.
ExpressionGenerator::ExprText ExpressionGenerator::skipped_trap(int depth) {
    const ExprText any = leaf(Type::Int);
    const ExprText taken = generate(Type::Int, depth);
    const ExprText skipped = trap(0);
    return random.percent(50) ? ternary(binary(any, Op::Equal, any), taken, skipped)
                              : ternary(binary(any, Op::Less, any), skipped, taken);
}

/// Generates one or two traps that do run. The order of evaluation shows only in which of two
/// exceptions is raised.
ExpressionGenerator::ExprText ExpressionGenerator::reached_traps(int depth) {
    ExprText first = trap(depth);
    if (random.percent(40)) return first;
    const Op op = random.one_of({Op::Plus, Op::Minus, Op::Times, Op::Divide});
    return binary(first, op, trap(0));
}

ExpressionGenerator::ExprText ExpressionGenerator::floating(int depth) {
    const std::string left = expression(Type::Int, depth);
    const std::string right = expression(Type::Int, 0);
    if (random.percent(20))
        return ternary({fmt::format("fless(itof({}), itof({}))", left, right)}, {"1"}, {"2"});
    return {fmt::format("{}(itof({}), itof({}))", random.one_of({"fadd", "fsub", "fmul"}), left,
                        right)};
}

ExpressionGenerator::ExprText ExpressionGenerator::comparison(int depth) {
    const Op op =
        random.one_of({Op::Less, Op::AtMost, Op::Greater, Op::AtLeast, Op::Equal, Op::Unequal});
    const ExprText left = generate(Type::Int, depth);
    return binary(left, op, random.percent(12) ? left : generate(Type::Int, depth));
}

ExpressionGenerator::ExprText ExpressionGenerator::logic(int depth) {
    const Op op = random.one_of({Op::And, Op::And, Op::Or, Op::Or, Op::Equal, Op::Unequal});
    const ExprText left = generate(Type::Bool, depth);
    return binary(left, op, generate(Type::Bool, depth));
}

ExpressionGenerator::ExprText ExpressionGenerator::logical_not(int depth) {
    return prefix_unary('!', generate(Type::Bool, depth));
}

ExpressionGenerator::ExprText ExpressionGenerator::short_circuited(int /*depth*/) {
    const ExprText any = leaf(Type::Int);
    const ExprText skipped = binary(trap(0), Op::Greater, {"0"});
    return random.percent(50) ? binary(binary(any, Op::Unequal, any), Op::And, skipped)
                              : binary(binary(any, Op::AtMost, any), Op::Or, skipped);
}

ExpressionGenerator::ExpressionGenerator(Random& source, Tier tier)
    : random(source),
      level(tier),
      may_raise(source.percent(25)),
      int_productions_(
          source,
          {{&ExpressionGenerator::arithmetic<Op::Plus, Op::Minus>, 6},
           {&ExpressionGenerator::plain<Type::Int>, 8},
           {&ExpressionGenerator::arithmetic<Op::Times>, 3},
           {&ExpressionGenerator::arithmetic<Op::Divide, Op::Modulo>, 4},
           {&ExpressionGenerator::arithmetic<Op::Left, Op::Right>, from(Tier::L2, 3)},
           {&ExpressionGenerator::arithmetic<Op::BitAnd, Op::BitOr, Op::BitXor>, from(Tier::L2, 3)},
           {&ExpressionGenerator::negation, 2},
           {&ExpressionGenerator::identity, 2},
           {&ExpressionGenerator::conditional<Type::Int>, from(Tier::L2, 2)},
           {&ExpressionGenerator::guarded_division, from(Tier::L2, 1)},
           {&ExpressionGenerator::skipped_trap, from(Tier::L2, 1)},
           {&ExpressionGenerator::reached_traps, may_raise ? 1U : 0U},
           {&ExpressionGenerator::call<Type::Int>, from(Tier::L3, 6)},
           {&ExpressionGenerator::floating, source.percent(20) ? from(Tier::L3, 1) : 0}}),
      bool_productions_(source, {{&ExpressionGenerator::comparison, 6},
                                 {&ExpressionGenerator::plain<Type::Bool>, 2},
                                 {&ExpressionGenerator::logic, 4},
                                 {&ExpressionGenerator::logical_not, 2},
                                 {&ExpressionGenerator::conditional<Type::Bool>},
                                 {&ExpressionGenerator::short_circuited},
                                 {&ExpressionGenerator::call<Type::Bool>, from(Tier::L3, 3)}}),
      rare_constants_(source.one_of({0, 15, 50})) {}

}  // namespace pmc::languages::c0
