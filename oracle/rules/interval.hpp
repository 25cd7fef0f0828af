// Interval arithmetic for libc results of which C fixes only the sign, or only whether they are 0.
// It lets `strcmp(a, b) < 0` be undisputed. A mask of disputed bits is not enough for that, because
// it cannot express that a number is not 0.
#pragma once

#include <cstdint>
#include <optional>

#include "oracle/memory/value.hpp"
#include "oracle/rules/rules.hpp"

namespace pmc::oracle {

/// The numbers from `low` to `high`, except 0 if `skips_zero` is set.
struct Interval {
    std::int64_t low = 0;
    std::int64_t high = 0;
    bool skips_zero = false;

    [[nodiscard]] bool has_zero() const { return !skips_zero && low <= 0 && high >= 0; }
    [[nodiscard]] bool is_zero() const { return low == 0 && high == 0; }
};

Interval interval_of(Bounds bounds);

/// Returns the narrowest bounds that contain the interval, or nothing if it nearly fills a word.
std::optional<Bounds> bounds_of(Interval interval);

/// Returns an interval that contains every result of the operation. Returns nothing if the
/// operation may overflow, or if it tells nothing about the sign.
std::optional<Interval> results_of(RuleId operation, Interval left, Interval right);

}  // namespace pmc::oracle
