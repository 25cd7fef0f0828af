#include "harness/reduce/interestingness.hpp"

#include <algorithm>

#include "harness/check/compare.hpp"
#include "support/parallel.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

/// The lines of observing code that a batch adds to each program.
constexpr std::size_t observing_lines = 3;
/// Each candidate that hangs costs a whole timeout, so a job gets only this many at once.
constexpr std::size_t most_that_may_hang = 4;
constexpr std::size_t most_verdicts = 100'000;

std::vector<const Trial*> trials_of(std::span<const ShrinkCandidate* const> group) {
    std::vector<const Trial*> trials;
    trials.reserve(group.size());
    for (const ShrinkCandidate* candidate : group) trials.push_back(&candidate->trial);
    return trials;
}

}  // namespace

VerdictCache::Verdict VerdictCache::find(std::uint64_t key, const Symptom& symptom) const {
    const std::lock_guard lock(mutex_);
    const auto found = verdicts_.find(key);
    if (found == verdicts_.end()) return Verdict::Unknown;
    return found->second.symptom == symptom ? Verdict::Interesting : Verdict::Uninteresting;
}

void VerdictCache::add(std::uint64_t key, std::optional<Symptom> symptom, std::uint64_t behaviour) {
    const std::lock_guard lock(mutex_);
    if (verdicts_.size() >= most_verdicts) verdicts_.clear();
    verdicts_[key] = {std::move(symptom), behaviour};
}

bool VerdictCache::has_failed(std::uint64_t key) const {
    const std::lock_guard lock(mutex_);
    const auto found = verdicts_.find(key);
    return found != verdicts_.end() && found->second.symptom;
}

std::optional<std::uint64_t> VerdictCache::behaviour(std::uint64_t key) const {
    const std::lock_guard lock(mutex_);
    const auto found = verdicts_.find(key);
    return found != verdicts_.end() ? std::optional(found->second.behaviour) : std::nullopt;
}

std::uint64_t behaviour_hash(const Observation& observed) {
    return stable_hash(observed.output + summary_of(observed.ending));
}

std::optional<Symptom> symptom_in(const Trial& trial, const Observation& observed) {
    const auto mismatch = compare(trial.expected, observed);
    if (!mismatch) return std::nullopt;
    return symptom_of(*trial.program, observed, mismatch->kind);
}

bool shows_in_a_batch(const Failure& failure, const Backend& backend) {
    return backend.capabilities().batch_lines > 0 &&
           symptom_in(failure.trial, backend.batch_runner().observe_one(
                                         failure.trial, ObservationLevel::Result)) ==
               symptom_of(failure);
}

InterestingnessTest::InterestingnessTest(const Failure& failure, const Backend& backend,
                                         VerdictCache& verdicts, std::size_t jobs,
                                         std::size_t batch_lines)
    : backend_(backend),
      verdicts_(verdicts),
      jobs_(jobs),
      batch_lines_(batch_lines),
      symptom_(symptom_of(failure)),
      batches_(shows_in_a_batch(failure, backend)) {}

std::size_t InterestingnessTest::pool_size(std::size_t lines) const {
    if (!batches_) return jobs_;
    if (symptom_.kind == Symptom::Class::Timeout) return jobs_ * most_that_may_hang;
    const std::size_t fitting = std::max<std::size_t>(batch_lines_ / (lines + observing_lines), 4);
    return batch_judges_each() ? jobs_ * fitting : fitting;
}

// Each way of testing has its own keys. A batch renames a program's identifiers, so its verdict may
// differ from that of a run alone. A search for a failed build does not run the programs that
// build.
std::uint64_t InterestingnessTest::key_of(const ShrinkCandidate& candidate) const {
    return candidate.hash + (batches_ ? 1U : 0U) + (batch_judges_each() ? 1U : 0U);
}

VerdictCache::Verdict InterestingnessTest::cached_verdict(const ShrinkCandidate& candidate) const {
    return verdicts_.find(key_of(candidate), symptom_);
}

bool InterestingnessTest::is_ruled_out(const ShrinkCandidate& candidate) const {
    return cached_verdict(candidate) == VerdictCache::Verdict::Uninteresting;
}

void InterestingnessTest::run_each(Group group) {
    const std::vector<const Trial*> trials = trials_of(group);
    std::vector<Observation> observed(trials.size());
    const std::size_t calls = batches_ ? std::min(jobs_, trials.size()) : trials.size();
    for_each_in_parallel(calls, jobs_, [&](std::size_t call) {
        const std::size_t first = trials.size() * call / calls;
        const std::size_t count = trials.size() * (call + 1) / calls - first;
        auto part = batches_
                        ? backend_.batch_runner().observe(std::span(trials).subspan(first, count),
                                                          ObservationLevel::Result)
                        : std::vector{backend_.run(*trials[first], Timeout::Short)};
        std::move(part.begin(), part.end(), observed.begin() + static_cast<std::ptrdiff_t>(first));
    });
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const std::optional<Symptom> symptom = symptom_in(*trials[index], observed[index]);
        if (symptom && !symptom->is_costly() && *symptom != symptom_)
            other_failures_.push_back(*trials[index]);
        verdicts_.add(key_of(*group[index]), symptom, behaviour_hash(observed[index]));
    }
}

bool InterestingnessTest::all_build(Group group) {
    if (!backend_.batch_runner().builds(trials_of(group))) return false;

    for (const ShrinkCandidate* candidate : group) verdicts_.add(key_of(*candidate), std::nullopt);
    return true;
}

/// One candidate that does not build fails its whole batch, so this bisects the group. It stops at
/// the first interesting candidate.
void InterestingnessTest::find_first_unbuildable(Group group) {
    while (!group.empty() && (group.size() <= 2 || !all_build(group))) {
        Group suspects = group;
        while (suspects.size() > 2) {
            const Group half = suspects.first(suspects.size() / 2);
            suspects = all_build(half) ? suspects.subspan(half.size()) : half;
        }
        run_each(suspects.first(1));
        if (cached_verdict(*suspects.front()) == VerdictCache::Verdict::Interesting) return;
        if (suspects.size() > 1) run_each(suspects.last(1));
        if (cached_verdict(*suspects.back()) == VerdictCache::Verdict::Interesting) return;
        group = {suspects.end(), group.end()};
    }
}

std::vector<ShrinkCandidate> InterestingnessTest::interesting_among(
    std::vector<ShrinkCandidate> pool) {
    std::erase_if(pool, [&](const ShrinkCandidate& candidate) {
        return backend_.excuse(candidate.trial).has_value();
    });
    std::stable_sort(pool.begin(), pool.end(),
                     [](const ShrinkCandidate& left, const ShrinkCandidate& right) {
                         return left.complexity < right.complexity;
                     });
    std::vector<const ShrinkCandidate*> unknown;
    for (const ShrinkCandidate& candidate : pool) {
        // No later candidate is simpler than one already known to fail, so it is worth no call.
        if (!batch_judges_each() && cached_verdict(candidate) == VerdictCache::Verdict::Interesting)
            break;
        if (cached_verdict(candidate) == VerdictCache::Verdict::Unknown)
            unknown.push_back(&candidate);
    }
    if (batches_ && !batch_judges_each()) {
        find_first_unbuildable(unknown);
    } else {
        run_each(unknown);
    }
    std::erase_if(pool, [&](const ShrinkCandidate& candidate) {
        return cached_verdict(candidate) != VerdictCache::Verdict::Interesting;
    });
    return pool;
}

}  // namespace pmc::harness
