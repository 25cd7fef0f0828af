// The distinct bugs of one compiler, as its page shows them.
#pragma once

#include "harness/grade/suite.hpp"
#include "harness/shrink.hpp"

namespace pmc::harness::grade {

class BugList {
  public:
    BugList(const Language& language, const Backend& backend, const Speller& speller)
        : language_(language), backend_(backend), speller_(speller) {}

    struct Entry {
        std::size_t index = 0;
        bool is_new = false;
    };
    /// `check` is where the failure showed, and `name` the check that loses its mark for it.
    Entry add(const Shrunk& found, const SuiteCheck& check, const CheckName& name);

    /// Whether the program holds what triggers a known bug that has no look-alike fault.
    [[nodiscard]] bool holds_known_bug(const Trial& trial) const;
    /// Whether it holds a known bug that would spoil a batch or make it slow.
    [[nodiscard]] bool holds_costly_bug(const Trial& trial) const;
    /// Whether a known bug's look-alike fault goes wrong in just this way.
    [[nodiscard]] bool imitates(const Trial& trial, const Observation& observed) const;

    /// For a generator to avoid.
    [[nodiscard]] std::vector<Traits> triggers() const;

    std::vector<Bug> bugs;

  private:
    /// One shrunk program of a bug.
    struct Variant {
        Finding finding;
        /// Stand in for an essence that is empty.
        Traits constructs;
        std::size_t bug = 0;
    };

    [[nodiscard]] bool holds(const Variant& variant, const Program& program,
                             const Traits& traits) const;
    /// Whether the shrunk failure is of the bug that `known` shows.
    [[nodiscard]] bool is_variant_of(const Variant& known, const Variant& variant,
                                     const Failure& failure, const Bug& described) const;
    [[nodiscard]] std::unique_ptr<Backend> look_alike_of(const Bug& bug) const;

    const Language& language_;
    const Backend& backend_;
    const Speller& speller_;
    std::vector<Variant> variants_;
    /// For each bug: the injected fault that acts like it, or null.
    std::vector<std::unique_ptr<Backend>> look_alikes_;
};

}  // namespace pmc::harness::grade
