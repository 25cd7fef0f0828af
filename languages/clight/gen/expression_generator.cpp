// Expressions are generated top down, by `integer` and `real`, until the depth runs out. The
// constructor lists the productions for integers and their weights. Each program switches some of
// the productions and some of the number types off (swarm testing).
//
// The productions avoid undefined behaviour by construction: integer divisors are never zero, shift
// counts are masked, indices are taken modulo the length, and a float's range is tested before it
// becomes an integer.

#include "languages/clight/gen/expression_generator.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::clight {

ExpressionGenerator::ExpressionGenerator(Random& source)
    : random(source),
      number_types_(some_of<const Type*>(
          source, {unsigned_type(), integer_type(1, false), integer_type(1, true),
                   integer_type(2, false), integer_type(2, true), float_type(4), float_type(8)})),
      integers_(source, {{&ExpressionGenerator::leaf, 4},
                         {&ExpressionGenerator::arithmetic, 5},
                         {&ExpressionGenerator::division, 2},
                         {&ExpressionGenerator::shift, 2},
                         {&ExpressionGenerator::comparison, 3},
                         {&ExpressionGenerator::logic},
                         {&ExpressionGenerator::choice},
                         {&ExpressionGenerator::unary},
                         {&ExpressionGenerator::narrowing, 2},
                         {&ExpressionGenerator::truncation},
                         {&ExpressionGenerator::size},
                         {&ExpressionGenerator::call, 2},
                         {&ExpressionGenerator::effect},
                         {&ExpressionGenerator::addresses},
                         {&ExpressionGenerator::byte}}) {
    number_types_.push_back(int_type());
    measurable = number_types_;
}

const Type* ExpressionGenerator::any_number_type() { return random.pick(number_types_); }

std::string ExpressionGenerator::constant(const Type& type) {
    if (type.is(Type::Kind::Float)) {
        const std::string digits =
            random.percent(70)
                ? fmt::format("{:.2f}", random.between(-9999, 9999) / 100.0)
                : random.one_of({"0.0", "0.1", "1.0", "-0.5", "16777217.0", "3e9", "1e-3"});
        return type.size == 4 ? digits + "f" : digits;
    }
    if (random.percent(60)) return std::to_string(random.between(-9, 20));
    if (random.percent(40)) return fmt::format("{:#x}", random.between(0U, ~0U));
    return random.one_of({"127", "128", "255", "256", "-128", "32767", "32768", "65535", "65536",
                          "2147483647", "-2147483647", "0x80000000", "4294967295u", "1u", "'a'"});
}

ExpressionGenerator::Lvalue ExpressionGenerator::with_indices(Lvalue lvalue, int depth) {
    for (std::size_t placeholder = lvalue.text.find('#'); placeholder != std::string::npos;
         placeholder = lvalue.text.find('#', placeholder)) {
        const auto length = static_cast<std::size_t>(lvalue.text[placeholder + 1] - '0');
        lvalue.text.replace(placeholder, 2,
                            depth > 0 && random.percent(40)
                                ? fmt::format("{} % {}u", integer(depth - 1), length)
                                : std::to_string(random.below(length)));
    }
    return lvalue;
}

ExpressionGenerator::Lvalue ExpressionGenerator::any_lvalue(int depth) {
    return with_indices(random.pick(lvalues), depth);
}

ExpressionGenerator::Lvalue ExpressionGenerator::writable_lvalue(int depth) {
    while (true) {
        const Lvalue& lvalue = random.pick(lvalues);
        if (lvalue.is_writable) return with_indices(lvalue, depth);
    }
}

std::string ExpressionGenerator::as_printable(const std::string& text, const Type& type) {
    if (type.is(Type::Kind::Int)) return text;
    needs_whole = true;
    return fmt::format("whole({})", text);
}

std::string ExpressionGenerator::value_for(const Type& type, int depth) {
    return type.is(Type::Kind::Float) && random.percent(85) ? real(depth) : integer(depth);
}

std::string ExpressionGenerator::binary(std::string (ExpressionGenerator::*operand)(int),
                                        std::string_view sign, int depth) {
    const std::string left = (this->*operand)(depth - 1);
    return fmt::format("({} {} {})", left, sign, (this->*operand)(depth - 1));
}

std::string ExpressionGenerator::integer(int depth) {
    return depth <= 0 ? leaf(0) : (this->*integers_.draw(random))(depth);
}

std::string ExpressionGenerator::real(int depth) {
    const Type& type = *float_type(random.one_of({4U, 8U}));
    switch (depth <= 0 ? 0 : random.below(8)) {
    case 0:
    case 1: {
        const Lvalue lvalue = any_lvalue(depth);
        if (lvalue.type->is(Type::Kind::Float)) return lvalue.text;
        return random.percent(40) ? fmt::format("({}){}", spelled(type), lvalue.text)
                                  : constant(type);
    }
    case 2: return fmt::format("({}){}", spelled(type), value_for(*any_number_type(), depth - 1));
    case 3: return fmt::format("(- {})", real(depth - 1));
    case 4: {
        const std::string condition = integer(depth - 1);
        const std::string then = real(depth - 1);
        return fmt::format("({} ? {} : {})", condition, then,
                           value_for(*any_number_type(), depth - 1));
    }
    default: return binary(&ExpressionGenerator::real, random.one_of({"+", "-", "*", "/"}), depth);
    }
}

std::string ExpressionGenerator::leaf(int depth) {
    const Lvalue lvalue = any_lvalue(depth);
    return lvalue.type->is(Type::Kind::Int) && random.percent(75) ? lvalue.text
                                                                  : constant(*int_type());
}

std::string ExpressionGenerator::arithmetic(int depth) {
    return binary(&ExpressionGenerator::integer, random.one_of({"+", "+", "-", "*", "&", "|", "^"}),
                  depth);
}

std::string ExpressionGenerator::division(int depth) {
    const std::string left = integer(depth - 1);
    const char* const sign = random.one_of({"/", "%"});
    if (random.percent(50)) return fmt::format("({} {} ({} | 1))", left, sign, integer(depth - 1));
    return fmt::format("({} {} {})", left, sign,
                       random.one_of({"2", "3", "7", "8", "10", "-4", "-5", "6u", "256"}));
}

std::string ExpressionGenerator::shift(int depth) {
    const std::string left = integer(depth - 1);
    const char* const sign = random.one_of({"<<", ">>"});
    if (random.percent(40)) return fmt::format("({} {} ({} & 31))", left, sign, integer(depth - 1));
    return fmt::format("({} {} {})", left, sign, random.below(32));
}

std::string ExpressionGenerator::comparison(int depth) {
    const auto operand = any_number_type()->is(Type::Kind::Float) ? &ExpressionGenerator::real
                                                                  : &ExpressionGenerator::integer;
    return binary(operand, random.one_of({"<", "<=", ">", ">=", "==", "!="}), depth);
}

std::string ExpressionGenerator::logic(int depth) {
    const auto operand =
        random.percent(10) ? &ExpressionGenerator::real : &ExpressionGenerator::integer;
    return binary(operand, random.one_of({"&&", "||"}), depth);
}

std::string ExpressionGenerator::choice(int depth) {
    const std::string condition = random.percent(50) ? comparison(depth) : integer(depth - 1);
    const std::string then = integer(depth - 1);
    return fmt::format("({} ? {} : {})", condition, then, integer(depth - 1));
}

std::string ExpressionGenerator::unary(int depth) {
    const char* const sign = random.one_of({"- ", "~", "!"});
    return fmt::format("({}{})", sign, integer(depth - 1));
}

std::string ExpressionGenerator::narrowing(int depth) {
    const std::uint32_t bytes = random.one_of({1U, 2U, 4U});
    const Type& type = *integer_type(bytes, random.percent(50));
    return fmt::format("({}){}", spelled(type), integer(depth - 1));
}

std::string ExpressionGenerator::truncation(int depth) {
    const Lvalue lvalue = any_lvalue(0);
    if (lvalue.type->is(Type::Kind::Int)) return as_printable(real(depth), *float_type(8));
    if (random.percent(30))
        return fmt::format("({0} >= 0 && {0} < 4e9 ? (unsigned){0} : 1)", lvalue.text);
    return fmt::format("({0} > -2e9 && {0} < 2e9 ? ({1}){0} : 1)", lvalue.text,
                       random.one_of({"int", "int", "short", "unsigned char"}));
}

std::string ExpressionGenerator::size(int /*depth*/) {
    return fmt::format("sizeof({})",
                       random.percent(70) ? spelled(*random.pick(measurable)) : any_lvalue(0).text);
}

std::string ExpressionGenerator::call_of(const Callee& callee, int depth) {
    std::vector<std::string> arguments;
    for (const Type* parameter : callee.type->parameters) {
        if (callee.is_recursive && arguments.empty()) {
            arguments.push_back(std::to_string(random.below(4)));
        } else if (parameter->is_arithmetic()) {
            arguments.push_back(value_for(*parameter, depth - 1));
        } else {
            Lvalue lvalue = writable_lvalue(0);
            arguments.push_back(lvalue.type == parameter->target ? "&" + lvalue.text : "&spare");
        }
    }
    return fmt::format("{}({})", callee.name, join(arguments, ", "));
}

std::string ExpressionGenerator::call(int depth) {
    if (callees.empty()) return arithmetic(depth);
    const Callee& callee = random.pick(callees);
    const Type& result = *callee.type->target;
    return result.is_arithmetic() ? as_printable(call_of(callee, depth), result) : leaf(depth);
}

std::string ExpressionGenerator::effect(int depth) {
    const Lvalue lvalue = writable_lvalue(0);
    if (lvalue.type->is(Type::Kind::Float)) return leaf(depth);
    if (random.percent(40)) return fmt::format("({} = {})", lvalue.text, integer(depth - 1));
    return fmt::format(fmt::runtime(random.one_of({"{}++", "{}--", "(++{})", "(--{})"})),
                       lvalue.text);
}

/// Compares or subtracts two addresses within one variable.
std::string ExpressionGenerator::addresses(int depth) {
    const Lvalue lvalue = random.pick(lvalues);
    const std::string first = with_indices(lvalue, depth).text;
    const char* const sign = random.one_of({"-", "<", "==", "!=", ">="});
    const std::string second = with_indices(lvalue, depth).text;
    // Elements of different rows or records need not be a whole number of elements apart.
    const char* const bytes = lvalue.text.find('#') + 3 == lvalue.text.size() ? "" : "(char *)";
    return fmt::format("({0}&{1} {2} {0}&{3})", bytes, first, sign, second);
}

/// Reads one byte of a variable's representation.
std::string ExpressionGenerator::byte(int depth) {
    const Lvalue lvalue = any_lvalue(depth);
    return fmt::format("((unsigned char *)&{})[{}]", lvalue.text, random.below(lvalue.type->size));
}

}  // namespace pmc::languages::clight
