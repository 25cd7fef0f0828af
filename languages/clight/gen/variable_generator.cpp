#include "languages/clight/gen/variable_generator.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::clight {

const std::string& VariableGenerator::fresh(char initial) {
    return names_.emplace_back(fmt::format("{}{}", initial, names_.size() + 1));
}

const Type* VariableGenerator::any_type() {
    constexpr std::uint32_t largest_element = 16;
    const Type* type =
        !records_.empty() && random.percent(30) ? random.pick(records_) : any_number_type();
    while (type->size <= largest_element && random.percent(20))
        type = types.array_of(type, random.between(2U, 4U));
    return type;
}

std::string VariableGenerator::record() {
    const bool is_union = random.percent(25);
    Type& type = types.new_record(is_union ? Type::Kind::Union : Type::Kind::Struct,
                                  fresh(is_union ? 'u' : 's'));
    // An initialiser fills only a union's first member, so make that member cover all the others.
    if (is_union) type.add_field(fresh('m'), types.array_of(unsigned_type(), 2));
    for (int left = random.between(2, 3); left > 0; --left) {
        const Type* const member = is_union ? any_number_type() : any_type();
        type.add_field(fresh('m'), member);
    }
    type.close();
    records_.push_back(&type);
    measurable.push_back(&type);
    std::string members;
    for (const Type::Field& field : type.fields)
        members += spelled(*field.type, std::string(field.name)) + "; ";
    return fmt::format("{} {{ {}}};\n", spelled(type), members);
}

std::string VariableGenerator::initialiser_for(const Type& type) {
    if (type.is_scalar()) return constant(type);
    std::vector<std::string> parts;
    const std::size_t count = type.is(Type::Kind::Array)   ? type.length()
                              : type.is(Type::Kind::Union) ? 1
                                                           : type.fields.size();
    while (parts.size() < count && (parts.empty() || random.percent(80)))
        parts.push_back(
            initialiser_for(type.is_record() ? *type.fields[parts.size()].type : *type.target));
    return fmt::format("{{{}}}", join(parts, ", "));
}

void VariableGenerator::bring_into_scope(const Type& type, const std::string& path) {
    if (type.is_scalar()) lvalues.push_back({path, &type});
    if (type.is(Type::Kind::Array))
        bring_into_scope(*type.target, fmt::format("{}[#{}]", path, type.length()));
    for (const Type::Field& field : type.fields)
        bring_into_scope(*field.type, fmt::format("{}.{}", path, field.name));
}

std::string VariableGenerator::variable(const Type& type, const std::string& name,
                                        const std::string& initialiser) {
    bring_into_scope(type, name);
    return fmt::format("{}{}{};\n", spelled(type, name), initialiser.empty() ? "" : " = ",
                       initialiser);
}

std::string VariableGenerator::global() {
    const Type& type = *any_type();
    const std::string initialiser = random.percent(80) ? initialiser_for(type) : "";
    return variable(type, fresh('g'), initialiser);
}

std::string VariableGenerator::local() {
    const Type& type = *any_type();
    const bool is_static = random.percent(5);
    const std::string initialiser =
        type.is_scalar() && !is_static ? value_for(type, 2) : initialiser_for(type);
    return (is_static ? "static " : "") + variable(type, fresh('v'), initialiser);
}

std::string VariableGenerator::pointer() {
    const std::string& name = fresh('p');
    if (!records_.empty() && random.percent(30)) {
        const Type& type = *random.pick(records_);
        const std::string initialiser = initialiser_for(type);
        const std::string& target = fresh('v');
        for (const Type::Field& field : type.fields)
            bring_into_scope(*field.type, fmt::format("{}->{}", name, field.name));
        return fmt::format("{}{} *{} = &{};\n", variable(type, target, initialiser), spelled(type),
                           name, target);
    }
    const Lvalue target = writable_lvalue(1);
    const std::string type = spelled(*target.type);
    std::string text = fmt::format("{} *{} = &{};\n", type, name, target.text);
    const Lvalue other = writable_lvalue(0);
    if (other.type == target.type)
        text += fmt::format("if ({}) {} = &{};\n", integer(1), name, other.text);
    if (random.percent(80)) {
        lvalues.push_back({fmt::format("(*{})", name), target.type});
        return text;
    }
    const std::string& outer = fresh('p');
    lvalues.push_back({fmt::format("(**{})", outer), target.type});
    return fmt::format("{}{} **{} = &{};\n", text, type, outer, name);
}

std::string VariableGenerator::dump(const Lvalue& lvalue) {
    const std::size_t placeholder = lvalue.text.find('#');
    if (placeholder == std::string::npos)
        return fmt::format("print_int({});\n", as_printable(lvalue.text, *lvalue.type));
    const std::string& index = fresh('i');
    Lvalue element = lvalue;
    element.text.replace(placeholder, 2, index);
    return fmt::format("for (int {0} = 0; {0} < {1}; {0}++) {2}", index,
                       lvalue.text[placeholder + 1], dump(element));
}

}  // namespace pmc::languages::clight
