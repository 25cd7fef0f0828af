// The work behind `pmc diff` and `pmc shrink`. `triage` evaluates a program and examines it on each
// backend. After a mismatch it asks the referee, and evaluates the program again with provenance,
// so that the report can point at the statement responsible. `shrink_arm` then alternates between
// shrinking the inputs and shrinking the program.

#include "harness/triage/triage.hpp"

#include <algorithm>

#include "harness/findings/confirm_lookalike.hpp"
#include "harness/findings/explain.hpp"
#include "harness/reduce/proxy_reduction.hpp"
#include "harness/reduce/shrink.hpp"
#include "harness/triage/shrink_inputs.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

std::string command_for(const Backend& backend, const std::string& file, const Trial& trial) {
    if (trial.expected.invocation.is_empty()) return backend.command_by_hand(file, trial);
    // The case's header holds the arguments, input and files, and `pmc diff` passes them on.
    return "pmc diff --backend " + shell_word(backend.name()) + " " + shell_word(file);
}

}  // namespace

Triage::Verdict Triage::verdict() const {
    if (std::any_of(arms.begin(), arms.end(), [](const Arm& arm) { return arm.is_blamed(); }))
        return Verdict::Mismatch;
    const auto is_open = [](const Arm& arm) {
        return arm.examined.excuse || arm.examined.mismatch;
    };
    if (!trial.expected.has_verdict() || std::any_of(arms.begin(), arms.end(), is_open))
        return Verdict::NoVerdict;
    return Verdict::Agree;
}

Triage triage(const Language& language, std::string file, ProgramPtr program,
              const RunOptions& options, std::span<const Backend* const> backends) {
    Triage result{std::move(file), {program, program->evaluate(options)}};
    if (!result.trial.expected.is_comparable()) return result;
    for (const Backend* backend : backends) {
        Triage::Arm& arm = result.arms.emplace_back(
            Triage::Arm{backend, &language, examine(result.trial, *backend)});
        if (!arm.examined.witness) continue;
        arm.vote = ask_referee(*language.backends, *backend, arm.examined.witness->trial);
        if (result.trial.expected.provenance) continue;
        const RunOptions again{.invocation = result.trial.expected.invocation,
                               .fuel = options.fuel,
                               .record_provenance = true};
        result.trial.expected.provenance = program->evaluate(again).provenance;
    }
    return result;
}

void shrink_arm(Triage::Arm& arm, std::size_t jobs, const std::string& file) {
    const Language& language = *arm.dialect;
    const Backend& backend = *arm.backend;
    Failure witness = *arm.examined.witness;
    // Shrink both in turn: less input means fewer loop iterations, and less code needs less input.
    shrink_inputs(witness, backend);
    witness = reduce_by_proxy(*language.backends, std::move(witness), backend, {.jobs = jobs});
    ShrinkResult shrunk = shrink(std::move(witness), backend, {.jobs = jobs});
    while (shrunk.complete && shrink_inputs(shrunk.failure, backend) &&
           !shrunk.failure.trial.expected.invocation.is_empty()) {
        shrunk = shrink(std::move(shrunk.failure), backend, {.jobs = jobs});
    }
    Finding finding = finding_of(
        shrunk.failure, case_of(language, backend, shrunk.failure, arm.examined.mismatch->kind));
    const ShrinkOptions options{.jobs = jobs};
    const Generalisation general = generalise(language, backend, shrunk, options);
    add_pattern(finding, language, shrunk.failure, general);
    add_lookalike(finding, find_lookalike(language, backend, shrunk.failure, general, options));
    arm.shrunk = std::move(finding.stored);
    arm.shrunk->command = command_for(backend, file, shrunk.failure.trial);
    arm.twin = std::move(finding.twin);
}

}  // namespace pmc::harness
