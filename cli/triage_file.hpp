#pragma once

#include "cli/options.hpp"
#include "harness/triage/triage.hpp"

namespace pmc::cli {

/// Triages a user's file. Unless the user has named a dialect, a compiler is not blamed for
/// refusing what lies beyond its own.
harness::Triage triage_file(const std::string& file, const LoadedProgram& loaded,
                            const RunOptions& options, const LanguageOptions& languages,
                            BackendChoice& choice);

}  // namespace pmc::cli
