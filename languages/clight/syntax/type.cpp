#include "languages/clight/syntax/type.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

std::uint32_t rounded_up(std::uint32_t size, std::uint32_t alignment) {
    return (size + alignment - 1) / alignment * alignment;
}

std::uint32_t extent_of(const std::vector<Type::Field>& fields, Type::Kind kind) {
    if (fields.empty()) return 0;
    if (kind == Type::Kind::Struct) return fields.back().offset + fields.back().type->size;
    return std::ranges::max(fields, {}, [](const Type::Field& field) { return field.type->size; })
        .type->size;
}

std::string base_name(const Type& type, std::string_view prefix) {
    if (type.is(Type::Kind::Void)) return "void";
    if (type.is(Type::Kind::Float)) return type.size == 4 ? "float" : "double";
    if (type.is_record())
        return fmt::format("{} {}{}", type.is(Type::Kind::Union) ? "union" : "struct", prefix,
                           type.tag);
    if (type.size == 1) return type.is_unsigned ? "unsigned char" : "signed char";
    if (type.size == 2) return type.is_unsigned ? "unsigned short" : "short";
    return type.is_unsigned ? "unsigned" : "int";
}

}  // namespace

void Type::add_field(std::string_view name, const Type* type) {
    fields.push_back(
        {name, type, is(Kind::Union) ? 0 : rounded_up(extent_of(fields, kind), type->alignment)});
    alignment = std::max(alignment, type->alignment);
}

void Type::close() { size = rounded_up(extent_of(fields, kind), alignment); }

const Type* void_type() {
    static const Type type;
    return &type;
}

const Type* integer_type(std::uint32_t size, bool is_unsigned) {
    constexpr Type::Kind kind = Type::Kind::Int;
    static const std::array<Type, 6> types{{{kind, 1, 1},
                                            {kind, 1, 1, true},
                                            {kind, 2, 2},
                                            {kind, 2, 2, true},
                                            {kind, 4, 4},
                                            {kind, 4, 4, true}}};
    return &types[size / 2 * 2 + (is_unsigned ? 1 : 0)];
}

const Type* float_type(std::uint32_t size) {
    static const std::array<Type, 2> types{{{Type::Kind::Float, 4, 4}, {Type::Kind::Float, 8, 8}}};
    return &types[size / 8];
}

const Type* Types::intern(Type type) {
    return &derived_.try_emplace({type.kind, type.target, type.size, type.parameters}, type)
                .first->second;
}

const Type* Types::pointer_to(const Type* target) {
    return intern({Type::Kind::Pointer, pointer_size, pointer_size, false, target});
}

const Type* Types::array_of(const Type* element, std::uint32_t length) {
    return intern({Type::Kind::Array, element->size * length, element->alignment, false, element});
}

const Type* Types::function(const Type* result, std::vector<const Type*> parameters) {
    return intern(
        {.kind = Type::Kind::Function, .target = result, .parameters = std::move(parameters)});
}

Type& Types::new_record(Type::Kind kind, std::string_view tag) {
    // A tag that starts with a digit cannot clash with any tag in the program.
    const bool is_taken = uses_of_tag_[tag]++ > 0 || tag.empty();
    return records_.emplace_back(
        Type{.kind = kind,
             .tag = is_taken ? fmt::format("{}{}", records_.size(), tag.empty() ? "_unnamed" : tag)
                             : std::string(tag)});
}

std::string spelled(const Type& type, const std::string& declarator, std::string_view prefix) {
    if (type.target == nullptr)
        return fmt::format("{}{}{}", base_name(type, prefix), declarator.empty() ? "" : " ",
                           declarator);
    if (type.is(Type::Kind::Pointer)) return spelled(*type.target, "*" + declarator, prefix);
    const std::string inner =
        declarator.starts_with('*') ? fmt::format("({})", declarator) : declarator;
    if (type.is(Type::Kind::Array))
        return spelled(*type.target, fmt::format("{}[{}]", inner, type.length()), prefix);
    std::vector<std::string> parameters;
    parameters.reserve(type.parameters.size());
    for (const Type* parameter : type.parameters)
        parameters.push_back(spelled(*parameter, "", prefix));
    return spelled(
        *type.target,
        fmt::format("{}({})", inner, parameters.empty() ? "void" : join(parameters, ", ")), prefix);
}

}  // namespace pmc::languages::clight
