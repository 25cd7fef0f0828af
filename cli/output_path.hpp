#pragma once

#include "support/files/files.hpp"

namespace pmc::cli {

/// Throws UserError, before any work is spent, if `output` cannot be a file or is the input itself.
void require_output_path(const Path& output, const Path& input);

}  // namespace pmc::cli
