// Translates Clight expressions to fully parenthesised C. Start reading at `expression`, at the
// end. C leaves the order of operands open, so `in_order` saves an operand in a temporary when both
// it and a later operand load from shared memory.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "languages/clight/backends/translator.hpp"
#include "support/match.hpp"

namespace pmc::languages::clight {
namespace {

std::string integer_text(std::uint32_t bits, const Type& type) {
    if (type.is_unsigned) return fmt::format("{}u", bits);
    return bits < 1U << 31 ? std::to_string(bits)
                           : fmt::format("({})", static_cast<std::int32_t>(bits));
}

bool is_whole_array(const Expr& pointer) {
    const auto* const decayed = pointer.as<Cast>();
    return decayed != nullptr && decayed->operand->is<Var>() &&
           decayed->operand->type->is(Type::Kind::Array);
}

}  // namespace

bool Translator::address_loads_shared(const Expr& place) const {
    if (const auto* member = place.as<Member>()) return address_loads_shared(*member->record);
    const auto* const deref = place.as<Deref>();
    return deref != nullptr && loads_shared(*deref->pointer);
}

bool Translator::loads_shared(const Expr& expr) const {
    if (!unit_.has_threads) return false;
    const auto of_place = [&] { return expr.type->is_scalar() || address_loads_shared(expr); };
    return match(
        expr.node, [&](Var it) { return expr.type->is_scalar() && is_volatile(*it.symbol); },
        [&](Deref) { return of_place(); }, [&](const Member&) { return of_place(); },
        [&](Address it) { return address_loads_shared(*it.place); },
        [&](Unary it) { return loads_shared(*it.operand); },
        [&](Cast it) { return loads_shared(*it.operand); },
        [&](const Binary& it) { return loads_shared(*it.right) || loads_shared(*it.left); },
        [&](const Logical& it) { return loads_shared(*it.unfolded); },
        [&](const Conditional& it) {
            return loads_shared(*it.then) || loads_shared(*it.otherwise) ||
                   loads_shared(*it.condition);
        },
        [](const auto&) { return false; });
}

Translator::Ordered Translator::in_order(std::span<const Expr* const> operands) {
    const auto loads = [&](const Expr* operand) { return loads_shared(*operand); };
    Ordered ordered;
    for (auto each = operands.begin(); each != operands.end(); ++each) {
        std::string text = expression(**each);
        if (std::any_of(each + 1, operands.end(), loads) && loads(*each)) {
            const Type& type = *(*each)->type;
            std::string kept = temporary(type, type.is(Type::Kind::Function) ? "*" : "");
            ordered.before += fmt::format("{} = {}, ", kept, text);
            text = std::move(kept);
        }
        ordered.operands.push_back(std::move(text));
    }
    return ordered;
}

std::string Translator::place(const Expr& expr) {
    if (const auto* var = expr.as<Var>()) return name_of(*var->symbol);
    if (const auto* member = expr.as<Member>())
        return fmt::format("{}.m_{}", place(*member->record), member->field.name);
    const std::string pointer = expression(*std::get<Deref>(expr.node).pointer);
    if (needs_volatile() && (expr.type->is_scalar() || expr.type->is_record()))
        return fmt::format("(*({}){})", spell(*expr.type, "volatile *"), pointer);
    return fmt::format("(*{})", pointer);
}

std::string Translator::conversion(const Type& from, const Type& to, const std::string& operand) {
    const bool is_wide =
        to.is(Type::Kind::Pointer) ? from.is(Type::Kind::Int) : from.is(Type::Kind::Pointer);
    // Clight narrows a float by way of int.
    const bool is_narrow = from.is(Type::Kind::Float) && to.size < 4;
    return fmt::format("(({}){}{}{})", spell(to), is_wide ? "(long)" : "",
                       is_narrow || (is_wide && &from == unsigned_type()) ? "(int)" : "", operand);
}

/// Translates pointer arithmetic. Clight lets a pointer move within its whole variable, but C only
/// within the innermost array. So the arithmetic is done on `char *`, unless the array is the whole
/// variable.
std::string Translator::offset(const Binary& binary, const Type& type, const std::string& left,
                               const std::string& right) {
    const std::string_view sign = op_signs[binary.op];
    if (binary.left->type == binary.right->type)
        return fmt::format("((int)((char *){} - (char *){}) / {})", left, right,
                           binary.left->type->stride());
    const bool is_on_left = binary.left->type == &type;
    const std::string& pointer = is_on_left ? left : right;
    const std::string& index = is_on_left ? right : left;
    const Expr& base = *(is_on_left ? binary.left : binary.right);
    if (is_whole_array(base) && base.as<Cast>()->operand->type->target == type.target)
        return fmt::format("({} {} (int){})", pointer, sign, index);
    return fmt::format("(({})((char *){} {} (long)(int){} * {}))", spell(type), pointer, sign,
                       index, type.stride());
}

std::string Translator::operation(const Binary& binary, const Type& type, const std::string& left,
                                  const std::string& right) {
    const Op op = binary.op;
    if (!compares(op) &&
        !(binary.left->type->is_arithmetic() && binary.right->type->is_arithmetic()))
        return offset(binary, type, left, right);
    // C may fuse a product with a sum, unless the product is stored.
    if (op == Op::Times && type.is(Type::Kind::Float))
        return fmt::format("pmc_{}({} * {})", spell(type), left, right);
    const bool may_overflow =
        op == Op::Plus || op == Op::Minus || op == Op::Times || op == Op::Left;
    if (may_overflow && &type == int_type())
        return fmt::format("((int)((unsigned){} {} {}))", left, op_signs[op], right);
    return fmt::format("({} {} {})", left, op_signs[op], right);
}

std::string Translator::expression(const Expr& expr) {
    const Type& type = *expr.type;
    return match(
        expr.node,
        [&](IntLiteral it) {
            return type.is(Type::Kind::Pointer) ? fmt::format("(({})0)", spell(type))
                                                : integer_text(it.bits, type);
        },
        [&](FloatLiteral it) { return fmt::format("{:a}{}", it.value, type.size == 4 ? "f" : ""); },
        [&](Sizeof it) { return fmt::format("((unsigned)sizeof({}))", spell(*it.measured)); },
        [&](Address it) { return fmt::format("(({})&{})", spell(type), place(*it.place)); },
        [&](Cast it) { return conversion(*it.operand->type, type, expression(*it.operand)); },
        [&](Unary it) {
            const std::string operand = expression(*it.operand);
            if (it.sign == Unary::Sign::Negate && &type == int_type())
                return fmt::format("((int)-(unsigned){})", operand);
            return fmt::format("({}{})", static_cast<char>(it.sign), operand);
        },
        [&](const Binary& it) {
            const Ordered sides = in_order(std::array{it.left, it.right});
            std::string text = operation(it, type, sides.operands[0], sides.operands[1]);
            return sides.before.empty() ? text : fmt::format("({}{})", sides.before, text);
        },
        [&](const Logical& it) {
            const std::string left = expression(*it.operands.left);
            return fmt::format("({} {} {})", left, op_signs[it.operands.op],
                               expression(*it.operands.right));
        },
        [&](const Conditional& it) {
            const std::string condition = expression(*it.condition);
            const std::string then = expression(*it.then);
            return fmt::format("({} ? {} : {})", condition, then, expression(*it.otherwise));
        },
        [&](const auto&) { return place(expr); });
}

}  // namespace pmc::languages::clight
