#include "harness/reduce/candidates.hpp"

#include <deque>
#include <span>

#include "support/text/text.hpp"

namespace pmc::harness {

Candidates::Candidates(const Trial& parent)
    : parent_(parent),
      complexity_(parent.program->complexity()),
      options_{.invocation = parent.expected.invocation,
               .fuel = 2 * parent.expected.steps + 2000,
               .strict = true},
      refusable_(parent.program->refusable().has_value()) {}

std::size_t Candidates::site_count(std::size_t reducer) const {
    Sites counter;
    static_cast<void>(parent_.program->reduce(reducer, counter, options_));
    return counter.count();
}

std::optional<Candidate> Candidates::exactly(std::size_t reducer,
                                             std::vector<std::size_t> sites) const {
    std::sort(sites.begin(), sites.end());
    Sites chosen(sites);
    ProgramPtr program = parent_.program->reduce(reducer, chosen, options_);
    if (!program) return std::nullopt;
    const Complexity complexity = program->complexity();
    if (complexity >= complexity_ || (!refusable_ && program->refusable())) return std::nullopt;
    Evaluation expected = program->evaluate(options_);
    // Only a program that exits can be judged by hand. A parent that does not is a user's own.
    const bool like_parent =
        expected.is_comparable() && expected.outcome == parent_.expected.outcome;
    if (expected.outcome != Outcome::Exit && !like_parent) return std::nullopt;
    const std::uint64_t hash = stable_hash(program->text());
    return Candidate{
        {std::move(program), std::move(expected)}, complexity, reducer, std::move(sites), hash};
}

std::optional<Candidate> Candidates::most_of(std::size_t reducer,
                                             const std::vector<std::size_t>& sites) const {
    constexpr int most_tries = 12;
    std::optional<Candidate> best;
    std::deque<std::span<const std::size_t>> parts{sites};
    for (int tried = 0; tried < most_tries && !parts.empty(); ++tried, parts.pop_front()) {
        const auto part = parts.front();
        std::vector<std::size_t> wanted(part.begin(), part.end());
        if (best) wanted.insert(wanted.end(), best->sites.begin(), best->sites.end());
        auto made = exactly(reducer, std::move(wanted));
        if (made && (!best || made->complexity <= best->complexity)) {
            best = std::move(made);
        } else if (part.size() > 1) {
            // Later code depends on earlier code, so it is the more likely to be free.
            parts.push_back(part.subspan(part.size() / 2));
            parts.push_back(part.first(part.size() / 2));
        }
    }
    return best;
}

}  // namespace pmc::harness
