#include "harness/findings/failure_handler.hpp"

#include "corpus/store.hpp"
#include "harness/check/examine.hpp"
#include "harness/findings/explain.hpp"
#include "harness/reduce/proxy_reduction.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// Even in a campaign with no end in time, one stubborn failure must not hold a job for long.
constexpr std::chrono::seconds longest_shrink{50};

}  // namespace

bool FailureHandler::dismiss(const Suspicion& suspicion, Deduplicator::Audit audit) {
    return deduplicator_.count_repeat(
        {suspicion.backend->name(), suspicion.symptom, suspicion.trial->program->features()},
        audit);
}

bool FailureHandler::pursue(const Suspicion& suspicion) {
    Examination examined = examine(*suspicion.trial, *suspicion.backend);
    if (examined.witness) record(suspicion, std::move(*examined.witness), examined.mismatch->kind);
    return examined.mismatch.has_value();
}

bool FailureHandler::pursue_with(const Suspicion& suspicion, Trials company) {
    std::vector<const Trial*> trials;
    for (const Trial* trial : company) {
        const auto* finished = std::get_if<Finished>(&trial->expected.observation().ending);
        if (finished != nullptr && finished->via == Finished::Via::CalledExit) {
            trials.clear();
        } else {
            trials.push_back(trial);
        }
    }
    trials.push_back(suspicion.trial);
    auto witness = trials.size() > 1
                       ? fails_exposed(trials, *suspicion.backend, ObservationLevel::Memory)
                       : std::nullopt;
    if (!witness) return false;
    const MismatchKind kind = witness->mismatch.kind;
    record(suspicion, std::move(*witness), kind);
    return true;
}

bool FailureHandler::is_contested(const Backend& backend, const Failure& failure) const {
    const auto vote = ask_referee(*language_.backends, backend, failure.trial);
    return vote && !vote->upholds_oracle;
}

void FailureHandler::record(const Suspicion& suspicion, Failure witness, MismatchKind first_seen) {
    const Backend& backend = *suspicion.backend;
    ShrinkOptions options{.deadline = std::min(deadline_, Clock::now() + longest_shrink),
                          .forbidden = deduplicator_.lone_triggers(backend.name())};
    {
        const std::lock_guard lock(mutex_);
        options.verdicts = &verdicts_[&backend];
    }
    listener_.failed(backend, first_seen, suspicion.recipe.number);
    const Features before = witness.trial.program->features();
    const Shrunk shrunk =
        shrink(reduce_by_proxy(*language_.backends, std::move(witness), backend, options), backend,
               options);

    Finding finding =
        finding_of(shrunk.failure, case_of(language_, backend, shrunk.failure, first_seen, {}));
    if (deduplicator_.count_repeat(finding, before)) return;
    // Reduction timed out, so the signature is unreliable. Count it as a duplicate if it contains a
    // known trigger.
    if (!shrunk.complete && deduplicator_.count_repeat({backend.name(), finding.symptom,
                                                        shrunk.failure.trial.program->features()},
                                                       Deduplicator::Audit::Never)) {
        return;
    }
    bool contested = false;
    try {
        contested = is_contested(backend, shrunk.failure);
    } catch (const Interrupted&) {
        // It has gone wrong by hand, and would be lost if it waited for the third vote.
    }
    const Explanation explanation = explain(language_, shrunk);
    corpus::Case& stored = finding.stored;
    explanation.write_to(stored);
    stored.seed = suspicion.recipe.seed;
    stored.number = suspicion.recipe.number;
    finding.avoided = suspicion.recipe.avoided;
    finding.rules = explanation.rules;
    finding.first_seconds = suspicion.seconds;
    finding.first_programs = suspicion.programs;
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
