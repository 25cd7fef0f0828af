// Copies or unpacks what was handed in. The original is never written to.
#pragma once

#include "harness/grade/intake/archives.hpp"
#include "harness/grade/submission.hpp"

namespace pmc::harness::grade {

/// Creates `target`, which must be in a scratch folder, and copies the submission into it. An
/// executable is copied with the files beside it. Throws Unbuildable, or UserError if the
/// submission is not at fault.
void make_private_copy(const Submission& submission, const HiddenPaths& hidden_paths,
                       const Path& target, Unpacker& unpacker);

}  // namespace pmc::harness::grade
