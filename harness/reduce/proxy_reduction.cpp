#include "harness/reduce/proxy_reduction.hpp"

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "harness/check/lookalike.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// Each proxy costs one call of the real compiler.
constexpr int most_proxies = 2;
/// A shorter program shrinks in a few calls anyway.
constexpr std::size_t least_lines = 12;

/// Other bugs may spoil the rest of the run, so only its first wrong line counts.
bool goes_wrong_alike(const Failure& failure, const Observation& imitation) {
    if (failure.mismatch.kind != MismatchKind::Stdout)
        return behave_alike(failure.observed, imitation);
    const std::string_view expected = failure.trial.expected.observation().output;
    const std::string_view observed = failure.observed.output;
    const auto parting = std::ranges::mismatch(observed, expected).in1 - observed.begin();
    const std::size_t end = observed.find('\n', static_cast<std::size_t>(parting));
    if (end == std::string_view::npos) return imitation.output == observed;
    return imitation.output.starts_with(observed.substr(0, end + 1));
}

/// Without the user's text, so that the project's compiler can run it in memory.
Trial as_printed(const Trial& trial) {
    ProgramPtr copy = trial.program->without_source();
    if (!copy) return trial;
    Evaluation expected = copy->evaluate({});
    return {std::move(copy), std::move(expected)};
}

}  // namespace

Failure reduce_by_proxy(const BackendFactory& backends, Failure failure, const Backend& backend,
                        ShrinkOptions options) try {
    const Symptom symptom = symptom_of(failure);
    // Many faults crash or hang alike, so only a wrong result says which one to take.
    if (symptom.kind != Symptom::Class::WrongResult || backend.kind() == BackendKind::Native ||
        failure.trial.program->lines() < least_lines ||
        !failure.trial.expected.invocation.is_empty()) {
        return failure;
    }
    const Trial trial = as_printed(failure.trial);

    if (!trial.expected.is_comparable()) return failure;
    options.verdicts = nullptr;
    const auto as_failure = [&](const Observation& imitation) -> std::optional<Failure> {
        const auto mismatch = compare(trial.expected, imitation);
        return mismatch ? std::optional(Failure{trial, imitation, *mismatch}) : std::nullopt;
    };
    LookalikeSearch search(backends, trial, [&](const Observation& imitation) {
        const std::optional<Failure> imitated = as_failure(imitation);
        return imitated && goes_wrong_alike(failure, imitation) && symptom_of(*imitated) == symptom;
    });
    for (int proxies = 0; proxies < most_proxies; ++proxies) {
        const std::optional<Lookalike> proxy = search.next(options.deadline);
        if (!proxy) break;
        Trial small = shrink(*as_failure(proxy->observed), *proxy->backend, options).failure.trial;
        if (backend.excuse(small)) continue;
        Attempt made = attempt(small, backend);
        if (symptom_in(small, made.observed) == symptom)
            return {std::move(small), std::move(made.observed), *made.mismatch};
    }
    return failure;
} catch (const Interrupted&) {
    return failure;
}

}  // namespace pmc::harness
