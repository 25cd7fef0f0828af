// The triage step that `diff` and `shrink` share.
#pragma once

#include "cli/options.hpp"
#include "harness/triage/triage.hpp"

namespace pmc::cli {

/// Triages a user's file. Unless the user has named a dialect, a compiler is not blamed for a
/// program that lies outside the dialect that it accepts.
harness::Triage triage_file(const std::string& file, const LoadedProgram& loaded,
                            const RunOptions& options, const LanguageOptions& languages,
                            BackendChoice& choice);

}  // namespace pmc::cli
