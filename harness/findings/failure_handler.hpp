// Confirms, shrinks and generalises a campaign's suspected failures, and stores them in the corpus.
#pragma once

#include <map>
#include <mutex>

#include "core/language.hpp"
#include "harness/findings/deduplicator.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

/// A mismatch that a campaign has seen once.
struct SuspectedFailure {
    Trial trial;
    const Backend* backend = nullptr;
    Recipe recipe;
    Symptom symptom;
    double seconds = 0;
    std::uint64_t programs = 0;
    /// How it went wrong by hand. Absent until it is confirmed.
    std::optional<MismatchKind> first_seen;
    /// The time that has been spent on shrinking it.
    Clock::duration spent{};
};

/// A case of the corpus that still fails, and whose shrinking was cut short or that has no pattern.
struct UnfinishedFinding {
    Finding finding;
    Failure failure;
    const Backend* backend = nullptr;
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

    enum class Handled : std::uint8_t {
        /// The program goes right when it is run alone.
        Unconfirmed,
        /// It is a finding, a duplicate or a contested case.
        Recorded,
        /// Shrinking has had its turn. The suspect holds the program so far, and is to come again.
        Paused
    };

    /// Reruns the program alone, and records the failure.
    Handled confirm_and_record(SuspectedFailure& suspect);

    /// Does the same for a failure that appears only in a batch. `predecessors` are the trials that
    /// came before it there.
    Handled confirm_with_predecessors(SuspectedFailure& suspect, Trials predecessors);

    /// Only a case that says that it was cut short is rewritten.
    void finish(const UnfinishedFinding& unfinished);

    [[nodiscard]] std::map<Path, corpus::Case> contested() const;

  private:
    [[nodiscard]] ShrinkOptions options_for(const Backend& backend, const Path& except = {});
    Handled record(SuspectedFailure& suspect, Failure witness);
    bool counts_as_known(const Finding& finding, const Failure& failure);
    void store_new(Finding finding, const SuspectedFailure& suspect, const Failure& failure);
    [[nodiscard]] bool is_contested(const Backend& backend, const Failure& failure) const;

    const Language& language_;
    Path corpus_;
    Deduplicator& deduplicator_;
    FailureListener& listener_;
    Clock::time_point deadline_;
    mutable std::mutex mutex_;
    std::map<const Backend*, VerdictCache> verdicts_;
    std::map<Path, corpus::Case> contested_;
};

}  // namespace pmc::harness
