#include "harness/reduce/proxy_reduction.hpp"

#include "harness/check/compare.hpp"
#include "harness/check/examine.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// Each costs a call of the compiler.
constexpr int most_rehearsals = 2;
/// A shorter program is a few calls from its end anyway.
constexpr std::size_t least_rehearsed_lines = 12;

/// Other bugs may spoil the rest of the run, so only its first wrong line counts.
bool goes_wrong_alike(const Failure& failure, const Observation& imitation) {
    if (failure.mismatch.kind != MismatchKind::Stdout)
        return look_alike(failure.observed, imitation);
    const std::string_view expected = failure.trial.expected.observation().output;
    const std::string_view observed = failure.observed.output;
    const auto parting = std::ranges::mismatch(observed, expected).in1 - observed.begin();
    const std::size_t end = observed.find('\n', static_cast<std::size_t>(parting));
    if (end == std::string_view::npos) return imitation.output == observed;
    return imitation.output.starts_with(observed.substr(0, end + 1));
}

/// Without the user's text, so that the project's compiler can run it in memory.
Trial as_printed(const Trial& trial) {
    Sites nowhere({SIZE_MAX});
    ProgramPtr copy = trial.program->reduce(0, nowhere, {});
    if (!copy) return trial;
    Evaluation expected = copy->evaluate({});
    return {std::move(copy), std::move(expected)};
}

}  // namespace

Failure reduce_by_proxy(const Language& language, Failure failure, const Backend& backend,
                        ShrinkOptions options) try {
    const Symptom symptom = symptom_of(failure);
    // Many faults crash or hang alike, so only a wrong result says which one to take.
    if (symptom.kind != Symptom::Class::WrongResult || backend.name().starts_with("native") ||
        failure.trial.program->lines() < least_rehearsed_lines ||
        !failure.trial.expected.invocation.is_empty()) {
        return failure;
    }
    const Trial trial = as_printed(failure.trial);
    const Trial* const alone = &trial;
    if (!trial.expected.is_comparable()) return failure;
    options.verdicts = nullptr;
    int rehearsals = 0;
    for (const FaultInfo& fault : language.faults()) {
        if (rehearsals == most_rehearsals || Clock::now() >= options.deadline) break;
        const auto faulty = language.backend("native+" + fault.name, {});
        Observation imitation = faulty->observe({&alone, 1}, ObservationLevel::Result).front();
        const auto mismatch = compare(trial.expected, imitation);
        if (!mismatch || !goes_wrong_alike(failure, imitation)) continue;
        const Failure imitated{trial, std::move(imitation), *mismatch};
        if (symptom_of(imitated) != symptom) continue;
        ++rehearsals;
        Trial small = shrink(imitated, *faulty, options).failure.trial;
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
