// Many faults go wrong alike on one small program, above all when it crashes. So a fault is named
// only if it passes three tests:
//
// 1. It does what the compiler did on the shrunk program.
// 2. It does the same as the compiler on nearly all the variants, whether they pass or fail.
// 3. The compiler fails the fault's own witnesses too, and in the same way. These are other
//    programs that the fault gets wrong.

#include "harness/findings/confirm_lookalike.hpp"

#include <algorithm>

#include "harness/check/compare.hpp"
#include "harness/check/lookalike.hpp"
#include "support/deep_stack.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

constexpr double least_likeness = 0.95;
constexpr std::size_t fewest_witnesses = 2;

/// Whether the run ended with a result, and not with a crash, a timeout or a failed build.
bool has_result(const Observation& observed) {
    return std::holds_alternative<Finished>(observed.ending) ||
           std::holds_alternative<Thrown>(observed.ending);
}

/// The share of the variants on which the fault does what the compiler did. The very same wrong
/// result is strong evidence, so if the failure has one, a minority of the compiler's failures may
/// be left to its other bugs.
double likeness(const Backend& fault, const Failure& failure,
                const std::vector<Variant>& variants) {
    std::vector<const Variant*> compared;
    std::vector<const Trial*> trials;
    for (const Variant& variant : variants) {
        if (variant.has_other_trigger || variant.result == Variant::Result::Unrelated) continue;
        compared.push_back(&variant);
        trials.push_back(&variant.trial);
    }
    const std::vector<Observation> observed = observe_variants(fault, trials);
    double alike = 0;
    double explained = 0;
    double unexplained = 0;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        const bool fault_passes = !compare(trials[index]->expected, observed[index]);
        if (compared[index]->result == Variant::Result::Passes) {
            alike += fault_passes ? 1 : 0;
        } else if (behave_alike(observed[index], compared[index]->observed)) {
            ++explained;
        } else if (fault_passes) {
            ++unexplained;
        }
    }
    const bool excuses = has_result(failure.observed) && unexplained < explained;
    const double counted = static_cast<double>(trials.size()) - (excuses ? unexplained : 0);
    return trials.empty() ? 1 : (alike + explained) / counted;
}

struct Witness {
    Trial trial;
    Observation imitation;
};

/// Looks through the small programs and then some random ones. Each round takes programs from all
/// over the list, so that the witnesses differ from one another.
std::vector<Witness> witnesses_of(const Language& language, const Backend& fault,
                                  const Backend& backend, const Failure& failure,
                                  const ShrinkOptions& options) {
    constexpr std::uint64_t rounds = 7;
    constexpr std::uint64_t random_programs = 42;
    constexpr int random_size = 30;
    const std::size_t enough =
        backend.capabilities().batch_lines > 0 && has_result(failure.observed) ? 8 : 4;
    const std::uint64_t small = language.small_program_count();
    const Features own = failure.trial.program->features();
    std::vector<Witness> witnesses;
    for (std::uint64_t round = 0; round < 2 * rounds && witnesses.size() < enough; ++round) {
        const bool is_small = round < rounds;
        if (Clock::now() >= options.deadline) return {};
        if (round == rounds && witnesses.size() > fewest_witnesses) break;
        std::vector<Trial> trials;
        for (std::uint64_t number = round % rounds; number < (is_small ? small : random_programs);
             number += rounds) {
            // Odd numbers are probes, which take long to list.
            Trial trial{
                language.generate(is_small ? Recipe{.number = number, .size = Recipe::smallest_size}
                                           : Recipe{.number = 2 * number, .size = random_size})};
            trial.expected = trial.program->evaluate({.strict = true});
            if (trial.expected.has_verdict()) trials.push_back(std::move(trial));
        }
        std::vector<const Trial*> batch;
        batch.reserve(trials.size());
        for (const Trial& trial : trials) batch.push_back(&trial);
        std::vector<Observation> observed = observe_variants(fault, batch);
        for (std::size_t index = 0; index < trials.size() && witnesses.size() < enough; ++index) {
            const Program& program = *trials[index].program;
            if (compare(trials[index].expected, observed[index]) &&
                !backend.excuse(trials[index]) && program.text() != failure.trial.program->text() &&
                options.known.gain(own, program.features()) == KnownTriggers::Gain::None)
                witnesses.push_back({trials[index], std::move(observed[index])});
        }
    }
    return witnesses;
}

/// A wrong result may hold an address or stale memory, so a few witnesses may differ in how they
/// fail. None may pass.
bool fails_them_alike(const Backend& backend, const std::vector<Witness>& witnesses) {
    if (witnesses.size() < fewest_witnesses) return false;
    std::vector<const Trial*> trials;
    trials.reserve(witnesses.size());
    for (const Witness& witness : witnesses) trials.push_back(&witness.trial);
    std::vector<Observation> observed = observe_variants(backend, trials);
    std::size_t alike = 0;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        // A batch renames things, which may hide the bug.
        if (!compare(trials[index]->expected, observed[index]))
            observed[index] = backend.run(*trials[index], Timeout::Short);
        if (!compare(trials[index]->expected, observed[index])) return false;
        if (behave_alike(observed[index], witnesses[index].imitation)) ++alike;
    }
    return 8 * alike >= 7 * witnesses.size();
}

std::optional<FaultInfo> best_lookalike(const Language& language, const Backend& backend,
                                        const Failure& failure, const Generalisation& general,
                                        const ShrinkOptions& options) {
    LookalikeSearch search(*language.backends, failure.trial, [&](const Observation& imitation) {
        return behave_alike(imitation, failure.observed);
    });
    std::vector<std::pair<double, Lookalike>> candidates;
    while (std::optional<Lookalike> lookalike = search.next(options.deadline)) {
        const double share = likeness(*lookalike->backend, failure, general.variants);
        if (share >= least_likeness) candidates.emplace_back(share, std::move(*lookalike));
    }
    std::ranges::stable_sort(candidates, std::greater(),
                             [](const auto& each) { return each.first; });
    for (const auto& [share, lookalike] : candidates) {
        if (fails_them_alike(backend,
                             witnesses_of(language, *lookalike.backend, backend, failure, options)))
            return lookalike.fault;
    }
    return std::nullopt;
}

}  // namespace

std::optional<FaultInfo> find_lookalike(const Language& language, const Backend& backend,
                                        const Failure& failure, const Generalisation& general,
                                        const ShrinkOptions& options) {
    std::optional<FaultInfo> found;
    if (!general.complete) return found;
    try {
        on_deep_stack(
            [&] { found = best_lookalike(language, backend, failure, general, options); });
    } catch (const Interrupted&) {
        // Store the finding even without a look-alike.
    }
    return found;
}

}  // namespace pmc::harness
