#include "languages/clight/syntax/typing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/match.hpp"

namespace pmc::languages::clight {
namespace {

bool is_place(const Expr* expr) {
    return expr->is<Var>() || expr->is<Deref>() || expr->is<Member>();
}

bool converts_to_pointer(const Expr* operand, const Type* pointer) {
    const Type* const type = operand->type;
    if (!type->is(Type::Kind::Pointer))
        return type->is(Type::Kind::Int) && is_null_constant(operand);
    return type == pointer || type->target == void_type() || pointer->target == void_type();
}

const Type* promoted(const Type* type) { return type->size < 4 ? int_type() : type; }

/// The result of C's usual arithmetic conversions.
const Type* usual_type(const Type* left, const Type* right) {
    for (const Type* wide : {float_type(8), float_type(4), unsigned_type()}) {
        if (left == wide || right == wide) return wide;
    }
    return int_type();
}

bool has_constant_address(const Expr& place) {
    if (const auto* member = place.as<Member>()) return has_constant_address(*member->record);
    if (const auto* deref = place.as<Deref>()) return is_constant(*deref->pointer);
    return place.as<Var>()->symbol->kind != Symbol::Kind::Local;
}

}  // namespace

bool is_null_constant(const Expr* expr) {
    if (const auto* cast = expr->as<Cast>()) return is_null_constant(cast->operand);
    const auto* literal = expr->as<IntLiteral>();
    return literal != nullptr && literal->bits == 0;
}

bool is_constant(const Expr& expr) {
    if (is_place(&expr)) return !expr.type->is_scalar() && has_constant_address(expr);
    return match(
        expr.node, [](const Address& it) { return has_constant_address(*it.place); },
        [](const Unary& it) { return is_constant(*it.operand); },
        [](const Cast& it) { return is_constant(*it.operand); },
        [](const Binary& it) { return is_constant(*it.left) && is_constant(*it.right); },
        [](const Logical& it) { return is_constant(*it.unfolded); },
        [](const Conditional& it) {
            return is_constant(*it.condition) && is_constant(*it.then) &&
                   is_constant(*it.otherwise);
        },
        [](const auto&) { return true; });
}

const Expr* Typing::make(decltype(Expr::node) node, const Type* type, Span span) {
    return &unit_.expressions.emplace_back(Expr{{node, span}, type});
}

const Expr* Typing::number(std::uint32_t bits, Span span) {
    return make(IntLiteral{bits}, int_type(), span);
}

const Expr* Typing::variable(Symbol& symbol, Span span) {
    return make(Var{&symbol}, symbol.type, span);
}

const Expr* Typing::scalar(const Expr* operand) {
    const Type* const type = operand->type;
    if (type->is_scalar()) return operand;
    if (type->is(Type::Kind::Function)) return address(operand, operand->span);
    if (!type->is(Type::Kind::Array))
        reader_.fail(operand->span,
                     fmt::format("this is a '{}', and only numbers and pointers are values",
                                 spelled(*type)));
    return make(Cast{operand}, unit_.types.pointer_to(type->target), operand->span);
}

const Expr* Typing::integer(const Expr* operand) {
    if (!operand->type->is(Type::Kind::Int))
        reader_.fail(operand->span,
                     fmt::format("this is a '{}', and no integer", spelled(*operand->type)));
    return operand;
}

const Expr* Typing::assignable(const Expr* place) {
    if (!is_place(place)) reader_.fail(place->span, "this cannot be assigned to");
    if (!place->type->is_scalar())
        reader_.fail(place->span, fmt::format("a whole '{}' cannot be assigned: assign its parts",
                                              spelled(*place->type)));
    return place;
}

const Expr* Typing::cast(const Expr* operand, const Type* type, Span span) {
    operand = scalar(operand);
    const Type* const from = operand->type;
    const bool has_float = from->is(Type::Kind::Float) || type->is(Type::Kind::Float);
    if (!type->is_scalar() || (has_float && !(from->is_arithmetic() && type->is_arithmetic())))
        reader_.fail(span,
                     fmt::format("a '{}' cannot be cast to '{}'", spelled(*from), spelled(*type)));
    if (from != type && from->is(Type::Kind::Pointer) && !is_null_constant(operand))
        unit_.may_pun = true;
    return make(Cast{operand}, type, span);
}

const Expr* Typing::converted(const Expr* operand, const Type* type) {
    if (operand->type == type) return operand;
    if (type->is(Type::Kind::Pointer) && is_null_constant(operand))
        return make(IntLiteral{}, type, operand->span);
    return cast(operand, type, operand->span);
}

const Expr* Typing::as_if_assigned(const Expr* operand, const Type* type) {
    operand = scalar(operand);
    if (type->is(Type::Kind::Pointer) ? !converts_to_pointer(operand, type)
                                      : !operand->type->is_arithmetic())
        reader_.fail(operand->span, fmt::format("this is a '{}', where a '{}' is needed",
                                                spelled(*operand->type), spelled(*type)));
    return converted(operand, type);
}

const Expr* Typing::deref(const Expr* pointer, Span span) {
    pointer = scalar(pointer);
    const Type& type = *pointer->type;
    if (!type.is(Type::Kind::Pointer) || type.target == void_type())
        reader_.fail(span, fmt::format("a '{}' cannot be dereferenced", spelled(type)));
    return make(Deref{pointer}, type.target, span);
}

const Expr* Typing::address(const Expr* place, Span span) {
    if (!is_place(place)) reader_.fail(span, "this has no address");
    if (const auto* var = place->as<Var>()) var->symbol->is_address_taken = true;
    return make(Address{place}, unit_.types.pointer_to(place->type), span);
}

const Expr* Typing::member(const Expr* record, const Token& name, Span span) {
    const std::vector<Type::Field>& fields = record->type->fields;
    const auto field = std::ranges::find(fields, name.text, &Type::Field::name);
    if (field == fields.end() || record->type->size == 0)
        reader_.fail(name.span,
                     fmt::format("a '{}' has no member '{}'", spelled(*record->type), name.text));
    return make(Member{record, *field}, field->type, span);
}

const Expr* Typing::unary(Unary::Sign sign, const Expr* operand, Span span) {
    operand = scalar(operand);
    if (sign == Unary::Sign::Not) return make(Unary{sign, operand}, int_type(), span);
    if (sign == Unary::Sign::Invert || !operand->type->is(Type::Kind::Float)) integer(operand);
    return make(Unary{sign, operand}, promoted(operand->type), span);
}

void Typing::fail_on_operands(Op op, const Expr* left, const Expr* right, Span span) const {
    reader_.fail(span, fmt::format("'{}' does not take a '{}' and a '{}'", op_signs[op],
                                   spelled(*left->type), spelled(*right->type)));
}

const Type* Typing::common_type(const Expr* left, const Expr* right, Span span) const {
    if (left->type->is_arithmetic() && right->type->is_arithmetic())
        return usual_type(left->type, right->type);
    if (is_null_constant(left) && right->type->is(Type::Kind::Pointer)) return right->type;
    if (left->type->is(Type::Kind::Pointer) && converts_to_pointer(right, left->type))
        return left->type;
    reader_.fail(span, fmt::format("a '{}' and a '{}' have no common type", spelled(*left->type),
                                   spelled(*right->type)));
}

const Expr* Typing::pointer_arithmetic(Op op, const Expr* left, const Expr* right, Span span) {
    const Type* const pointer = left->type->is(Type::Kind::Pointer) ? left->type : right->type;
    const bool is_difference = op == Op::Minus && left->type == right->type;
    const bool is_offset =
        ((op == Op::Plus || op == Op::Minus) && right->type->is(Type::Kind::Int)) ||
        (op == Op::Plus && left->type->is(Type::Kind::Int));
    if ((!is_difference && !is_offset) || pointer->stride() == 0)
        fail_on_operands(op, left, right, span);
    return make(Binary{op, left, right}, is_difference ? int_type() : pointer, span);
}

const Expr* Typing::binary(Op op, const Expr* left, const Expr* right, Span span) {
    left = scalar(left);
    right = scalar(right);
    if (!compares(op) && !(left->type->is_arithmetic() && right->type->is_arithmetic()))
        return pointer_arithmetic(op, left, right, span);
    const Type* const common = common_type(left, right, span);
    if (!common->is(Type::Kind::Int)) {
        if (op == Op::Modulo || (op > Op::Minus && !compares(op)))
            fail_on_operands(op, left, right, span);
        left = converted(left, common);
        right = converted(right, common);
    }
    return make(Binary{op, left, right},
                compares(op) ? int_type()
                : shifts(op) ? promoted(left->type)
                             : common,
                span);
}

const Expr* Typing::truth(const Expr* operand) {
    const Span span = operand->span;
    return make(Conditional{scalar(operand), number(1, span), number(0, span)}, int_type(), span);
}

const Expr* Typing::logical(Op op, const Expr* left, const Expr* right, Span span) {
    left = scalar(left);
    right = scalar(right);
    const Conditional unfolded = op == Op::And ? Conditional{left, truth(right), number(0, span)}
                                               : Conditional{left, number(1, span), truth(right)};
    return make(Logical{{op, left, right}, make(unfolded, int_type(), span)}, int_type(), span);
}

const Expr* Typing::conditional(const Expr* condition, const Expr* then, const Expr* otherwise,
                                Span span) {
    then = scalar(then);
    otherwise = scalar(otherwise);
    const Type* const type = common_type(then, otherwise, span);
    return make(Conditional{scalar(condition), converted(then, type), converted(otherwise, type)},
                type, span);
}

}  // namespace pmc::languages::clight
