#include "harness/reduce/interestingness.hpp"

#include <algorithm>

#include "harness/check/compare.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

/// What observing adds to each program of a batch.
constexpr std::size_t observing_lines = 3;
/// Each of them that hangs is waited for.
constexpr std::size_t most_that_may_hang = 4;
constexpr std::size_t most_neighbours = 24;
constexpr std::size_t most_verdicts = 100'000;

std::vector<const Trial*> trials_of(std::span<const Candidate* const> group) {
    std::vector<const Trial*> trials;
    trials.reserve(group.size());
    for (const Candidate* candidate : group) trials.push_back(&candidate->trial);
    return trials;
}

}  // namespace

VerdictCache::Known VerdictCache::find(std::uint64_t key, const Symptom& symptom) const {
    const std::lock_guard lock(mutex_);
    const auto found = verdicts_.find(key);
    if (found == verdicts_.end()) return Known::Nothing;
    return found->second == symptom ? Known::Shows : Known::DoesNotShow;
}

void VerdictCache::add(std::uint64_t key, std::optional<Symptom> symptom) {
    const std::lock_guard lock(mutex_);
    if (verdicts_.size() >= most_verdicts) verdicts_.clear();
    verdicts_[key] = std::move(symptom);
}

std::optional<Symptom> symptom_in(const Trial& trial, const Observation& observed) {
    const auto mismatch = compare(trial.expected, observed);
    if (!mismatch) return std::nullopt;
    return symptom_of(*trial.program, observed, mismatch->kind);
}

InterestingnessTest::InterestingnessTest(const Failure& failure, const Backend& backend,
                                         VerdictCache& verdicts, std::size_t jobs,
                                         std::size_t lines_in_a_call)
    : backend_(backend),
      verdicts_(verdicts),
      jobs_(jobs),
      lines_in_a_call_(lines_in_a_call),
      symptom_(symptom_of(failure)) {
    const Trial* const alone = &failure.trial;
    batches_ = backend.pace().batch_lines > 0 &&
               symptom_in(*alone, backend.observe({&alone, 1}, ObservationLevel::Result).front()) ==
                   symptom_;
}

std::size_t InterestingnessTest::width(std::size_t lines) const {
    if (!batches_) return jobs_;
    if (symptom_.kind == Symptom::Class::Timeout) return jobs_ * most_that_may_hang;
    const std::size_t fitting =
        std::max<std::size_t>(lines_in_a_call_ / (lines + observing_lines), 4);
    return tells_of_each() ? jobs_ * fitting : fitting;
}

// A batch renames a program, so its verdict may differ from the one by hand. And a search for a
// failed build learns nothing of how the others run.
std::uint64_t InterestingnessTest::key_of(const Candidate& candidate) const {
    return candidate.hash + (batches_ ? 1U : 0U) + (tells_of_each() ? 1U : 0U);
}

VerdictCache::Known InterestingnessTest::known(const Candidate& candidate) const {
    return verdicts_.find(key_of(candidate), symptom_);
}

bool InterestingnessTest::is_ruled_out(const Candidate& candidate) const {
    return known(candidate) == VerdictCache::Known::DoesNotShow;
}

void InterestingnessTest::run_each(Group group) {
    const std::vector<const Trial*> trials = trials_of(group);
    std::vector<Observation> observed(trials.size());
    const std::size_t calls = batches_ ? std::min(jobs_, trials.size()) : trials.size();
    for_each_in_parallel(calls, jobs_, [&](std::size_t call) {
        const std::size_t first = trials.size() * call / calls;
        const std::size_t count = trials.size() * (call + 1) / calls - first;
        auto part = batches_ ? backend_.observe(std::span(trials).subspan(first, count),
                                                ObservationLevel::Result)
                             : std::vector{backend_.run(*trials[first], Timeout::Short)};
        std::move(part.begin(), part.end(), observed.begin() + static_cast<std::ptrdiff_t>(first));
    });
    for (std::size_t index = 0; index < trials.size(); ++index) {
        verdicts_.add(key_of(*group[index]), symptom_in(*trials[index], observed[index]));
        neighbours_.push_back({*trials[index], std::move(observed[index])});
        if (neighbours_.size() > most_neighbours) neighbours_.pop_front();
    }
}

bool InterestingnessTest::all_build(Group group) {
    if (!backend_.builds(trials_of(group))) return false;

    for (const Candidate* candidate : group) verdicts_.add(key_of(*candidate), std::nullopt);
    return true;
}

/// One failed build spoils a whole batch, so this searches by halves.
void InterestingnessTest::find_first_unbuildable(Group group) {
    while (!group.empty() && (group.size() <= 2 || !all_build(group))) {
        Group suspects = group;
        while (suspects.size() > 2) {
            const Group half = suspects.first(suspects.size() / 2);
            suspects = all_build(half) ? suspects.subspan(half.size()) : half;
        }
        run_each(suspects.first(1));
        if (known(*suspects.front()) == VerdictCache::Known::Shows) return;
        if (suspects.size() > 1) run_each(suspects.last(1));
        if (known(*suspects.back()) == VerdictCache::Known::Shows) return;
        group = {suspects.end(), group.end()};
    }
}

std::vector<Candidate> InterestingnessTest::failing_among(std::vector<Candidate> pool) {
    std::erase_if(pool, [&](const Candidate& candidate) {
        return backend_.excuse(candidate.trial).has_value();
    });
    std::stable_sort(pool.begin(), pool.end(), [](const Candidate& left, const Candidate& right) {
        return left.complexity < right.complexity;
    });
    std::vector<const Candidate*> unknown;
    for (const Candidate& candidate : pool) {
        // Nothing after it can be simpler, and a way down that is known is free.
        if (known(candidate) == VerdictCache::Known::Shows) break;
        if (known(candidate) == VerdictCache::Known::Nothing) unknown.push_back(&candidate);
    }
    if (batches_ && !tells_of_each()) {
        find_first_unbuildable(unknown);
    } else {
        run_each(unknown);
    }
    std::erase_if(pool, [&](const Candidate& candidate) {
        return known(candidate) != VerdictCache::Known::Shows;
    });
    return pool;
}

}  // namespace pmc::harness
