// Confirms a failure with a single program. `examine` works in three steps:
//
// 1. `attempt` builds and runs the program unchanged. A mismatch in its output or status makes the
//    program itself the witness.
// 2. A plain run may not show an uncaught exception or the final memory, so the program is run
//    again with observing code. If that does not build, a lower observation level is tried.
// 3. A mismatch in step 2 is not yet held against the compiler. `fails_when_instrumented` turns the
//    program and its observing code into one ordinary program, which the oracle evaluates afresh.
//    That program is the witness if it fails a plain run.
//
// `ask_referee` is separate: callers use it on a witness, to guard against a bug in the oracle.

#include "harness/check/examine.hpp"

#include "harness/check/compare.hpp"

namespace pmc::harness {

Attempt attempt(const Trial& trial, const Backend& backend) {
    Observation observed = backend.run(trial, Timeout::Short);
    if (std::holds_alternative<TimedOut>(observed.ending) && compare(trial.expected, observed)) {
        observed = backend.run(trial, Timeout::Long);
    }
    const auto mismatch = compare(trial.expected, observed);
    return {std::move(observed), mismatch};
}

std::optional<Failure> fails_when_instrumented(Trials trials, const Backend& backend,
                                               ObservationLevel observation_level) {
    Trial exposed{backend.batch_runner().instrumented(trials, observation_level)};
    if (!exposed.program) return std::nullopt;
    exposed.expected =
        exposed.program->evaluate({.invocation = trials.back()->expected.invocation});
    if (!exposed.expected.is_comparable()) return std::nullopt;
    Attempt made = attempt(exposed, backend);
    if (!made.mismatch || made.mismatch->kind == MismatchKind::Build) return std::nullopt;
    return Failure{std::move(exposed), std::move(made.observed), *made.mismatch};
}

Examination examine(const Trial& trial, const Backend& backend) {
    if (auto excuse = backend.excuse(trial)) return {{}, std::nullopt, std::move(excuse)};
    Examination result{attempt(trial, backend)};
    if (result.mismatch) {
        const auto refusable = result.mismatch->kind == MismatchKind::Build
                                   ? trial.program->refusable()
                                   : std::nullopt;
        if (refusable)
            return {{result.observed}, std::nullopt, "a compiler may refuse " + refusable->text};
        result.witness = {trial, result.observed, *result.mismatch};
        return result;
    }
    if (result.observed.flag_observed && !trial.expected.observation().memory) return result;
    const Trial* const alone = &trial;
    for (const ObservationLevel observation_level :
         {ObservationLevel::Memory, ObservationLevel::Result}) {
        Observation observed = backend.batch_runner().observe_one(trial, observation_level);
        const auto mismatch = compare(trial.expected, observed);
        // The program built in the plain run, so only the observing code can have broken the build.
        if (mismatch && mismatch->kind == MismatchKind::Build) continue;
        if (!mismatch) return {{std::move(observed)}};
        if (mismatch->kind != MismatchKind::Memory)
            result.witness =
                fails_when_instrumented({&alone, 1}, backend, ObservationLevel::Result);
        if (!result.witness)
            result.witness =
                fails_when_instrumented({&alone, 1}, backend, ObservationLevel::Memory);
        if (result.witness) return {{std::move(observed), mismatch}, std::move(result.witness)};
        break;
    }
    return result;
}

std::optional<Vote> ask_referee(const BackendFactory& backends, const Backend& accused,
                                const Trial& witness) {
    const auto name = backends.referee(accused);
    if (!name) return std::nullopt;
    const auto referee = backends.make(*name, {});
    if (referee->excuse(witness)) return std::nullopt;
    Attempt made = attempt(witness, *referee);
    if (made.mismatch && std::holds_alternative<BuildFailed>(made.observed.ending))
        return std::nullopt;
    return Vote{*name, std::move(made.observed), !made.mismatch};
}

}  // namespace pmc::harness
