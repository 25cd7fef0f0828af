// A campaign's findings: one for each bug, with the triggers to steer away from.
#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "harness/findings/finding.hpp"
#include "harness/reduce/known_triggers.hpp"

namespace pmc::harness {

/// Safe to share between threads.
class Deduplicator {
  public:
    explicit Deduplicator(std::vector<Finding> findings = {}) : findings_(std::move(findings)) {}

    /// What a failure looks like before it is shrunk.
    struct UnshrunkFailure {
        std::string backend;
        Symptom symptom;
        Features features;
    };

    enum class Audit : std::uint8_t { Never, Sometimes };
    enum class Match : std::uint8_t {
        None,
        Counted,
        /// It has a known trigger, but should be shrunk anyway if there is time, since a second bug
        /// may have the same trigger. It has not been counted.
        ToAudit
    };

    Match count_if_known(const UnshrunkFailure& suspect, Audit audit);

    /// Counts the shrunk failure as a duplicate, and returns true, if its bug is known. The known
    /// finding learns from it. `before` holds the program's features before shrinking.
    bool count_duplicate(const Finding& shrunk, const Features& before);
    /// The same, but only if a known failure has shrunk to this very program.
    bool count_repeat(const Finding& shrunk, const Features& before);

    /// Calls `store` and adds the finding. If another job has added the same bug in the meantime,
    /// it counts a duplicate and returns false instead.
    bool add(const Finding& finding, const std::function<void()>& store);
    /// Puts `finished` in the place of the finding with this file and backend, or merges the two
    /// if it turns out to be another finding's bug.
    void replace(const Path& file, Finding finished);

    struct Avoided {
        bool is_costly = false;
        std::uint64_t count = 0;
        std::vector<Features> triggers;
    };
    /// What the generator is to avoid, for each finding.
    [[nodiscard]] std::vector<Avoided> avoided() const;
    /// The triggers of this backend's findings, apart from the finding in the file `except`.
    [[nodiscard]] KnownTriggers known_triggers(const std::string& backend,
                                               const Path& except = {}) const;
    [[nodiscard]] std::vector<Finding> findings() const;
    [[nodiscard]] bool empty() const;

  private:
    Finding* absorb(const Finding& shrunk);

    mutable std::mutex mutex_;
    std::vector<Finding> findings_;
};

}  // namespace pmc::harness
