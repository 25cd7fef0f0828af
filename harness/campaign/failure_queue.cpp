#include "harness/campaign/failure_queue.hpp"

#include "harness/campaign/batch.hpp"
#include "support/process/process.hpp"

namespace pmc::harness {

Deduplicator::Match FailureQueue::recognise(const WaitingFailure& failure,
                                            Deduplicator::Audit audit) {
    const SuspectedFailure& suspect = failure.suspect;
    const std::string& backend = suspect.backend->name();
    const Deduplicator::Match match =
        deduplicator_.count_if_known({backend, suspect.symptom, failure.features}, audit);
    // Many bugs also cause hangs, and shrinking one is slow. So it waits for the other failures.
    const bool can_wait = match == Deduplicator::Match::None &&
                          audit == Deduplicator::Audit::Sometimes &&
                          suspect.symptom.kind == Symptom::Class::Timeout &&
                          deduplicator_.known_triggers(backend, {}).count_in(failure.features) > 0;
    return can_wait ? Deduplicator::Match::ToAudit : match;
}

void FailureQueue::drop(const WaitingFailure& failure) {
    if (recognise(failure, Deduplicator::Audit::Never) == Deduplicator::Match::None) ++unexamined_;
}

void FailureQueue::put(WaitingFailure failure) {
    const std::lock_guard lock(mutex_);
    if (const std::optional<WaitingFailure> pushed_out = backlog_.add(std::move(failure)))
        drop(*pushed_out);
}

std::size_t FailureQueue::add(std::vector<WaitingFailure> failures) {
    std::size_t unexplained = 0;
    for (WaitingFailure& failure : failures) {
        const Deduplicator::Match match = recognise(failure, Deduplicator::Audit::Sometimes);
        if (match == Deduplicator::Match::Counted) continue;
        failure.is_audit = match == Deduplicator::Match::ToAudit;
        unexplained += failure.is_audit ? 0U : 1U;
        put(std::move(failure));
    }
    return unexplained;
}

// A failure that does not reproduce alone may depend on the programs before it. That is rare and
// slow to shrink, so a campaign tries it only a few times.
FailureHandler::Handled FailureQueue::confirm_in_its_batch(WaitingFailure& failure) {
    constexpr int most_batch_confirmations = 3;
    if (failure.batch.size() < 2 || batch_confirmations_ >= most_batch_confirmations)
        return FailureHandler::Handled::Unconfirmed;
    Batch again(language_, {&failure.suspect.backend, 1});
    for (NumberedRecipe& each : std::exchange(failure.batch, {})) again.add(std::move(each));
    // A failure that was caused by a pause of the machine does not recur.
    if (std::ranges::count(again.check(), failure.number, &WaitingFailure::number) == 0)
        return FailureHandler::Handled::Unconfirmed;
    ++batch_confirmations_;
    return handler_.confirm_with_predecessors(failure.suspect,
                                              again.predecessors_of(failure.number));
}

void FailureQueue::handle(WaitingFailure failure) {
    // Its bug may have been found while it waited.
    if (!failure.is_audit && !failure.suspect.first_seen) {
        const Deduplicator::Match match = recognise(failure, Deduplicator::Audit::Sometimes);
        failure.is_audit = match == Deduplicator::Match::ToAudit;
        if (failure.is_audit) return put(std::move(failure));
        if (match == Deduplicator::Match::Counted) return;
    }
    FailureHandler::Handled handled = handler_.confirm_and_record(failure.suspect);
    if (handled == FailureHandler::Handled::Unconfirmed) handled = confirm_in_its_batch(failure);
    if (handled == FailureHandler::Handled::Unconfirmed) ++unconfirmed_;
    if (handled != FailureHandler::Handled::Paused) return;
    failure.features = failure.suspect.trial.program->features();
    put(std::move(failure));
}

bool FailureQueue::handle_next(Backlog::Audits audits) {
    throw_if_abandoned();
    std::unique_lock lock(mutex_);
    // These come first, because a new failure must be compared with their patterns.
    if (!unfinished_.empty()) {
        const UnfinishedFinding unfinished = std::move(unfinished_.back());
        unfinished_.pop_back();
        lock.unlock();
        handler_.finish(unfinished);
        return true;
    }
    std::optional<WaitingFailure> failure = backlog_.take(audits);
    if (!failure) return false;
    const std::uint64_t number = failure->number;
    if (!failure->is_audit) in_hand_.emplace(number, failure->lines);
    lock.unlock();
    handle(std::move(*failure));
    lock.lock();
    in_hand_.erase(number);
    return true;
}

void FailureQueue::give_up() {
    const std::lock_guard lock(mutex_);
    while (const std::optional<WaitingFailure> failure = backlog_.take(Backlog::Audits::Taken))
        drop(*failure);
    unexamined_ += std::exchange(in_hand_, {}).size();
}

void FailureQueue::add_to(CampaignReport& snapshot) const {
    const std::lock_guard lock(mutex_);
    Tally& tally = snapshot.tally;
    tally.unconfirmed += unconfirmed_;
    tally.unexamined += unexamined_;
    std::map<std::uint64_t, std::size_t> open = backlog_.unexplained();
    open.insert(in_hand_.begin(), in_hand_.end());
    for (const auto& [number, lines] : open) {
        const auto holds_it = [number = number](NumberRange range) {
            return range.first <= number && number < range.end;
        };
        if (std::ranges::any_of(snapshot.unfinished, holds_it)) continue;
        snapshot.unfinished.push_back({number, number + 1});
        tally.programs -= lines > 0 ? 1U : 0U;
        tally.lines -= lines;
    }
}

}  // namespace pmc::harness
