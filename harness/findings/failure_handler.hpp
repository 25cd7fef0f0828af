// Confirms and shrinks a campaign's suspected failures, and stores them in the corpus.
#pragma once

#include <map>
#include <mutex>

#include "core/language.hpp"
#include "harness/findings/deduplicator.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

/// A mismatch that a campaign has seen once, and has not yet confirmed.
struct SuspectedFailure {
    const Trial* trial = nullptr;
    const Backend* backend = nullptr;
    Recipe recipe;
    Symptom symptom;
    double seconds = 0;
    std::uint64_t programs = 0;
};

/// Is notified of each failure as it is handled.
class FailureListener {
  public:
    virtual ~FailureListener() = default;

    /// A failure has been confirmed by hand, and is about to be shrunk.
    virtual void failed(const Backend& /*backend*/, MismatchKind /*kind*/,
                        std::uint64_t /*number*/) {}
    virtual void found(const Finding& /*finding*/) {}
};

/// Safe to share between threads.
class FailureHandler {
  public:
    FailureHandler(const Language& language, Path corpus, Deduplicator& deduplicator,
                   FailureListener& listener, Clock::time_point deadline)
        : language_(language),
          corpus_(std::move(corpus)),
          deduplicator_(deduplicator),
          listener_(listener),
          deadline_(deadline) {}

    /// Counts the failure as a duplicate if it matches a known finding. No compiler is called.
    bool count_if_duplicate(const SuspectedFailure& suspect, Deduplicator::Audit audit);

    /// Reruns the program alone, and records the failure. Returns false if it does not reproduce.
    bool confirm_and_record(const SuspectedFailure& suspect);

    /// Does the same for a failure that appears only in a batch. `predecessors` are the trials that
    /// came before it there.
    bool confirm_with_predecessors(const SuspectedFailure& suspect, Trials predecessors);

    [[nodiscard]] std::vector<Path> contested() const;

  private:
    void record(const SuspectedFailure& suspect, Failure witness, MismatchKind first_seen);
    [[nodiscard]] bool is_contested(const Backend& backend, const Failure& failure) const;

    const Language& language_;
    Path corpus_;
    Deduplicator& deduplicator_;
    FailureListener& listener_;
    Clock::time_point deadline_;
    mutable std::mutex mutex_;
    std::map<const Backend*, VerdictCache> verdicts_;
    std::vector<Path> contested_;
};

}  // namespace pmc::harness
