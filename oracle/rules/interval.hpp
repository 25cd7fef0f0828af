// Interval arithmetic, for the results of which C fixes only the sign or the truth. A mask of
// disputed bits cannot say that such a number is not 0.
#pragma once

#include <cstdint>
#include <optional>

#include "oracle/memory/value.hpp"
#include "oracle/rules/rules.hpp"

namespace pmc::oracle {

/// The numbers from `low` to `high`, perhaps without 0.
struct Interval {
    std::int64_t low = 0;
    std::int64_t high = 0;
    bool skips_zero = false;

    [[nodiscard]] bool has_zero() const { return !skips_zero && low <= 0 && high >= 0; }
    [[nodiscard]] bool is_zero() const { return low == 0 && high == 0; }
};

Interval interval_of(Bounds bounds);

/// The narrowest bounds around the interval. Nothing if it nearly fills a word.
std::optional<Bounds> bounds_of(Interval interval);

/// Holds every result of the operation. Nothing if it may overflow, or is of no use to signs.
std::optional<Interval> results_of(RuleId operation, Interval left, Interval right);

}  // namespace pmc::oracle
