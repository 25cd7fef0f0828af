// Validates an output path before a command starts its work.
#pragma once

#include "support/files/files.hpp"

namespace pmc::cli {

/// Throws UserError if `output` cannot be a file, or is the input itself.
void require_output_path(const Path& output, const Path& input);

}  // namespace pmc::cli
