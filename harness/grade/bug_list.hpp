// The distinct bugs of one compiler, as listed on the student's page. A bug's "lookalike" is an
// injected fault that behaves as the bug does.
#pragma once

#include <map>

#include "harness/findings/explain.hpp"
#include "harness/grade/suite.hpp"
#include "harness/grade/test_runner.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness::grade {

class BugList {
  public:
    /// No experiment begins after the deadline, and a bug that is added later gets no pattern.
    BugList(const Suite& suite, const TestRunner& runner, std::size_t jobs = 1,
            Clock::time_point deadline = Clock::time_point::max())
        : runner_(runner),
          language_(runner.language()),
          speller_(*suite.speller),
          jobs_(jobs),
          deadline_(deadline) {}

    struct Entry {
        std::size_t index = 0;
        bool is_new = false;
    };
    /// Adds a shrunk failure, as a new bug or as a variant of a listed one. `check` is the check in
    /// which the failure appeared, and `name` is the check that loses its mark for it.
    Entry add(const ShrinkResult& found, const SuiteCheck& check, const CheckName& name);

    /// Whether experiments confirm a lookalike for the shrunk failure.
    [[nodiscard]] bool has_lookalike(const ShrinkResult& found);

    /// Whether the program contains the trigger of a known bug that has no lookalike.
    [[nodiscard]] bool contains_known_bug(const Trial& trial) const;
    /// Whether the program uses a known bug's constructs, even if it lacks the full trigger.
    [[nodiscard]] bool uses_broken_construct(const Trial& trial) const;
    /// Whether the program contains the trigger of a known build failure or timeout. Such a program
    /// would break its batch or make it slow.
    [[nodiscard]] bool contains_costly_bug(const Trial& trial) const;
    /// Whether some known bug's lookalike gives the same wrong result on the program.
    [[nodiscard]] bool lookalike_reproduces(const Trial& trial, const Observation& observed) const;
    /// Whether every known bug has a lookalike.
    [[nodiscard]] bool all_have_lookalikes() const;
    /// Whether some known bug's lookalike gets the program wrong, in any way.
    [[nodiscard]] bool any_lookalike_fails(const Trial& trial) const;

    /// The known triggers, for the generator to avoid.
    [[nodiscard]] std::vector<Features> triggers() const;

    std::vector<Bug> bugs;

  private:
    /// One shrunk program that shows a bug.
    struct Variant {
        Finding finding;
        /// The constructs that the program shares with its check. They serve as the trigger if it
        /// has no other.
        Features constructs;
        /// An index into `bugs`.
        std::size_t bug = 0;
    };

    struct Explained {
        Finding finding;
        std::optional<FaultInfo> lookalike;
    };

    [[nodiscard]] bool contains_trigger(const Variant& variant, const Program& program,
                                        const Features& program_features) const;
    /// Whether the new `variant` shows the same bug as `known`. `failure` and `name` belong to the
    /// new variant.
    [[nodiscard]] bool is_variant_of(const Variant& known, const Variant& variant,
                                     const Failure& failure, const CheckName& name) const;
    const Explained& explained(const ShrinkResult& found);

    const TestRunner& runner_;
    const Language& language_;
    const Speller& speller_;
    std::size_t jobs_;
    Clock::time_point deadline_;
    /// By the text of the shrunk program.
    std::map<std::string, Explained> explained_;
    std::vector<Variant> variants_;
    /// The lookalike of each bug in `bugs`, or null if the bug has none.
    std::vector<std::unique_ptr<Backend>> lookalikes_;
};

}  // namespace pmc::harness::grade
