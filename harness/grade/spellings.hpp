// The programs that stand for one test. They differ in their scaffolding alone, so the test passes
// if any of them does.
#pragma once

#include <deque>
#include <memory>
#include <mutex>
#include <optional>

#include "core/graded_suite.hpp"

namespace pmc::harness::grade {

struct Spelling {
    Trial trial;
    /// As `Check::constructs` names them.
    Features uses;
    /// Equal for two spellings that give a compiler the same work.
    std::uint64_t key = 0;

    [[nodiscard]] bool uses_any(const Features& constructs) const;
};

/// Present if the oracle fixes all that the program does, and no fair compiler may refuse it.
std::optional<Trial> firm_trial(ProgramPtr program, const Invocation& invocation,
                                std::optional<std::uint64_t> fuel = std::nullopt);

/// A correct compiler needs only the first spelling, so the others are made on demand. Safe to
/// share between threads.
class Spellings {
  public:
    Spellings(Trial first, Features kept, std::shared_ptr<const Speller> speller);

    /// The first, and one for each of the speller's styles.
    [[nodiscard]] std::size_t count() const { return 1 + others_.size(); }
    /// Null if that style cannot express the test.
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
