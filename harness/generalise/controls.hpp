// Control experiments. A replacement brings its own constructs, such as a global or a call, and a
// weak compiler may get those wrong. So each is also tried in a trivial program. If it fails there,
// its failure in a variant says nothing about the bug.
#pragma once

#include <set>
#include <span>
#include <string>
#include <utility>

#include "core/language.hpp"
#include "core/parts.hpp"
#include "harness/reduce/interestingness.hpp"

namespace pmc::harness {

class Controls {
  public:
    /// The verdicts are kept in `verdicts`, so that each control runs once for a compiler.
    Controls(const Language& language, const Backend& backend, VerdictCache& verdicts);

    /// Whether the trivial program has all these features, so that they say nothing about a bug.
    [[nodiscard]] bool are_trivial(const Features& features) const;
    /// Whether the same replacement spoils the trivial program.
    bool fails(const Replacement& replacement);

  private:
    void run();

    const Language& language_;
    const Backend& backend_;
    VerdictCache& verdicts_;
    ProgramPtr trivial_;
    bool have_run_ = false;
    std::set<std::pair<Replacement::Kind, std::string>> failing_;
};

}  // namespace pmc::harness
