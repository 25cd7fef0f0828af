// The shell commands on a case's `run:` line, for the backends that pmc brings itself.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace pmc::languages {

/// Builds the file with the project's compiler, and runs it.
std::string native_by_hand(const std::string& file, const std::optional<std::string>& fault);
/// Builds the file's translation to C with `compiler`, and runs it.
std::string translated_by_hand(const std::string& file, const std::vector<std::string>& compiler);

}  // namespace pmc::languages
