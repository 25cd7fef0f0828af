// The spellings of a test: programs that test the same constructs, and differ only in their
// scaffolding (the supporting code). The test passes if any of them passes.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>

#include "core/graded_suite.hpp"

namespace pmc::harness::grade {

struct Spelling {
    Trial trial;
    /// The constructs that the program uses, named as in `Check::constructs`.
    Features uses;
    /// A hash of the program's text and inputs, under which its result is cached.
    std::uint64_t key = 0;

    [[nodiscard]] bool uses_any(const Features& constructs) const;
};

/// Evaluates a program for use as a test. Returns nothing unless the oracle determines all that the
/// program does, and every correct compiler must accept it.
std::optional<Trial> gradable_trial(ProgramPtr program, const Invocation& invocation,
                                    std::optional<std::uint64_t> fuel = std::nullopt);

/// The spellings of one test. A correct compiler needs only the first, so the others are made on
/// demand. Safe to share between threads.
class Spellings {
  public:
    Spellings(Trial first, Features kept, std::shared_ptr<const Speller> speller);

    /// Counts the first spelling, and one more for each of the speller's styles.
    [[nodiscard]] std::size_t count() const { return 1 + others_.size(); }
    /// Returns null if that spelling's style cannot express the test.
    [[nodiscard]] const Spelling* at(std::size_t number) const;
    [[nodiscard]] const Spelling& first() const { return first_; }

  private:
    struct Lazy {
        std::once_flag made;
        std::optional<Spelling> spelling;
    };

    std::shared_ptr<const Speller> speller_;
    Spelling first_;
    Features kept_;
    mutable std::deque<Lazy> others_;
};

}  // namespace pmc::harness::grade
