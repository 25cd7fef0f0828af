#pragma once

#include <span>
#include <string_view>

#include "core/language.hpp"
#include "support/text/source.hpp"

namespace pmc::languages {

/// The first is the default.
std::span<const LanguageFamily> families();

/// These two throw a UserError that lists the choices.
const LanguageFamily& family_named(std::string_view name);
const Language& dialect_named(const LanguageFamily& family, std::string_view name);

/// Null if no language has the file's extension.
const LanguageFamily* family_of_file(const Path& file);

/// For a file that was read with no `--language`: the rejection, which also says that the default
/// language was taken if the extension names none.
Rejection mentioning_default_language(const Rejection& rejection, const Path& file);

}  // namespace pmc::languages
