// A campaign's findings: one for each bug, with the trigger to steer away from.
#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "harness/findings/finding.hpp"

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

    /// Counts the failure as a duplicate, and returns true, if it has a known trigger. With
    /// `Audit::Sometimes`, a decreasing share of matches returns false anyway, since a second bug
    /// may have the same trigger.
    bool count_duplicate(const UnshrunkFailure& suspect, Audit audit);

    /// Counts the shrunk failure as a duplicate, and returns true, if its bug is known. `before`
    /// holds the program's features before shrinking.
    bool count_duplicate(const Finding& shrunk, const Features& before);

    /// Calls `store` and adds the finding. If another job has added the same bug in the meantime,
    /// it counts a duplicate and returns false instead.
    bool add(const Finding& finding, const std::function<void()>& store);

    [[nodiscard]] std::vector<Features> triggers() const;
    /// The features that make this backend fail by themselves.
    [[nodiscard]] Features single_feature_triggers(const std::string& backend) const;
    [[nodiscard]] std::vector<Finding> findings() const;

  private:
    /// Another signature or symptom that a known bug has shrunk to.
    struct Variant {
        /// An index into `findings_`.
        std::size_t finding;
        Symptom symptom;
        Features bug_signature;
    };

    /// Counts a duplicate and returns its finding, or returns null if the bug is new.
    Finding* count_if_known(const Finding& shrunk);

    mutable std::mutex mutex_;
    std::vector<Finding> findings_;
    std::vector<Variant> variants_;
};

}  // namespace pmc::harness
