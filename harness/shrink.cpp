// Reducers run in turn until none helps. A call of the compiler is what costs, so candidates from
// several reducers share a batch, and the sites that worked one by one are then tried together.

#include "harness/shrink.hpp"

#include <deque>
#include <numeric>
#include <unordered_set>

#include "harness/candidates.hpp"
#include "harness/compare.hpp"
#include "harness/examine.hpp"
#include "support/error.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

/// About as much as a course compiler reads in the time that it takes to start.
constexpr std::size_t lines_in_a_call = 800;
/// What observing adds to each program of a batch.
constexpr std::size_t observing_lines = 3;
constexpr std::size_t most_neighbours = 24;
constexpr std::size_t most_verdicts = 100'000;

class Shrinker {
  public:
    Shrinker(Failure failure, const Backend& backend, const ShrinkOptions& options)
        : backend_(backend),
          options_(options),
          verdicts_(options.verdicts != nullptr ? *options.verdicts : own_verdicts_),
          symptom_(symptom_of(failure)),
          current_(failure.trial),
          confirmed_(std::move(failure)) {}

    Shrunk run() {
        bool complete = false;
        try {
            method_ = shows_in_a_batch() ? Method::Batches : Method::ByHand;
            complete = descend();
            if (!confirm()) {
                // A batch or a short timeout misled. Go on from the last step that was real.
                method_ = Method::Confirmed;
                complete = descend();
            }
        } catch (const Interrupted&) {
            complete = false;
        }
        return {std::move(confirmed_), {neighbours_.begin(), neighbours_.end()}, complete};
    }

  private:
    enum class Method : std::uint8_t { Batches, ByHand, Confirmed };

    [[nodiscard]] std::optional<Symptom> symptom_in(const Trial& trial,
                                                    const Observation& observed) const {
        const auto mismatch = compare(trial.expected, observed);
        if (!mismatch) return std::nullopt;
        return symptom_of(*trial.program, observed, mismatch->kind);
    }

    [[nodiscard]] bool shows_in_a_batch() const {
        if (backend_.pace().batch_lines == 0) return false;
        const Trial* const alone = &current_;
        return symptom_in(current_, backend_.observe({&alone, 1}, Scrutiny::Result).front()) ==
               symptom_;
    }

    /// Whether a failing candidate costs much more than a passing one: it takes its whole batch
    /// with it, or runs until it is stopped.
    [[nodiscard]] bool failing_is_dear() const {
        return symptom_.kind == Symptom::Class::Build || symptom_.kind == Symptom::Class::Timeout;
    }

    /// How many candidates to try at once.
    [[nodiscard]] std::size_t width() const {
        if (method_ != Method::Batches) return options_.jobs;
        const std::size_t fitting =
            std::max<std::size_t>(lines_in_a_call / (lines_ + observing_lines), 4);
        const std::size_t cautious = std::max<std::size_t>(misses_ / 2, 1);
        return options_.jobs * (failing_is_dear() ? std::min(fitting, cautious) : fitting);
    }

    std::vector<Observation> observe(const std::vector<const Trial*>& trials) const {
        std::vector<Observation> observed(trials.size());
        if (method_ != Method::Batches) {
            for_each_in_parallel(trials.size(), options_.jobs, [&](std::size_t index) {
                observed[index] = backend_.run(*trials[index], Patience::Short);
            });
            return observed;
        }
        const std::size_t calls = std::min(options_.jobs, trials.size());
        for_each_in_parallel(calls, calls, [&](std::size_t call) {
            const std::size_t first = trials.size() * call / calls;
            const std::size_t count = trials.size() * (call + 1) / calls - first;
            auto part = backend_.observe(std::span(trials).subspan(first, count), Scrutiny::Result);
            std::move(part.begin(), part.end(),
                      observed.begin() + static_cast<std::ptrdiff_t>(first));
        });
        return observed;
    }

    /// A batch renames a program, so its verdict may differ from the one by hand.
    [[nodiscard]] std::uint64_t key_of(const Candidate& candidate) const {
        return candidate.hash + (method_ == Method::Batches ? 0 : 1);
    }

    /// Keeps the candidates that still fail, the simplest first.
    std::vector<Candidate> failing_among(std::vector<Candidate> pool) {
        std::vector<const Candidate*> unknown;
        std::vector<const Trial*> trials;
        for (const Candidate& candidate : pool) {
            if (verdicts_.find(key_of(candidate))) continue;
            unknown.push_back(&candidate);
            trials.push_back(&candidate.trial);
        }
        std::vector<Observation> observed = observe(trials);
        for (std::size_t index = 0; index < unknown.size(); ++index) {
            verdicts_.add(key_of(*unknown[index]), symptom_in(*trials[index], observed[index]));
            neighbours_.push_back({*trials[index], std::move(observed[index])});
            if (neighbours_.size() > most_neighbours) neighbours_.pop_front();
        }
        const std::size_t tried = pool.size();
        std::erase_if(pool, [&](const Candidate& candidate) {
            return verdicts_.find(key_of(candidate)).value_or(std::nullopt) != symptom_ ||
                   slips(candidate);
        });
        misses_ = pool.empty() ? misses_ + tried : 0;
        std::stable_sort(pool.begin(), pool.end(),
                         [](const Candidate& left, const Candidate& right) {
                             return left.complexity < right.complexity;
                         });
        return pool;
    }

    /// Whether it may fail for a reason that the current program does not have.
    [[nodiscard]] bool slips(const Candidate& candidate) const {
        if (options_.forbidden.empty()) return false;
        const Traits before = current_.program->traits();
        const Traits after = candidate.trial.program->traits();
        return std::any_of(options_.forbidden.begin(), options_.forbidden.end(),
                           [&](const std::string& trait) {
                               return after.contains(trait) && !before.contains(trait);
                           });
    }

    /// Ever larger unions of the failing candidates that share the best one's reducer.
    static std::vector<Candidate> unions_of(const std::vector<Candidate>& failing,
                                            const Candidates& source) {
        constexpr std::size_t most_unions = 6;
        std::vector<Candidate> unions;
        for (const Candidate& next : std::span(failing).subspan(1)) {
            const Candidate& so_far = unions.empty() ? failing.front() : unions.back();
            if (next.reducer != so_far.reducer) continue;
            std::vector<std::size_t> sites = so_far.sites;
            sites.insert(sites.end(), next.sites.begin(), next.sites.end());
            auto joined = source.exactly(next.reducer, std::move(sites));
            if (joined && joined->complexity < so_far.complexity)
                unions.push_back(std::move(*joined));
        }
        std::vector<Candidate> spread;
        const std::size_t stride = unions.size() / most_unions + 1;
        for (std::size_t left = unions.size(); left > 0; left -= std::min(stride, left)) {
            spread.push_back(std::move(unions[left - 1]));
        }
        return spread;
    }

    /// Moves to the simplest failing candidate of the pool, if there is one, and names its reducer.
    std::optional<std::size_t> adopt_best(std::vector<Candidate> pool, const Candidates& source) {
        std::vector<Candidate> failing = failing_among(std::move(pool));
        if (failing.empty()) return std::nullopt;
        if (!failing_is_dear()) {
            std::vector<Candidate> joined = failing_among(unions_of(failing, source));
            std::move(failing.begin(), failing.end(), std::back_inserter(joined));
            failing = std::move(joined);
        }
        for (Candidate& candidate : failing) {
            if (method_ == Method::Confirmed && !confirm(candidate.trial)) continue;
            steps_.push_back(candidate.trial);
            current_ = std::move(candidate.trial);
            return candidate.reducer;
        }
        return std::nullopt;
    }

    /// Offers each reducer's sites in `parts` parts, from reducer `first` round, until one helps.
    /// `finest` is cleared if some part held several sites.
    std::optional<std::size_t> step(std::size_t first, std::size_t parts, bool& finest) {
        const Trial parent = current_;
        const Candidates source(parent);
        const std::size_t reducers = parent.program->reducer_count();
        std::vector<Candidate> pool;
        std::unordered_set<std::uint64_t> offered;
        for (std::size_t turn = 0; turn < reducers; ++turn) {
            const std::size_t reducer = (first + turn) % reducers;
            std::vector<std::size_t> sites(source.site_count(reducer));
            std::iota(sites.begin(), sites.end(), 0);
            const std::size_t count = std::min(parts, sites.size());
            finest = finest && count == sites.size();
            // First all the sites at once, then each part from the last.
            for (std::size_t part = count + (count > 1 ? 1 : 0);
                 part-- > 0 && Clock::now() < options_.deadline;) {
                const auto edge = [&](std::size_t index) {
                    return sites.begin() +
                           static_cast<std::ptrdiff_t>(sites.size() * index / count);
                };
                auto made = part == count ? source.most_of(reducer, sites)
                                          : source.most_of(reducer, {edge(part), edge(part + 1)});
                if (!made || !offered.insert(made->hash).second) continue;
                const auto known = verdicts_.find(key_of(*made));
                if (known && *known != symptom_) continue;
                pool.push_back(std::move(*made));
                if (pool.size() < width()) continue;
                if (const auto used = adopt_best(std::exchange(pool, {}), source)) return used;
            }
        }
        return adopt_best(std::move(pool), source);
    }

    /// False if time ran out.
    bool descend() {
        std::size_t reducer = 0;
        std::size_t refinement = 1;
        while (Clock::now() < options_.deadline) {
            lines_ = current_.program->lines();
            const bool in_bulk = method_ == Method::Batches && !failing_is_dear();
            bool finest = true;
            if (const auto used = step(reducer, refinement * (in_bulk ? width() : 3), finest)) {
                reducer = *used;
            } else if (finest) {
                return Clock::now() < options_.deadline;
            } else {
                refinement *= 4;
                reducer = 0;
            }
        }
        return false;
    }

    bool confirm(const Trial& trial) {
        Attempt made = attempt(trial, backend_);
        if (symptom_in(trial, made.observed) != symptom_) return false;
        confirmed_ = {trial, std::move(made.observed), *made.mismatch};
        return true;
    }

    /// Runs the result by hand. If it passes there, goes back to a late step that fails.
    bool confirm() {
        if (steps_.empty() || confirm(current_)) return true;
        for (std::size_t real = 0, unreal = steps_.size() - 1; real < unreal;) {
            const std::size_t middle = (real + unreal) / 2;
            if (confirm(steps_[middle])) {
                real = middle + 1;
            } else {
                unreal = middle;
            }
        }
        current_ = confirmed_.trial;
        return false;
    }

    const Backend& backend_;
    const ShrinkOptions& options_;
    Verdicts own_verdicts_;
    Verdicts& verdicts_;
    Symptom symptom_;
    Method method_ = Method::ByHand;
    Trial current_;
    std::size_t lines_ = 0;
    /// Candidates that have passed since one last failed.
    std::size_t misses_ = 0;
    std::vector<Trial> steps_;
    Failure confirmed_;
    std::deque<Shrunk::Neighbour> neighbours_;
};

}  // namespace

std::optional<std::optional<Symptom>> Verdicts::find(std::uint64_t hash) const {
    const std::lock_guard lock(mutex_);
    const auto found = verdicts_.find(hash);
    if (found == verdicts_.end()) return std::nullopt;
    return std::make_optional(found->second);
}

void Verdicts::add(std::uint64_t hash, std::optional<Symptom> symptom) {
    const std::lock_guard lock(mutex_);
    if (verdicts_.size() >= most_verdicts) verdicts_.clear();
    verdicts_[hash] = std::move(symptom);
}

Shrunk shrink(Failure failure, const Backend& backend, const ShrinkOptions& options) {
    return Shrinker(std::move(failure), backend, options).run();
}

}  // namespace pmc::harness
