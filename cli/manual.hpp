// The man page and the bash completion, made from the commands' own arguments so that neither can
// go stale.
#pragma once

#include <span>
#include <string>

#include "cli/arguments.hpp"

namespace pmc::cli {

std::string man_page(std::span<const Synopsis> commands);
std::string bash_completion(std::span<const Synopsis> commands);

}  // namespace pmc::cli
