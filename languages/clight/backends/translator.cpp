// Translates the top level of a program: its structs, globals and functions. Every name gets a
// prefix, so that it cannot clash with the runtime or with another program in the batch.

#include "languages/clight/backends/translator.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::clight {

std::string Translator::spell(const Type& type, const std::string& declarator) const {
    return spelled(type, declarator, prefix_);
}

std::string Translator::name_of(const Symbol& symbol) const {
    if (symbol.kind == Symbol::Kind::Local) return fmt::format("l{}_{}", symbol.index, symbol.name);
    if (symbol.kind == Symbol::Kind::Global)
        return fmt::format("{}g{}_{}", prefix_, symbol.index, symbol.name);
    if (symbol.index == Unit::print_int) return "pmc_print";
    return fmt::format("{}{}{}", prefix_, &symbol == &unit_.main->symbol ? "" : "f_", symbol.name);
}

bool Translator::is_volatile(const Symbol& symbol) const {
    return needs_volatile() && symbol.kind != Symbol::Kind::Function &&
           (symbol.kind == Symbol::Kind::Global || symbol.is_address_taken ||
            !symbol.type->is_scalar());
}

std::string Translator::declaration(const Symbol& symbol) const {
    return spell(*symbol.type, (is_volatile(symbol) ? "volatile " : "") + name_of(symbol));
}

std::string Translator::temporary(const Type& type, std::string_view stars) {
    std::string name = fmt::format("t{}", ++names_);
    temporaries_ += fmt::format("    {} = 0;\n", spell(type, std::string(stars) + name));
    return name;
}

std::string Translator::signature(const Function& function) const {
    if (&function == unit_.main && entry_ == Entry::Main) return "int main(void)";
    const Type& type = *function.symbol.type;
    std::vector<std::string> parameters;
    parameters.reserve(type.parameters.size());
    for (std::size_t index = 0; index < type.parameters.size(); ++index)
        parameters.push_back(declaration(function.locals[index]));
    return "static " +
           spell(*type.target, fmt::format("{}({})", name_of(function.symbol),
                                           parameters.empty() ? "void" : join(parameters, ", ")));
}

std::string Translator::records() const {
    std::string text;
    for (const Type& record : unit_.types.records()) text += spell(record) + ";\n";
    for (const Type* record : unit_.records) {
        text += spell(*record) + " {\n";
        for (const Type::Field& field : record->fields)
            text += fmt::format("    {};\n", spell(*field.type, fmt::format("m_{}", field.name)));
        text += "};\n";
    }
    return text;
}

std::string Translator::globals() const {
    std::string text;
    std::string reset;
    for (const Symbol& global : unit_.globals) {
        // Give each global a cache line of its own, where a write waits longest in the store
        // buffer.
        text += fmt::format("static {}{};\n", declaration(global),
                            unit_.has_threads ? " PMC_APART" : "");
        reset += fmt::format("    memset((void *)&{0}, 0, sizeof {0});\n", name_of(global));
    }
    if (unit_.has_threads)
        text += fmt::format("static void {}reset(void) {{\n{}}}\n", prefix_, reset);
    return text;
}

std::string Translator::definition(const Function& function) {
    temporaries_ = unit_.has_threads ? "    unsigned turns = 0;\n" : "";
    for (const Symbol& local : function.locals) {
        if (local.index < function.symbol.type->parameters.size()) continue;
        const bool outlives = unit_.has_threads && &function == unit_.main && is_volatile(local);
        // Initialise every local, since Clight may copy undef and C may not.
        temporaries_ += fmt::format("    {}{} = {};\n", outlives ? "static " : "",
                                    declaration(local), local.type->is_scalar() ? "0" : "{0}");
    }
    body_.clear();
    block(function.body);
    return fmt::format("{} {{\n{}{}}}\n", signature(function), temporaries_, body_);
}

std::string Translator::program() {
    std::string prototypes;
    std::string definitions;
    for (const Function& function : unit_.functions) {
        if (function.body == nullptr) continue;
        // Nothing in the program can call main.
        if (&function != unit_.main) prototypes += signature(function) + ";\n";
        definitions += definition(function);
    }
    return fmt::format("{}{}{}{}{}", records(), globals(), prototypes, trampolines_, definitions);
}

}  // namespace pmc::languages::clight
