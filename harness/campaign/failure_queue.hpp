// Takes a campaign's suspected failures from its batches to the failure handler, one at a time, so
// that a job can check programs in between.
#pragma once

#include <atomic>
#include <mutex>

#include "harness/campaign/backlog.hpp"

namespace pmc::harness {

/// Safe to share between threads.
class FailureQueue {
  public:
    FailureQueue(const Language& language, Deduplicator& deduplicator, FailureHandler& handler,
                 std::vector<UnfinishedFinding> unfinished)
        : language_(language),
          deduplicator_(deduplicator),
          handler_(handler),
          unfinished_(std::move(unfinished)) {}

    /// Counts the duplicates and queues the rest. Returns how many have no known trigger.
    std::size_t add(std::vector<WaitingFailure> failures);

    /// Finishes one case of the corpus, or else handles one failure. False if none is waiting.
    bool handle_next(Backlog::Audits audits);

    /// Counts what is still waiting, as duplicates or as not examined.
    void give_up();

    /// Adds its counts to a snapshot. The programs that are waiting or being handled become
    /// unfinished again, so that a campaign that resumes from the snapshot loses no failure.
    void add_to(CampaignReport& snapshot) const;

  private:
    Deduplicator::Match recognise(const WaitingFailure& failure, Deduplicator::Audit audit);
    void put(WaitingFailure failure);
    void drop(const WaitingFailure& failure);
    void handle(WaitingFailure failure);
    FailureHandler::Handled confirm_in_its_batch(WaitingFailure& failure);

    const Language& language_;
    Deduplicator& deduplicator_;
    FailureHandler& handler_;
    std::atomic<int> batch_confirmations_ = 0;
    std::atomic<std::uint64_t> unconfirmed_ = 0;
    std::atomic<std::uint64_t> unexamined_ = 0;

    mutable std::mutex mutex_;
    std::vector<UnfinishedFinding> unfinished_;
    Backlog backlog_;
    /// The length of each program that a job is handling, by its number.
    std::map<std::uint64_t, std::size_t> in_hand_;
};

}  // namespace pmc::harness
