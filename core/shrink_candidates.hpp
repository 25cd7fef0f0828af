// The list of smaller programs that a shrinker may try in place of a given program. The campaign's
// shrinker (harness/reduce/shrink.cpp) and RapidCheck's (gen/arbitrary.cpp) both draw from it.
//
// The list follows delta debugging. For each reducer in turn, it offers the program with all the
// reducer's sites rewritten, and then with each of several equal parts of them rewritten. A caller
// that finds no use for any candidate asks for a new list with more, and so smaller, parts.
//
// A rewritten program is a valid candidate only if it is well-formed, is simpler than its parent,
// gains no construct that a compiler may refuse, and has a result that the oracle can vouch for.
// No compiler is called here.
#pragma once

#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "core/program.hpp"

namespace pmc {

struct ShrinkCandidate {
    Trial trial;
    Complexity complexity;
    std::size_t reducer = 0;
    /// The sites that the reducer rewrote, in increasing order.
    std::vector<std::size_t> sites;
    /// The hash of the program's text.
    std::uint64_t hash = 0;
};

class ShrinkCandidates {
  public:
    /// Divides each reducer's sites into `parts` parts, or fewer for a secondary reducer. A list of
    /// the finest granularity starts at the reducer `resume_at`, and any other at the first.
    ShrinkCandidates(Trial parent, std::size_t parts, std::size_t resume_at = 0);

    /// Whether the parts were so small that the list tries every site by itself instead. If no
    /// candidate of such a list is of use, shrinking is finished.
    [[nodiscard]] bool is_finest() const { return least_gain_ == 0; }

    /// Whether a set of sites is left to try.
    bool has_next();
    /// Tries the next set of sites. Gives nothing if the result is invalid, gains too little, or
    /// was given before. Call `has_next` first.
    std::optional<ShrinkCandidate> try_next();

    /// The parent with exactly these sites rewritten, if that is a valid candidate.
    [[nodiscard]] std::optional<ShrinkCandidate> rewrite(std::size_t reducer,
                                                         std::vector<std::size_t> sites) const;

  private:
    [[nodiscard]] std::size_t parts_for(std::size_t reducer) const;
    [[nodiscard]] std::optional<ShrinkCandidate> rewrite_most(
        std::size_t reducer, const std::vector<std::size_t>& sites) const;

    Trial parent_;
    Complexity complexity_;
    RunOptions options_;
    bool refusable_;
    std::size_t parts_;
    /// By how much a candidate must be smaller than the parent.
    std::size_t least_gain_;

    std::size_t first_reducer_;
    std::size_t reducers_started_ = 0;
    std::size_t reducer_ = 0;
    /// The sets of sites of `reducer_` that are left. The last is tried first.
    std::vector<std::vector<std::size_t>> site_sets_;
    std::unordered_set<std::uint64_t> given_hashes_;
};

}  // namespace pmc
