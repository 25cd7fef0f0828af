// A program of any language, as the harness sees it: its text, its evaluation by the oracle, its
// features, and the reducers that shrink it.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "core/evaluation.hpp"

namespace pmc {

/// Names of constructs and of ways to nest them, such as "%" or "try.finally:return".
using Features = std::set<std::string, std::less<>>;

inline bool contains_all(const Features& features, const Features& wanted) {
    return std::includes(features.begin(), features.end(), wanted.begin(), wanted.end());
}

/// The measure that every step of shrinking must lower. Sizes are compared first.
struct Complexity {
    /// Roughly the number of tokens, with more for names and whatever else a reader must remember.
    std::size_t size = 0;
    /// Breaks ties between programs of one size. Large numbers, odd names and rare operators add to
    /// it.
    std::size_t penalty = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that it writes
    auto operator<=>(const Complexity&) const = default;
};

/// A reducer is one kind of rewrite, such as deleting a statement, and its sites are the places in
/// a program where it applies. The reducer visits its sites in a fixed order, which numbers them,
/// and calls `take` at each to learn whether to rewrite it.
class Sites {
  public:
    /// `chosen` is in increasing order. If it is empty, the reducer only counts its sites.
    explicit Sites(std::vector<std::size_t> chosen = {}) : chosen_(std::move(chosen)) {}

    bool take() { return std::binary_search(chosen_.begin(), chosen_.end(), count_++); }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] bool only_counting() const { return chosen_.empty(); }

  private:
    std::vector<std::size_t> chosen_;
    std::size_t count_ = 0;
};

/// How much of the effort a reducer gets while the program is still large.
enum class ReducerTier : std::uint8_t {
    /// The reducer removes much code at once, so it is tried from the start.
    Primary,
    /// The reducer gains less, so its sites are divided into only a quarter as many parts.
    Secondary
};

struct Part;
class Program;
using ProgramPtr = std::shared_ptr<const Program>;

/// A program is immutable, and safe to share between threads.
class Program {
  public:
    virtual ~Program() = default;

    /// The self-contained source that a compiler is given and that a case stores.
    [[nodiscard]] virtual std::string text() const = 0;
    [[nodiscard]] virtual std::size_t lines() const = 0;
    /// The text that the spans in its evaluations refer to. Null for a tree that was not parsed.
    [[nodiscard]] virtual const Source* source() const = 0;
    /// The same program as pmc would write it, without the layout of the text that it was read
    /// from. Null if that form is ill-formed.
    [[nodiscard]] virtual ProgramPtr without_source() const = 0;

    [[nodiscard]] virtual Evaluation evaluate(const RunOptions& options) const = 0;

    /// The first construct that the semantics allows and that a correct compiler may still refuse.
    [[nodiscard]] virtual std::optional<Note> refusable() const { return std::nullopt; }

    [[nodiscard]] virtual Features features() const = 0;
    /// The features of a shrunk program, less those that only carry a value to the output.
    [[nodiscard]] virtual Features bug_signature() const { return features(); }

    /// Whether a batch would change what the program tests, such as its `main` or its names. A
    /// campaign then runs it by hand.
    [[nodiscard]] virtual bool must_run_alone() const { return false; }

    /// The parts of `source()`, each with what may replace it. Empty if there is no source.
    [[nodiscard]] virtual std::vector<Part> parts() const = 0;

    [[nodiscard]] virtual Complexity complexity() const = 0;
    /// A program that holds the same code but never runs it, so that any part can be deleted
    /// without making the rest undefined. Null if the language cannot express that.
    [[nodiscard]] virtual ProgramPtr as_dead_code() const { return nullptr; }
    /// Reducers are numbered in the order in which they are tried.
    [[nodiscard]] virtual std::size_t reducer_count() const = 0;
    [[nodiscard]] virtual ReducerTier reducer_tier(std::size_t reducer) const = 0;
    /// A copy with the chosen sites rewritten. Null if it is ill-formed, or if `sites` only counts.
    [[nodiscard]] virtual ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                            const RunOptions& options) const = 0;
};

/// A program with the oracle's evaluation of it.
struct Trial {
    ProgramPtr program;
    Evaluation expected;
};

}  // namespace pmc
