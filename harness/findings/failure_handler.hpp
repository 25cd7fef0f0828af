// Takes a campaign's suspicions through confirmation and shrinking to the corpus.
#pragma once

#include <map>
#include <mutex>

#include "core/language.hpp"
#include "harness/findings/deduplicator.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

/// A mismatch that a campaign has seen once.
struct Suspicion {
    const Trial* trial = nullptr;
    const Backend* backend = nullptr;
    Recipe recipe;
    Symptom symptom;
    double seconds = 0;
    std::uint64_t programs = 0;
};

/// Hears of each failure as it is handled.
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

    /// Counts it as a repeat if it looks like one, which costs no call of the compiler.
    bool dismiss(const Suspicion& suspicion, Deduplicator::Audit audit);

    /// False if the program does not go wrong alone.
    bool pursue(const Suspicion& suspicion);

    /// For a suspicion that only a batch shows: `company` ran before it in the same process.
    bool pursue_with(const Suspicion& suspicion, Trials company);

    [[nodiscard]] std::vector<Path> contested() const;

  private:
    void record(const Suspicion& suspicion, Failure witness, MismatchKind first_seen);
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
