// Turns a suspected failure into a stored finding. `confirm_and_record` reruns the program alone to
// get a witness, and `record` takes that through these steps:
//
// 1. Shrink it, first against a look-alike fault (proxy reduction) and then against the compiler.
// 2. Generalise it to a pattern, and find its twin.
// 3. Stop if the pattern is that of a known finding.
// 4. Ask the referee. If it also disagrees with the oracle, the case is contested: it is stored
//    under `.contested`, and is not a finding.
// 5. Store the case in the corpus, and notify the listener.
//
// `confirm_with_predecessors` is the fallback for a program that fails only after others have run
// in the same process.

#include "harness/findings/failure_handler.hpp"

#include "corpus/store.hpp"
#include "harness/check/examine.hpp"
#include "harness/findings/confirm_lookalike.hpp"
#include "harness/findings/explain.hpp"
#include "harness/findings/pattern_file.hpp"
#include "harness/reduce/proxy_reduction.hpp"
#include "support/error.hpp"

namespace pmc::harness {
namespace {

/// After this long a job goes back to checking, or to a smaller failure.
constexpr std::chrono::seconds longest_turn{10};
/// Limits the time for one failure, even in a campaign with no time limit.
constexpr std::chrono::seconds longest_shrink{50};

/// Shrinking ends this long before the deadline.
constexpr std::chrono::seconds time_to_generalise{3};

void store_with_its_files(const Finding& finding) {
    if (finding.twin) corpus::store_twin(finding.file, *finding.twin);
    store_pattern(finding);
    corpus::store(finding.file, finding.stored);
}

}  // namespace

FailureHandler::Handled FailureHandler::confirm_and_record(SuspectedFailure& suspect) {
    Examination examined = examine(suspect.trial, *suspect.backend);
    if (!examined.witness) return Handled::Unconfirmed;
    if (!suspect.first_seen) {
        suspect.first_seen = examined.mismatch->kind;
        listener_.failed(*suspect.backend, examined.mismatch->kind, suspect.recipe.number);
    }
    return record(suspect, std::move(*examined.witness));
}

FailureHandler::Handled FailureHandler::confirm_with_predecessors(SuspectedFailure& suspect,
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
    trials.push_back(&suspect.trial);
    auto witness = trials.size() > 1
                       ? fails_when_instrumented(trials, *suspect.backend, ObservationLevel::Memory)
                       : std::nullopt;
    if (!witness) return Handled::Unconfirmed;
    suspect.first_seen = witness->mismatch.kind;
    listener_.failed(*suspect.backend, witness->mismatch.kind, suspect.recipe.number);
    return record(suspect, std::move(*witness));
}

bool FailureHandler::is_contested(const Backend& backend, const Failure& failure) const try {
    const auto vote = ask_referee(*language_.backends, backend, failure.trial);
    return vote && !vote->upholds_oracle;
} catch (const Interrupted&) {
    // The failure is confirmed, so store it without the referee's vote instead of losing it.
    return false;
}

ShrinkOptions FailureHandler::options_for(const Backend& backend, const Path& except) {
    const std::lock_guard lock(mutex_);
    return {.deadline = std::min(deadline_, Clock::now() + longest_shrink),
            .known = deduplicator_.known_triggers(backend.name(), except),
            .verdicts = &verdicts_[&backend],
            .symptom = ShrinkOptions::RunTimeSymptom::MayChange};
}

FailureHandler::Handled FailureHandler::record(SuspectedFailure& suspect, Failure witness) {
    const Backend& backend = *suspect.backend;
    const Features before = witness.trial.program->features();
    const Clock::time_point start = Clock::now();
    ShrinkOptions options = options_for(backend);
    const bool may_pause =
        suspect.spent + longest_turn < longest_shrink && start + 2 * longest_turn < deadline_;
    options.deadline = may_pause ? start + longest_turn
                                 : std::min(options.deadline, deadline_ - time_to_generalise);
    const ShrinkResult shrunk =
        shrink(reduce_by_proxy(*language_.backends, std::move(witness), backend, options), backend,
               options);
    const Failure& failure = shrunk.failure;
    if (!shrunk.complete && may_pause && Clock::now() >= options.deadline) {
        suspect.trial = failure.trial;
        suspect.symptom = symptom_of(failure);
        suspect.spent += Clock::now() - start;
        return Handled::Paused;
    }

    Finding finding = finding_of(
        failure,
        case_of(language_, backend, failure, suspect.first_seen.value_or(failure.mismatch.kind)));
    if (deduplicator_.count_repeat(finding, before)) return Handled::Recorded;
    // Other jobs may have found more bugs in the meantime.
    options = options_for(backend);
    const Generalisation general = generalise(language_, backend, shrunk, options);
    add_pattern(finding, language_, failure, general);
    if (!general.complete && counts_as_known(finding, failure)) return Handled::Recorded;
    if (deduplicator_.count_duplicate(finding, before)) return Handled::Recorded;
    add_lookalike(finding, find_lookalike(language_, backend, failure, general, options));
    store_new(std::move(finding), suspect, failure);
    return Handled::Recorded;
}

/// Without a pattern, a failure cannot be told from a known bug whose trigger it has.
bool FailureHandler::counts_as_known(const Finding& finding, const Failure& failure) {
    const auto counts_with = [&](const Symptom& symptom) {
        return deduplicator_.count_if_known(
                   {finding.stored.backend, symptom, failure.trial.program->features()},
                   Deduplicator::Audit::Never) == Deduplicator::Match::Counted;
    };
    if (counts_with(finding.symptom)) return true;
    // A wrong value or a wrong jump can also keep a program from ending.
    return finding.symptom.kind == Symptom::Class::Timeout &&
           (counts_with({Symptom::Class::WrongResult}) || counts_with({Symptom::Class::Crash}));
}

void FailureHandler::store_new(Finding finding, const SuspectedFailure& suspect,
                               const Failure& failure) {
    const bool contested = is_contested(*suspect.backend, failure);
    corpus::Case& stored = finding.stored;
    stored.seed = suspect.recipe.seed;
    stored.number = suspect.recipe.number;
    finding.avoided = format_avoided(suspect.recipe);
    finding.first_seconds = suspect.seconds;
    finding.first_programs = suspect.programs;
    finding.file = corpus::path_for(contested ? corpus::contested_folder(corpus_) : corpus_, stored,
                                    language_.extension);
    stored.command = suspect.backend->command_by_hand(finding.file.filename(), failure.trial);
    if (contested) {
        corpus::store(finding.file, stored);
        const std::lock_guard lock(mutex_);
        contested_.emplace(finding.file, stored);
    } else if (deduplicator_.add(finding, [&] { store_with_its_files(finding); })) {
        listener_.found(finding);
    }
}

void FailureHandler::finish(const UnfinishedFinding& unfinished) {
    const Backend& backend = *unfinished.backend;
    const Finding& old = unfinished.finding;
    const bool is_rewritten = old.stored.is_cut_short;
    const ShrinkOptions options = options_for(backend, old.file);
    const ShrinkResult shrunk = is_rewritten ? shrink(unfinished.failure, backend, options)
                                             : as_shrunk(unfinished.failure, backend);
    const Failure& failure = shrunk.failure;
    const Generalisation general = generalise(language_, backend, shrunk, options);
    if (is_rewritten ? is_contested(backend, failure) : !general.complete) return;

    Finding finding = old;
    if (is_rewritten) {
        finding.stored =
            case_of(language_, backend, failure, old.stored.kind.value_or(failure.mismatch.kind));
        finding.stored.seed = old.stored.seed;
        finding.stored.number = old.stored.number;
        finding.file =
            corpus::path_for(old.file.parent_path(), finding.stored, language_.extension);
        finding.stored.command = backend.command_by_hand(finding.file.filename(), failure.trial);
    }
    add_pattern(finding, language_, failure, general);
    if (is_rewritten || old.stored.explanation().empty()) {
        add_lookalike(finding, find_lookalike(language_, backend, failure, general, options));
    } else {
        // The report goes on showing what the case's file says.
        finding.stored.why = old.stored.why;
        finding.rules = old.rules;
    }
    if (!is_rewritten && !old.stored.pattern.empty()) finding.stored.pattern = old.stored.pattern;
    finding.is_pattern_apart = !is_rewritten && old.stored.pattern.empty();
    try {
        if (is_rewritten && finding.file == old.file)
            write_atomically(finding.file, corpus::format_case(finding.stored));
        store_with_its_files(finding);
        if (finding.file != old.file) {
            std::error_code ignored;
            remove(old.file, ignored);
            corpus::remove_twin(old.file);
            remove_pattern(old.file);
        }
    } catch (const UserError&) {
        // The corpus cannot be written, so the report can name no file but the old case.
        if (is_rewritten) return;
        finding.twin.reset();
    }
    deduplicator_.replace(old.file, std::move(finding));
}

std::map<Path, corpus::Case> FailureHandler::contested() const {
    const std::lock_guard lock(mutex_);
    return contested_;
}

}  // namespace pmc::harness
