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
    struct Suspect {
        std::string backend;
        Symptom symptom;
        Features features;
    };

    enum class Audit : std::uint8_t { Never, Sometimes };

    /// Counts the failure as a repeat if it has a known trigger. Under `Sometimes`, an ever smaller
    /// share is refused all the same, since a second bug may hide behind the first one's trigger.
    bool count_repeat(const Suspect& suspect, Audit audit);

    /// Counts the shrunk failure as a repeat if its bug is known. `before` are the features that it
    /// had before shrinking.
    bool count_repeat(const Finding& shrunk, const Features& before);

    /// False, and counts a repeat, if another job has added the same bug meanwhile.
    bool add(const Finding& finding, const std::function<void()>& store);

    [[nodiscard]] std::vector<Features> triggers() const;
    /// The features that make this backend fail by themselves.
    [[nodiscard]] Features lone_triggers(const std::string& backend) const;
    [[nodiscard]] std::vector<Finding> findings() const;

  private:
    /// Another shape that a known bug has shrunk to.
    struct Variant {
        /// In `findings_`.
        std::size_t finding;
        Symptom symptom;
        Features bug_signature;
    };

    /// Null if the bug is new.
    Finding* count_if_known(const Finding& shrunk);

    mutable std::mutex mutex_;
    std::vector<Finding> findings_;
    std::vector<Variant> variants_;
};

}  // namespace pmc::harness
