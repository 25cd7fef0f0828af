// The oracle's side of shrinking: simpler programs that are still defined. It costs no compiler.
#pragma once

#include <optional>
#include <vector>

#include "core/program.hpp"

namespace pmc::harness {

struct Candidate {
    Trial trial;
    Complexity complexity;
    std::size_t reducer = 0;
    /// Sorted.
    std::vector<std::size_t> sites;
    /// Of its text.
    std::uint64_t hash = 0;
};

/// The candidates that one program gives rise to.
class Candidates {
  public:
    explicit Candidates(const Trial& parent);

    [[nodiscard]] std::size_t site_count(std::size_t reducer) const;

    /// With exactly these sites rewritten.
    [[nodiscard]] std::optional<Candidate> exactly(std::size_t reducer,
                                                   std::vector<std::size_t> sites) const;

    /// With as many of these sites rewritten as a few tries show to be possible. One statement
    /// that initialises a variable would otherwise protect all the others around it.
    [[nodiscard]] std::optional<Candidate> most_of(std::size_t reducer,
                                                   const std::vector<std::size_t>& sites) const;

  private:
    const Trial& parent_;
    Complexity complexity_;
    RunOptions options_;
    bool refusable_;
};

}  // namespace pmc::harness
