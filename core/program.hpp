// A program of any language, as the harness sees it.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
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

/// The order that shrinking descends.
struct Complexity {
    /// Roughly tokens, with a surcharge on what a reader must keep in mind.
    std::size_t bulk = 0;
    /// Tells programs of one bulk apart: large numbers, odd names, rare operators.
    std::size_t oddity = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads the comparison that it writes
    auto operator<=>(const Complexity&) const = default;
};

/// The places at which a reducer acts. It asks once at each place where it could.
class Sites {
  public:
    /// Sorted. With none, the reducer only counts.
    explicit Sites(std::vector<std::size_t> chosen = {}) : chosen_(std::move(chosen)) {}

    bool take() { return std::binary_search(chosen_.begin(), chosen_.end(), count_++); }
    [[nodiscard]] std::size_t count() const { return count_; }
    [[nodiscard]] bool only_counting() const { return chosen_.empty(); }

  private:
    std::vector<std::size_t> chosen_;
    std::size_t count_ = 0;
};

class Program;
using ProgramPtr = std::shared_ptr<const Program>;

/// Immutable, and safe to share between threads.
class Program {
  public:
    virtual ~Program() = default;

    /// Stands alone: what a compiler is given, and what a case holds.
    [[nodiscard]] virtual std::string text() const = 0;
    [[nodiscard]] virtual std::size_t lines() const = 0;
    /// What the spans of its evaluations point into. Null for a tree that has no text yet.
    [[nodiscard]] virtual const Source* source() const = 0;

    [[nodiscard]] virtual Evaluation evaluate(const RunOptions& options) const = 0;

    /// A construct that the semantics allows and a fair compiler may still refuse.
    [[nodiscard]] virtual std::optional<Note> refusable() const { return std::nullopt; }

    [[nodiscard]] virtual Features features() const = 0;
    /// Of a shrunk program: its features, less those that only carry a value to the output.
    [[nodiscard]] virtual Features bug_signature() const { return features(); }

    [[nodiscard]] virtual Complexity complexity() const = 0;
    /// The same code, but never run, so that no part of it is needed to keep the rest defined.
    /// Null if the language has no way to say that.
    [[nodiscard]] virtual ProgramPtr dormant() const { return nullptr; }
    /// Reducers are numbered from the boldest to the finest.
    [[nodiscard]] virtual std::size_t reducer_count() const = 0;
    /// Null if the result is ill-formed, or if `sites` only counts.
    [[nodiscard]] virtual ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                            const RunOptions& options) const = 0;
};

/// A program, and what the oracle says of it.
struct Trial {
    ProgramPtr program;
    Evaluation expected;
};

}  // namespace pmc
