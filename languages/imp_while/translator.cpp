#include "languages/imp_while/translator.hpp"

#include <fmt/format.h>

#include "syntax/build.hpp"
#include "syntax/print.hpp"

namespace pmc::languages::imp_while {

StoreTranslator::StoreTranslator(const StoreProgram& program)
    : variables_(program.variables()), names_(variables_.size()) {
    for (const auto& [name, slot] : variables_) names_[slot] = name;
}

// A literal beyond 64 bits becomes 0. It is never evaluated, because a program that evaluates one
// is not translated.
std::string StoreTranslator::literal(const Integer& value) const {
    const syntax::Expr number = syntax::build::number(value.narrow().value_or(0));
    return number.is<syntax::Number>() ? print(number) : fmt::format("({})", print(number));
}

std::string StoreTranslator::stored(std::size_t slot, const std::string& value) const {
    return fmt::format("{} = {}; {} = 1;\n", value_of(slot), value, is_bound(slot));
}

std::string StoreTranslator::printed(std::size_t slot) const {
    return fmt::format("printf(\"{} = %ld\\n\", {});\n", names_[slot], value_of(slot));
}

std::string StoreTranslator::report(std::size_t slot) const {
    return fmt::format("if ({}) {}", is_bound(slot), printed(slot));
}

std::string StoreTranslator::whole(const std::string& functions, const std::string& body) const {
    std::string globals;
    std::string start;
    std::string end;
    for (const auto& [name, slot] : variables_) {
        globals += fmt::format("int {}; int {};\n", value_of(slot), is_bound(slot));
        start += fmt::format("{} = 0; {} = 0;\n", value_of(slot), is_bound(slot));
        end += report(slot);
    }
    return fmt::format("{}{}int main() {{\n{}{}{}return 0;\n}}\n", globals, functions, start, body,
                       end);
}

}  // namespace pmc::languages::imp_while
