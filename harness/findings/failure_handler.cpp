// Turns a suspected failure into a stored finding. The campaign first calls `count_if_duplicate`,
// which is cheap. Otherwise `confirm_and_record` reruns the program alone to get a witness, and
// `record` takes that through these steps:
//
// 1. Shrink it, first against a look-alike fault (proxy reduction) and then against the compiler.
// 2. Stop if the shrunk program is a duplicate of a known finding.
// 3. Ask the referee. If it also disagrees with the oracle, the case is contested: it is stored
//    under `.contested`, and is not a finding.
// 4. Explain the failure, store its case in the corpus, and notify the listener.
//
// `confirm_with_predecessors` is the fallback for a program that fails only after others have run
// in the same process.

#include "harness/findings/failure_handler.hpp"

#include "corpus/store.hpp"
#include "harness/check/examine.hpp"
#include "harness/findings/explain.hpp"
#include "harness/reduce/proxy_reduction.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// Limits how long one failure can occupy a job, even in a campaign with no time limit.
constexpr std::chrono::seconds longest_shrink{50};

}  // namespace

bool FailureHandler::count_if_duplicate(const SuspectedFailure& suspect,
                                        Deduplicator::Audit audit) {
    return deduplicator_.count_duplicate(
        {suspect.backend->name(), suspect.symptom, suspect.trial->program->features()}, audit);
}

bool FailureHandler::confirm_and_record(const SuspectedFailure& suspect) {
    Examination examined = examine(*suspect.trial, *suspect.backend);
    if (examined.witness) record(suspect, std::move(*examined.witness), examined.mismatch->kind);
    return examined.mismatch.has_value();
}

bool FailureHandler::confirm_with_predecessors(const SuspectedFailure& suspect,
                                               Trials predecessors) {
    std::vector<const Trial*> trials;
    for (const Trial* trial : predecessors) {
        const auto* finished = std::get_if<Finished>(&trial->expected.observation().ending);
        if (finished != nullptr && finished->via == Finished::Via::CalledExit) {
            trials.clear();
        } else {
            trials.push_back(trial);
        }
    }
    trials.push_back(suspect.trial);
    auto witness = trials.size() > 1
                       ? fails_when_instrumented(trials, *suspect.backend, ObservationLevel::Memory)
                       : std::nullopt;
    if (!witness) return false;
    const MismatchKind kind = witness->mismatch.kind;
    record(suspect, std::move(*witness), kind);
    return true;
}

bool FailureHandler::is_contested(const Backend& backend, const Failure& failure) const {
    const auto vote = ask_referee(*language_.backends, backend, failure.trial);
    return vote && !vote->upholds_oracle;
}

void FailureHandler::record(const SuspectedFailure& suspect, Failure witness,
                            MismatchKind first_seen) {
    const Backend& backend = *suspect.backend;
    ShrinkOptions options{.deadline = std::min(deadline_, Clock::now() + longest_shrink),
                          .forbidden = deduplicator_.single_feature_triggers(backend.name())};
    {
        const std::lock_guard lock(mutex_);
        options.verdicts = &verdicts_[&backend];
    }
    listener_.failed(backend, first_seen, suspect.recipe.number);
    const Features before = witness.trial.program->features();
    const ShrinkResult shrunk =
        shrink(reduce_by_proxy(*language_.backends, std::move(witness), backend, options), backend,
               options);

    Finding finding =
        finding_of(shrunk.failure, case_of(language_, backend, shrunk.failure, first_seen, {}));
    if (deduplicator_.count_duplicate(finding, before)) return;
    // Reduction timed out, so the signature is unreliable. Count it as a duplicate if it contains a
    // known trigger.
    if (!shrunk.complete &&
        deduplicator_.count_duplicate(
            {backend.name(), finding.symptom, shrunk.failure.trial.program->features()},
            Deduplicator::Audit::Never)) {
        return;
    }
    bool contested = false;
    try {
        contested = is_contested(backend, shrunk.failure);
    } catch (const Interrupted&) {
        // The failure is confirmed, so store it without the referee's vote instead of losing it.
    }
    const Explanation explanation = explain(language_, shrunk);
    corpus::Case& stored = finding.stored;
    explanation.write_to(stored);
    stored.seed = suspect.recipe.seed;
    stored.number = suspect.recipe.number;
    finding.avoided = format_avoided(suspect.recipe);
    finding.rules = explanation.rules;
    finding.first_seconds = suspect.seconds;
    finding.first_programs = suspect.programs;
    finding.file =
        corpus::path_for(contested ? corpus_ / ".contested" : corpus_, stored, language_.extension);
    stored.command = backend.command_by_hand(finding.file.filename(), shrunk.failure.trial);
    if (contested) {
        corpus::store(finding.file, stored);
        const std::lock_guard lock(mutex_);
        if (std::find(contested_.begin(), contested_.end(), finding.file) == contested_.end())
            contested_.push_back(finding.file);
    } else if (deduplicator_.add(finding, [&] { corpus::store(finding.file, stored); })) {
        listener_.found(finding);
    }
}

std::vector<Path> FailureHandler::contested() const {
    const std::lock_guard lock(mutex_);
    return contested_;
}

}  // namespace pmc::harness
