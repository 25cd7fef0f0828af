#include "languages/registry.hpp"

#include <fmt/format.h>

#include "languages/c0/language.hpp"
#include "languages/clight/language.hpp"
#include "languages/common/syntax/extension.hpp"
#include "languages/imp/language.hpp"
#include "languages/pmc/language.hpp"
#include "languages/while/language.hpp"
#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {

std::span<const LanguageFamily> families() {
    static const std::vector<LanguageFamily> registered{
        plus_minus_c::family(), imp::family(),    while_procedures::family(),
        c0::family(),           clight::family(),
    };
    return registered;
}

const LanguageFamily& family_named(std::string_view name) {
    std::vector<std::string> names;
    for (const LanguageFamily& family : families()) {
        if (family.name == name) return family;
        names.emplace_back(family.name);
    }
    throw UserError(fmt::format("there is no language '{}': use {}", name, join(names, ", ")));
}

const Language& dialect_named(const LanguageFamily& family, std::string_view name) {
    std::vector<std::string> names;
    for (const auto& language : family.dialects) {
        if (language->dialect == name) return *language;
        names.emplace_back(language->dialect);
    }
    std::string advice = join(names, ", ");
    for (const LanguageFamily& other : families()) {
        for (const auto& language : other.dialects) {
            if (language->dialect == name) advice += fmt::format(", or --language {}", other.name);
        }
    }
    throw UserError(
        fmt::format("the language {} has no dialect '{}': use {}", family.name, name, advice));
}

const LanguageFamily* family_of_file(const Path& file) {
    const std::string ending = plain_extension(file);
    for (const LanguageFamily& family : families()) {
        for (const std::string_view extension : family.extensions) {
            if (ending == extension) return &family;
        }
    }
    return nullptr;
}

Rejection mentioning_default_language(const Rejection& rejection, const Path& file) {
    if (family_of_file(file) != nullptr) return rejection;
    const std::string cause = file.has_extension() ? fmt::format("the extension '{}' is unknown",
                                                                 file.extension().string())
                                                   : "it has no extension";
    return {
        rejection.location(),
        fmt::format("{} (the file was read as ±C, because {}: name its language with --language)",
                    rejection.reason(), cause)};
}

}  // namespace pmc::languages
