// Grading without a sandbox, as another user. Only the permissions of files confine a submission
// then.
#pragma once

#include <vector>

#include "harness/grade/submission.hpp"
#include "support/process/sandbox.hpp"

namespace pmc::harness::grade {

/// Throws UserError if the isolation's user cannot build programs, or can reach a secret or the
/// files that were handed in. The first secret is the output folder, which is made private if it is
/// new.
void keep_from_user(Isolation isolation, const std::vector<Path>& secrets,
                    const std::vector<Submission>& everyone);

}  // namespace pmc::harness::grade
