#include "languages/c0/gen/expression_generator.hpp"

#include <fmt/core.h>

#include "support/text/text.hpp"

namespace pmc::languages::c0 {

ExpressionGenerator::Phrase ExpressionGenerator::joined(const Phrase& left, Op op,
                                                        const Phrase& right) {
    const int precedence = precedence_of(op);
    return {fmt::format("{} {} {}", left.at_least(precedence), op_signs[op],
                        right.at_least(precedence + 1)),
            precedence};
}

ExpressionGenerator::Phrase ExpressionGenerator::chosen(const Phrase& test, const Phrase& then,
                                                        const Phrase& otherwise) {
    return {fmt::format("{} ? {} : {}", test.at_least(1), then.text, otherwise.text), 0};
}

ExpressionGenerator::Phrase ExpressionGenerator::prefixed(char sign, const Phrase& operand) {
    const std::string inner = operand.at_least(11);
    return {fmt::format("{}{}{}", sign, inner.starts_with('-') ? " " : "", inner), 11};
}

ExpressionGenerator::Phrase ExpressionGenerator::phrase(Type type, int depth) {
    if (depth <= 0) return leaf(type);
    Phrase made = (this->*(type == Type::Int ? numbers_ : truths_).draw(random))(depth - 1);
    if (random.percent(3)) return {"(" + made.text + ")"};
    return made;
}

ExpressionGenerator::Phrase ExpressionGenerator::leaf(Type type) {
    for (int tries = random.percent(70) && !locals.empty() ? 3 : 0; tries > 0; --tries) {
        const Local& local = random.pick(locals);
        if (local.type == type) return {local.name};
    }
    return type == Type::Int ? constant() : Phrase{random.percent(50) ? "true" : "false"};
}

ExpressionGenerator::Phrase ExpressionGenerator::constant() {
    std::uint32_t bits = random.between(0U, 12U);
    if (random.percent(rare_constants_)) {
        const std::uint32_t power = 1U << random.one_of({random.between(1, 31), 7, 8, 15, 16, 31});
        bits = random.one_of(
            {power, power, power - 1, power + 1, static_cast<std::uint32_t>(random.next())});
    }
    const Phrase written{
        bits > 1U << 31 || random.percent(5)
            ? fmt::format(fmt::runtime(random.percent(80) ? "{:#x}" : "{:#010X}"), bits)
            : std::to_string(bits)};
    return random.percent(20) ? prefixed('-', written) : written;
}

ExpressionGenerator::Phrase ExpressionGenerator::safe_operand(Op op, int depth) {
    if (op == Op::Left || op == Op::Right) {
        if (random.percent(60))
            return {std::to_string(random.one_of({random.between(0, 31), 0, 1, 31}))};
        return joined(phrase(Type::Int, depth), Op::BitAnd, {"31"});
    }
    if (op != Op::Divide && op != Op::Modulo) return phrase(Type::Int, depth);
    if (random.percent(50)) {
        const Phrase divisor{std::to_string(
            random.one_of({random.between(1, 40), 1 << random.between(0, 30), 2, 8}))};
        return random.percent(20) ? prefixed('-', divisor) : divisor;
    }
    // An odd number is never 0.
    const Phrase any = phrase(Type::Int, depth);
    return level == Tier::L1 ? joined(joined(any, Op::Times, {"2"}), Op::Plus, {"1"})
                             : joined(any, Op::BitOr, {"1"});
}

ExpressionGenerator::Phrase ExpressionGenerator::hazard(int depth) {
    const Phrase victim = phrase(Type::Int, depth);
    if (level == Tier::L3 && random.percent(40)) {
        needs_stop = true;
        return {fmt::format("{}({})", stop, victim.text)};
    }
    // A compiler may see the bad operand at once, or only after some folding.
    const Phrase any = leaf(Type::Int);
    const auto tools_only = [&](const char* number) {
        return random.percent(50) ? Phrase{number, 11}
                                  : joined(joined(any, Op::Minus, any), Op::Plus, {number, 11});
    };
    if (level > Tier::L1 && random.percent(35)) {
        const Op shift = random.one_of({Op::Left, Op::Right});
        return joined(victim, shift,
                      tools_only(random.one_of({"32", "32", "-1", "33", "256", "-2147483648"})));
    }
    const Op op = random.one_of({Op::Divide, Op::Modulo});
    if (random.percent(60)) return joined(victim, op, tools_only("0"));
    const Phrase least = tools_only(random.one_of({"-2147483648", "0x80000000"}));
    return joined(least, op, tools_only("-1"));
}

template <Type type>
ExpressionGenerator::Phrase ExpressionGenerator::conditional(int depth) {
    const Phrase test = phrase(Type::Bool, depth);
    const Phrase then = phrase(type, depth);
    return chosen(test, then, phrase(type, depth));
}

std::string ExpressionGenerator::call_of(const Callee& callee, int depth) {
    std::vector<std::string> arguments;
    for (const Type type : callee.parameters) {
        if (callee.recurs && arguments.empty()) {
            arguments.push_back(remaining_depth.empty() ? std::to_string(random.between(0, 3))
                                                        : remaining_depth);
        } else if (type == Type::Int && is_reckless && random.percent(8)) {
            arguments.push_back(raising());
        } else {
            arguments.push_back(expression(type, random.percent(50) ? 0 : depth));
        }
    }
    return fmt::format("{}({})", callee.name, join(arguments, ", "));
}

template <Type type>
ExpressionGenerator::Phrase ExpressionGenerator::call(int depth) {
    if (callees.empty()) return leaf(type);
    const Callee& callee = random.pick(callees);
    return callee.result == type ? Phrase{call_of(callee, depth)} : leaf(type);
}

template <Op... ops>
ExpressionGenerator::Phrase ExpressionGenerator::arithmetic(int depth) {
    const Op op = random.one_of({ops...});
    const Phrase left = phrase(Type::Int, depth);
    return joined(left, op, safe_operand(op, depth));
}

ExpressionGenerator::Phrase ExpressionGenerator::negation(int depth) {
    const char sign = level > Tier::L1 && random.percent(50) ? '~' : '-';
    return prefixed(sign, phrase(Type::Int, depth));
}

/// What an optimiser rewrites. It may not lose the operand's exception on the way.
ExpressionGenerator::Phrase ExpressionGenerator::identity(int depth) {
    const Phrase operand = is_reckless && random.percent(25) ? hazard(0) : phrase(Type::Int, depth);
    const Op op = level == Tier::L1 || random.percent(60)
                      ? random.one_of({Op::Times, Op::Plus, Op::Minus})
                      : random.one_of({Op::BitAnd, Op::BitOr, Op::BitXor});
    const Phrase other =
        random.percent(20) ? operand : Phrase{random.one_of({"0", "0", "1", "-1", "2"}), 11};
    return random.percent(50) ? joined(operand, op, other) : joined(other, op, operand);
}

ExpressionGenerator::Phrase ExpressionGenerator::guarded_division(int depth) {
    const Phrase divisor = leaf(Type::Int);
    const Phrase dividend = phrase(Type::Int, depth);
    return chosen(joined(divisor, Op::Equal, {"0"}), dividend,
                  joined(dividend, random.one_of({Op::Divide, Op::Modulo}), divisor));
}

ExpressionGenerator::Phrase ExpressionGenerator::skipped_hazard(int depth) {
    const Phrase any = leaf(Type::Int);
    const Phrase taken = phrase(Type::Int, depth);
    const Phrase skipped = hazard(0);
    return random.percent(50) ? chosen(joined(any, Op::Equal, any), taken, skipped)
                              : chosen(joined(any, Op::Less, any), skipped, taken);
}

/// The order of evaluation shows only in which of two exceptions is raised.
ExpressionGenerator::Phrase ExpressionGenerator::reached_hazards(int depth) {
    Phrase first = hazard(depth);
    if (random.percent(40)) return first;
    const Op op = random.one_of({Op::Plus, Op::Minus, Op::Times, Op::Divide});
    return joined(first, op, hazard(0));
}

ExpressionGenerator::Phrase ExpressionGenerator::floating(int depth) {
    const std::string left = expression(Type::Int, depth);
    const std::string right = expression(Type::Int, 0);
    if (random.percent(20))
        return chosen({fmt::format("fless(itof({}), itof({}))", left, right)}, {"1"}, {"2"});
    return {fmt::format("{}(itof({}), itof({}))", random.one_of({"fadd", "fsub", "fmul"}), left,
                        right)};
}

ExpressionGenerator::Phrase ExpressionGenerator::comparison(int depth) {
    const Op op =
        random.one_of({Op::Less, Op::AtMost, Op::Greater, Op::AtLeast, Op::Equal, Op::Unequal});
    const Phrase left = phrase(Type::Int, depth);
    return joined(left, op, random.percent(12) ? left : phrase(Type::Int, depth));
}

ExpressionGenerator::Phrase ExpressionGenerator::logic(int depth) {
    const Op op = random.one_of({Op::And, Op::And, Op::Or, Op::Or, Op::Equal, Op::Unequal});
    const Phrase left = phrase(Type::Bool, depth);
    return joined(left, op, phrase(Type::Bool, depth));
}

ExpressionGenerator::Phrase ExpressionGenerator::denial(int depth) {
    return prefixed('!', phrase(Type::Bool, depth));
}

ExpressionGenerator::Phrase ExpressionGenerator::short_circuited(int /*depth*/) {
    const Phrase any = leaf(Type::Int);
    const Phrase skipped = joined(hazard(0), Op::Greater, {"0"});
    return random.percent(50) ? joined(joined(any, Op::Unequal, any), Op::And, skipped)
                              : joined(joined(any, Op::AtMost, any), Op::Or, skipped);
}

ExpressionGenerator::ExpressionGenerator(Random& source, Tier tier)
    : random(source),
      level(tier),
      is_reckless(source.percent(25)),
      numbers_(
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
           {&ExpressionGenerator::skipped_hazard, from(Tier::L2, 1)},
           {&ExpressionGenerator::reached_hazards, is_reckless ? 1U : 0U},
           {&ExpressionGenerator::call<Type::Int>, from(Tier::L3, 6)},
           {&ExpressionGenerator::floating, source.percent(20) ? from(Tier::L3, 1) : 0}}),
      truths_(source, {{&ExpressionGenerator::comparison, 6},
                       {&ExpressionGenerator::plain<Type::Bool>, 2},
                       {&ExpressionGenerator::logic, 4},
                       {&ExpressionGenerator::denial, 2},
                       {&ExpressionGenerator::conditional<Type::Bool>},
                       {&ExpressionGenerator::short_circuited},
                       {&ExpressionGenerator::call<Type::Bool>, from(Tier::L3, 3)}}),
      rare_constants_(source.one_of({0, 15, 50})) {}

}  // namespace pmc::languages::c0
