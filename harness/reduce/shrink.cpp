// The campaign's shrinker: delta debugging over the sites of a language's reducers.
//
// Three parts work together. ShrinkCandidates (core/shrink_candidates.hpp) lists the valid, simpler
// variants of a program. InterestingnessTest asks the compiler which of them still fail in the same
// way. This file is the search, and is best read from `Shrinker::run` downward through its calls:
//
//   reduce_to_fixpoint  chooses the granularity. It divides the sites more finely after a list that
//                       gave nothing, more coarsely after a success, and stops when no single site
//                       can be rewritten.
//   try_candidates      gathers candidates from one list into a pool that fills a batch.
//   adopt_best          tests the pool, tries the rewrites that worked separately all together, and
//                       moves to the simplest program that still fails.
//
// Calls of the compiler are the main cost, which is why large gains are tried before small ones and
// candidates from several reducers share a batch. A verdict from a batch or under a short timeout
// can be wrong, so `confirm_last_step` runs the result alone. If the result passes there, the
// search goes back to a step that does fail, and continues with every step confirmed.

#include "harness/reduce/shrink.hpp"

#include <map>

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

constexpr std::size_t most_unions = 8;

/// Combines the sites of the failing candidates that share the best candidate's reducer, adding one
/// candidate at a time. Gives an evenly spaced sample of these unions, with the largest first.
std::vector<ShrinkCandidate> unions_of(const std::vector<ShrinkCandidate>& failing,
                                       const ShrinkCandidates& source) {
    std::vector<ShrinkCandidate> unions;
    for (const ShrinkCandidate& next : std::span(failing).subspan(1)) {
        const ShrinkCandidate& so_far = unions.empty() ? failing.front() : unions.back();
        if (next.reducer != so_far.reducer) continue;
        std::vector<std::size_t> sites = so_far.sites;
        sites.insert(sites.end(), next.sites.begin(), next.sites.end());
        auto joined = source.rewrite(next.reducer, std::move(sites));
        if (joined && joined->complexity < so_far.complexity) unions.push_back(std::move(*joined));
    }
    std::vector<ShrinkCandidate> spread;
    const std::size_t stride = unions.size() / most_unions + 1;
    for (std::size_t left = unions.size(); left > 0; left -= std::min(stride, left)) {
        spread.push_back(std::move(unions[left - 1]));
    }
    return spread;
}

class Shrinker {
  public:
    Shrinker(Failure failure, const Backend& backend, const ShrinkOptions& options)
        : backend_(backend),
          options_(options),
          symptom_(symptom_of(failure)),
          current_(failure.trial),
          behaviour_(behaviour_hash(failure.observed)),
          confirmed_(std::move(failure)) {}

    ShrinkResult run() {
        bool complete = false;
        try {
            interestingness_.emplace(
                confirmed_, backend_,
                options_.verdicts != nullptr ? *options_.verdicts : own_verdicts_, options_.jobs,
                options_.batch_lines);
            if (symptom_.kind == Symptom::Class::Build) try_as_dead_code();
            complete = reduce_to_fixpoint();
            if (complete && !successor_ && symptom_.kind != Symptom::Class::Build) change_symptom();
            if (successor_) return shrink(std::move(*successor_), backend_, options_);
            if (!confirm_last_step()) {
                // A batch or a short timeout gave a wrong verdict. Go on from a confirmed step.
                interestingness_->stop_batching();
                confirm_each_ = true;
                complete = reduce_to_fixpoint();
            }
        } catch (const Interrupted&) {
            complete = false;
        }
        return {std::move(confirmed_), complete, interestingness_ && interestingness_->batches()};
    }

  private:
    /// A build fails whether or not the code runs, and any part of dead code can be deleted without
    /// making the program undefined. So this makes all the code dead, if the build then still
    /// fails.
    void try_as_dead_code() {
        constexpr std::size_t worthwhile_lines = 8;
        Trial dead{current_.program->lines() < worthwhile_lines ? nullptr
                                                                : current_.program->as_dead_code()};
        if (!dead.program) return;
        dead.expected = dead.program->evaluate({.invocation = current_.expected.invocation});
        if (dead.expected.is_defined() &&
            symptom_in(dead, attempt(dead, backend_).observed) == symptom_) {
            current_ = std::move(dead);
        }
    }

    /// A candidate that gains a costly trigger would break or delay its batch.
    [[nodiscard]] bool is_admissible(const ShrinkCandidate& candidate) const {
        if (options_.filter && !options_.filter(candidate.trial)) return false;
        if (options_.known.costly.empty()) return true;
        return options_.known.gain(features_, candidate.trial.program->features()) !=
               KnownTriggers::Gain::Costly;
    }

    /// Whether the program is smaller than the current one, and has the same right result.
    [[nodiscard]] bool means_the_same(const Trial& trial) const {
        return trial.program->complexity().size < current_.program->complexity().size &&
               behaviour_hash(trial.expected.observation()) ==
                   behaviour_hash(current_.expected.observation());
    }

    /// Whether a program with these features has no construct that the current one lacks.
    [[nodiscard]] bool only_rearranges(const Features& features) const {
        return std::ranges::all_of(features, [&](const std::string& feature) {
            return is_nesting(feature) || features_.contains(feature);
        });
    }

    /// A candidate that gains a known trigger may fail because of that other bug (slippage), so it
    /// is dropped unless it keeps the right result, and either keeps the wrong result too or only
    /// rearranges its constructs. Those with the fewest known triggers come first, since they show
    /// a second bug.
    void steer_away_from_known_bugs(std::vector<ShrinkCandidate>& failing) const {
        if (options_.known.empty()) return;

        std::multimap<std::size_t, ShrinkCandidate> by_triggers;
        for (ShrinkCandidate& candidate : failing) {
            const Features features = candidate.trial.program->features();
            if (options_.known.gain(features_, features) == KnownTriggers::Gain::None ||
                (means_the_same(candidate.trial) &&
                 (interestingness_->behaviour_of(candidate) == behaviour_ ||
                  only_rearranges(features))))
                by_triggers.emplace(options_.known.count_in(features), std::move(candidate));
        }
        failing.clear();
        for (auto& entry : by_triggers) failing.push_back(std::move(entry.second));
    }

    /// Looks for a successor among the candidates that failed with another symptom.
    bool change_symptom() {
        if (confirm_each_ || options_.symptom == ShrinkOptions::RunTimeSymptom::Stays) return false;
        const bool hangs = symptom_.kind == Symptom::Class::Timeout;
        for (Trial& other : interestingness_->take_other_failures()) {
            const Features features = other.program->features();
            const bool may_slip =
                hangs ? options_.known.gain(features_, features) != KnownTriggers::Gain::None
                      : !means_the_same(other) || !only_rearranges(features);
            if (may_slip) continue;
            Observation observed = backend_.run(other, Timeout::Short);
            const std::optional<Mismatch> mismatch = compare(other.expected, observed);
            if (mismatch && !symptom_of(*other.program, observed, mismatch->kind).is_costly())
                successor_ = {std::move(other), std::move(observed), *mismatch};
            break;
        }
        return successor_.has_value();
    }

    /// Moves to the simplest failing candidate of the pool, if there is one.
    bool adopt_best(std::vector<ShrinkCandidate> pool, const ShrinkCandidates& source) {
        std::vector<ShrinkCandidate> failing = interestingness_->interesting_among(std::move(pool));
        if (symptom_.kind == Symptom::Class::Timeout && change_symptom()) return true;
        steer_away_from_known_bugs(failing);
        if (failing.empty()) return false;
        std::vector<ShrinkCandidate> joined = unions_of(failing, source);
        std::erase_if(joined, [&](const ShrinkCandidate& each) { return !is_admissible(each); });
        joined = interestingness_->interesting_among(std::move(joined));
        std::move(failing.begin(), failing.end(), std::back_inserter(joined));
        steer_away_from_known_bugs(joined);
        for (ShrinkCandidate& candidate : joined) {
            if (confirm_each_ && !confirm(candidate.trial)) continue;
            behaviour_ = interestingness_->behaviour_of(candidate).value_or(0);
            current_ = steps_.emplace_back(std::move(candidate.trial));
            last_reducer_ = candidate.reducer;
            interestingness_->take_other_failures();
            return true;
        }
        return false;
    }

    /// Goes through the list until a candidate is adopted. False if none is, or if time runs out.
    bool try_candidates(ShrinkCandidates& candidates, std::size_t pool_size) {
        std::vector<ShrinkCandidate> pool;
        while (candidates.has_next()) {
            if (Clock::now() >= options_.deadline) return false;
            auto made = candidates.try_next();
            if (!made || interestingness_->is_ruled_out(*made) || !is_admissible(*made)) continue;
            pool.push_back(std::move(*made));
            if (pool.size() >= pool_size && adopt_best(std::exchange(pool, {}), candidates))
                return true;
        }
        return adopt_best(std::move(pool), candidates);
    }

    /// Shrinks until no candidate is interesting. False if time ran out first.
    bool reduce_to_fixpoint() {
        for (std::size_t refinement = 1; Clock::now() < options_.deadline && !successor_;) {
            const Program& program = *current_.program;
            features_ = program.features();
            const std::size_t pool_size = interestingness_->pool_size(program.lines());
            // If one call judges a whole pool, many small parts cost no more than a few large ones.
            const std::size_t least_parts = interestingness_->batch_judges_each()
                                                ? pool_size
                                                : std::max<std::size_t>(pool_size / 8, 2);
            ShrinkCandidates candidates(current_, refinement * least_parts, last_reducer_);
            if (try_candidates(candidates, pool_size)) {
                if (!candidates.is_finest()) refinement = std::max<std::size_t>(refinement / 2, 1);
            } else if (candidates.is_finest()) {
                return Clock::now() < options_.deadline;
            } else {
                refinement *= 2;
            }
        }
        return false;
    }

    /// Runs the program alone, and records it as the result if it shows the symptom.
    bool confirm(const Trial& trial) {
        Attempt made = attempt(trial, backend_);
        if (symptom_in(trial, made.observed) != symptom_) return false;
        confirmed_ = {trial, std::move(made.observed), *made.mismatch};
        return true;
    }

    /// Runs the result alone. If it does not fail there, bisects the earlier steps for a late one
    /// that does, goes back to that step, and gives false.
    bool confirm_last_step() {
        if (steps_.empty() || confirm(current_)) return true;
        for (std::size_t failing_end = 0, passing_begin = steps_.size() - 1;
             failing_end < passing_begin;) {
            const std::size_t middle = (failing_end + passing_begin) / 2;
            if (confirm(steps_[middle])) {
                failing_end = middle + 1;
            } else {
                passing_begin = middle;
            }
        }
        current_ = confirmed_.trial;
        return false;
    }

    const Backend& backend_;
    const ShrinkOptions& options_;
    VerdictCache own_verdicts_;
    Symptom symptom_;
    std::optional<InterestingnessTest> interestingness_;
    bool confirm_each_ = false;
    Trial current_;
    /// The `behaviour_hash` of the current program's run, and its features.
    std::uint64_t behaviour_;
    Features features_;
    /// The reducer that made the current program.
    std::size_t last_reducer_ = 0;
    /// Every program that was adopted, in order.
    std::vector<Trial> steps_;
    /// The latest program that has failed when run alone.
    Failure confirmed_;
    /// A failure with another symptom, which is shrunk in place of this one.
    std::optional<Failure> successor_;
};

}  // namespace

ShrinkResult shrink(Failure failure, const Backend& backend, const ShrinkOptions& options) {
    return Shrinker(std::move(failure), backend, options).run();
}

ShrinkResult as_shrunk(Failure failure, const Backend& backend) {
    const bool batches = shows_in_a_batch(failure, backend);
    return {std::move(failure), true, batches};
}

}  // namespace pmc::harness
