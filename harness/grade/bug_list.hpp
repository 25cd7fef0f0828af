// The distinct bugs of one compiler, as its page shows them.
#pragma once

#include "harness/findings/explain.hpp"
#include "harness/grade/suite.hpp"
#include "harness/grade/test_runner.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness::grade {

class BugList {
  public:
    BugList(const Suite& suite, const TestRunner& runner)
        : suite_(suite), runner_(runner), language_(runner.language()), speller_(*suite.speller) {}

    struct Entry {
        std::size_t index = 0;
        bool is_new = false;
    };
    /// `check` is where the failure showed, and `name` the check that loses its mark for it.
    Entry add(const Shrunk& found, const SuiteCheck& check, const CheckName& name);

    /// Whether the program holds what triggers a known bug that has no look-alike fault.
    [[nodiscard]] bool holds_known_bug(const Trial& trial) const;
    /// Whether it uses the construct that a known bug is about, in whatever shape.
    [[nodiscard]] bool uses_broken_construct(const Trial& trial) const;
    /// Whether it holds a known bug that would spoil a batch or make it slow.
    [[nodiscard]] bool holds_costly_bug(const Trial& trial) const;
    /// Whether a known bug's look-alike fault goes wrong in just this way.
    [[nodiscard]] bool imitates(const Trial& trial, const Observation& observed) const;
    [[nodiscard]] bool has_only_look_alikes() const;
    /// Whether such a fault goes wrong on the program in any way.
    [[nodiscard]] bool has_a_part_in(const Trial& trial) const;

    /// For a generator to avoid.
    [[nodiscard]] std::vector<Features> triggers() const;

    std::vector<Bug> bugs;

  private:
    /// One shrunk program of a bug.
    struct Variant {
        Finding finding;
        /// Stand in for an bug signature that is empty.
        Features constructs;
        std::size_t bug = 0;
    };

    [[nodiscard]] bool holds(const Variant& variant, const Program& program,
                             const Features& features) const;
    /// Whether the shrunk failure is of the bug that `known` shows.
    [[nodiscard]] bool is_variant_of(const Variant& known, const Variant& variant,
                                     const Failure& failure, const Bug& described) const;
    [[nodiscard]] Explanation explanation_of(const Shrunk& found) const;
    /// Whether the compiler has passed most of the tests that the fault fails.
    [[nodiscard]] bool is_refuted(const Backend& fault) const;

    const Suite& suite_;
    const TestRunner& runner_;
    const Language& language_;
    const Speller& speller_;
    std::vector<Variant> variants_;
    /// For each bug: the injected fault that acts like it, or null.
    std::vector<std::unique_ptr<Backend>> look_alikes_;
};

}  // namespace pmc::harness::grade
