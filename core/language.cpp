#include "core/language.hpp"

namespace pmc {

LanguageFamily::LanguageFamily(std::vector<std::string_view> file_extensions,
                               std::vector<Language> languages)
    : name(languages.front().name), extensions(std::move(file_extensions)) {
    for (Language& language : languages)
        dialects.push_back(std::make_shared<const Language>(std::move(language)));
}

}  // namespace pmc
