#include "core/shrink_candidates.hpp"

#include <deque>
#include <numeric>
#include <span>

#include "support/text/text.hpp"

namespace pmc {
namespace {

/// The sets of sites in the reverse of the order in which they are tried: each part, then all
/// sites.
std::vector<std::vector<std::size_t>> divide_sites(std::size_t site_count, std::size_t parts) {
    parts = std::min(parts, site_count);
    std::vector<std::vector<std::size_t>> sets;
    const auto add = [&](std::size_t first, std::size_t end) {
        std::vector<std::size_t>& sites = sets.emplace_back(end - first);
        std::iota(sites.begin(), sites.end(), first);
    };
    for (std::size_t part = 0; part < parts; ++part)
        add(site_count * part / parts, site_count * (part + 1) / parts);
    if (parts > 1) add(0, site_count);
    return sets;
}

}  // namespace

ShrinkCandidates::ShrinkCandidates(Trial parent, std::size_t parts, std::size_t resume_at)
    : parent_(std::move(parent)),
      complexity_(parent_.program->complexity()),
      options_{.invocation = parent_.expected.invocation,
               .fuel = 2 * parent_.expected.steps + 2000,
               .strict = true},
      refusable_(parent_.program->refusable().has_value()),
      parts_(parts),
      // Large gains come first: a candidate must remove at least a third of a part.
      least_gain_(complexity_.size / (3 * parts)),
      first_reducer_(is_finest() ? resume_at : 0) {}

std::size_t ShrinkCandidates::parts_for(std::size_t reducer) const {
    if (is_finest()) return SIZE_MAX;
    return parent_.program->reducer_tier(reducer) == ReducerTier::Primary ? parts_ : parts_ / 4;
}

bool ShrinkCandidates::has_next() {
    const Program& program = *parent_.program;
    while (site_sets_.empty() && reducers_started_ < program.reducer_count()) {
        reducer_ = (first_reducer_ + reducers_started_++) % program.reducer_count();
        const std::size_t parts = parts_for(reducer_);
        if (parts == 0) continue;
        Sites counter;
        static_cast<void>(program.reduce(reducer_, counter, options_));
        site_sets_ = divide_sites(counter.count(), parts);
    }
    return !site_sets_.empty();
}

std::optional<ShrinkCandidate> ShrinkCandidates::try_next() {
    auto made = rewrite_most(reducer_, site_sets_.back());
    site_sets_.pop_back();
    if (!made || made->complexity.size + least_gain_ > complexity_.size) return std::nullopt;
    if (!given_hashes_.insert(made->hash).second) return std::nullopt;
    return made;
}

std::optional<ShrinkCandidate> ShrinkCandidates::rewrite(std::size_t reducer,
                                                         std::vector<std::size_t> sites) const {
    std::sort(sites.begin(), sites.end());
    Sites chosen(sites);
    ProgramPtr program = parent_.program->reduce(reducer, chosen, options_);
    if (!program) return std::nullopt;
    const Complexity complexity = program->complexity();
    if (complexity >= complexity_ || (!refusable_ && program->refusable())) return std::nullopt;
    Evaluation expected = program->evaluate(options_);
    // A candidate must exit, so that a person can check its result by hand. If the parent ends in
    // another way, as a user's own program may, the candidate may end in that way too.
    const bool like_parent =
        expected.is_comparable() && expected.outcome == parent_.expected.outcome;
    if (expected.outcome != Outcome::Exit && !like_parent) return std::nullopt;
    const std::uint64_t hash = stable_hash(program->text());
    return ShrinkCandidate{
        {std::move(program), std::move(expected)}, complexity, reducer, std::move(sites), hash};
}

// Rewrites as many of the sites as a short bisection finds to be valid together. Otherwise a single
// site that must stay, such as the statement that initialises a variable, would block its whole
// set.
std::optional<ShrinkCandidate> ShrinkCandidates::rewrite_most(
    std::size_t reducer, const std::vector<std::size_t>& sites) const {
    constexpr int most_tries = 12;
    std::optional<ShrinkCandidate> best;
    std::deque<std::span<const std::size_t>> parts{sites};
    for (int tried = 0; tried < most_tries && !parts.empty(); ++tried, parts.pop_front()) {
        const auto part = parts.front();
        std::vector<std::size_t> wanted(part.begin(), part.end());
        if (best) wanted.insert(wanted.end(), best->sites.begin(), best->sites.end());
        auto made = rewrite(reducer, std::move(wanted));
        if (made && (!best || made->complexity <= best->complexity)) {
            best = std::move(made);
        } else if (part.size() > 1) {
            // Later code depends on earlier code, so the later half is more likely to be removable.
            parts.push_back(part.subspan(part.size() / 2));
            parts.push_back(part.first(part.size() / 2));
        }
    }
    return best;
}

}  // namespace pmc
