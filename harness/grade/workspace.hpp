// A private copy of a submission, repaired and built in the sandbox. The steps are in intake/:
// private_copy.hpp, then project_search.hpp, then build.hpp.
#pragma once

#include "harness/grade/intake/build.hpp"
#include "harness/grade/intake/unbuildable.hpp"
#include "harness/grade/settings.hpp"
#include "harness/grade/submission.hpp"

namespace pmc::harness::grade {

class Workspace {
  public:
    /// Throws Unbuildable, or UserError if the machine is at fault.
    Workspace(const Submission& submission, const Language& language, const Settings& settings,
              const BackendOptions& options);

    /// `top` is the whole copy, and `folder` is the project inside it.
    [[nodiscard]] const Path& top() const { return top_; }
    [[nodiscard]] const Path& folder() const { return root_; }
    /// The result of the build. Its notes list everything that was done to the submission.
    [[nodiscard]] const BuiltProject& built() const { return built_; }

  private:
    std::optional<ScratchFolder> scratch_;
    Path top_;
    Path root_;
    BuiltProject built_;
};

}  // namespace pmc::harness::grade
