// Reducers run until none helps. A call of the compiler is what costs, so large gains are tried
// before small ones, candidates from several reducers share a batch, and the sites that worked one
// by one are then tried together.

#include "harness/reduce/shrink.hpp"

#include <numeric>
#include <unordered_set>

#include "harness/check/examine.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// The first reducers delete. While a program is large, they get finer parts than the others.
constexpr std::size_t deleting_reducers = 3;
constexpr std::size_t most_unions = 8;

/// Ever larger unions of the failing candidates that share the best one's reducer.
std::vector<Candidate> unions_of(const std::vector<Candidate>& failing, const Candidates& source) {
    std::vector<Candidate> unions;
    for (const Candidate& next : std::span(failing).subspan(1)) {
        const Candidate& so_far = unions.empty() ? failing.front() : unions.back();
        if (next.reducer != so_far.reducer) continue;
        std::vector<std::size_t> sites = so_far.sites;
        sites.insert(sites.end(), next.sites.begin(), next.sites.end());
        auto joined = source.exactly(next.reducer, std::move(sites));
        if (joined && joined->complexity < so_far.complexity) unions.push_back(std::move(*joined));
    }
    std::vector<Candidate> spread;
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
          confirmed_(std::move(failure)) {}

    Shrunk run() {
        bool complete = false;
        try {
            interestingness_.emplace(
                confirmed_, backend_,
                options_.verdicts != nullptr ? *options_.verdicts : own_verdicts_, options_.jobs,
                options_.lines_in_a_call);
            if (symptom_.kind == Symptom::Class::Build) put_to_sleep();
            complete = descend();
            if (!confirm_last_step()) {
                // A batch or a short timeout misled. Go on from the last step that was real.
                interestingness_->stop_batching();
                confirm_each_ = true;
                complete = descend();
            }
        } catch (const Interrupted&) {
            complete = false;
        }
        return {std::move(confirmed_),
                interestingness_ ? interestingness_->neighbours() : std::vector<Neighbour>(),
                complete};
    }

  private:
    /// A build fails whether or not the code runs, and dormant code can lose any part.
    void put_to_sleep() {
        constexpr std::size_t worthwhile_lines = 8;
        Trial asleep{current_.program->lines() < worthwhile_lines ? nullptr
                                                                  : current_.program->dormant()};
        if (!asleep.program) return;
        asleep.expected = asleep.program->evaluate({.invocation = current_.expected.invocation});
        if (asleep.expected.is_defined() &&
            symptom_in(asleep, attempt(asleep, backend_).observed) == symptom_) {
            current_ = std::move(asleep);
        }
    }

    /// Whether it may fail for a reason that the current program does not have.
    [[nodiscard]] bool slips(const Candidate& candidate) const {
        if (options_.admits && !options_.admits(candidate.trial)) return true;
        if (forbidden_.empty()) return false;
        const Features features = candidate.trial.program->features();
        return std::any_of(forbidden_.begin(), forbidden_.end(),
                           [&](const std::string& feature) { return features.contains(feature); });
    }

    /// Moves to the simplest failing candidate of the pool, if there is one.
    bool adopt_best(std::vector<Candidate> pool, const Candidates& source) {
        std::vector<Candidate> failing = interestingness_->failing_among(std::move(pool));
        if (failing.empty()) return false;
        std::vector<Candidate> joined = interestingness_->failing_among(unions_of(failing, source));
        std::move(failing.begin(), failing.end(), std::back_inserter(joined));
        for (Candidate& candidate : joined) {
            if (confirm_each_ && !confirm(candidate.trial)) continue;
            current_ = steps_.emplace_back(std::move(candidate.trial));
            reducer_ = candidate.reducer;
            return true;
        }
        return false;
    }

    /// How finely one round divides the sites, and what a candidate must gain to be worth a try.
    struct Grain {
        std::size_t parts = 0;
        std::size_t least_gain = 0;
    };

    /// All the sites at once, then each part from the last.
    static std::vector<std::vector<std::size_t>> divide(std::size_t site_count, std::size_t parts) {
        parts = std::min(parts, site_count);
        std::vector<std::vector<std::size_t>> divided;
        const auto add = [&](std::size_t first, std::size_t end) {
            std::vector<std::size_t>& sites = divided.emplace_back(end - first);
            std::iota(sites.begin(), sites.end(), first);
        };
        if (parts > 1) add(0, site_count);
        for (std::size_t part = parts; part-- > 0;)
            add(site_count * part / parts, site_count * (part + 1) / parts);
        return divided;
    }

    /// Goes through the reducers until a candidate is adopted.
    bool round(Grain grain) {
        const Trial parent = current_;
        const Candidates source(parent);
        const std::size_t bulk = parent.program->complexity().bulk;
        const std::size_t width = interestingness_->width(parent.program->lines());
        const std::size_t reducers = parent.program->reducer_count();
        const bool finest = grain.least_gain == 0;
        std::vector<Candidate> pool;
        std::unordered_set<std::uint64_t> offered;
        for (std::size_t turn = 0, first = finest ? reducer_ : 0; turn < reducers; ++turn) {
            const std::size_t reducer = (first + turn) % reducers;
            const std::size_t parts =
                finest || reducer < deleting_reducers ? grain.parts : grain.parts / 4;
            if (parts == 0) continue;
            for (const auto& sites : divide(source.site_count(reducer), parts)) {
                if (Clock::now() >= options_.deadline) return false;
                auto made = source.most_of(reducer, sites);
                if (!made || made->complexity.bulk + grain.least_gain > bulk) continue;
                if (!offered.insert(made->hash).second || interestingness_->is_ruled_out(*made) ||
                    slips(*made))
                    continue;
                pool.push_back(std::move(*made));
                if (pool.size() >= width && adopt_best(std::exchange(pool, {}), source))
                    return true;
            }
        }
        return adopt_best(std::move(pool), source);
    }

    /// False if time ran out.
    bool descend() {
        for (std::size_t refinement = 1; Clock::now() < options_.deadline;) {
            const Program& program = *current_.program;
            forbidden_ = options_.forbidden;
            if (!forbidden_.empty()) {
                for (const std::string& feature : program.features()) forbidden_.erase(feature);
            }
            const std::size_t width = interestingness_->width(program.lines());
            const std::size_t parts =
                refinement *
                (interestingness_->tells_of_each() ? width : std::max<std::size_t>(width / 8, 2));
            const std::size_t least_gain = program.complexity().bulk / (3 * parts);
            if (round({least_gain == 0 ? SIZE_MAX : parts, least_gain})) {
                if (least_gain > 0) refinement = std::max<std::size_t>(refinement / 2, 1);
            } else if (least_gain == 0) {
                return Clock::now() < options_.deadline;
            } else {
                refinement *= 2;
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
    bool confirm_last_step() {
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
    VerdictCache own_verdicts_;
    Symptom symptom_;
    std::optional<InterestingnessTest> interestingness_;
    bool confirm_each_ = false;
    Trial current_;
    Features forbidden_;
    /// The last one that helped.
    std::size_t reducer_ = 0;
    std::vector<Trial> steps_;
    Failure confirmed_;
};

}  // namespace

Shrunk shrink(Failure failure, const Backend& backend, const ShrinkOptions& options) {
    return Shrinker(std::move(failure), backend, options).run();
}

}  // namespace pmc::harness
