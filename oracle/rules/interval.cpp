#include "oracle/rules/interval.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace pmc::oracle {
namespace {

/// Two numbers of this width can be added and negated without overflow.
constexpr int widest_magnitude = 62;

int width_of(Interval interval) {
    const auto magnitude = [](std::int64_t number) {
        return number < 0 ? -static_cast<Word>(number) : static_cast<Word>(number);
    };
    return 64 - std::countl_zero(magnitude(interval.low) | magnitude(interval.high));
}

std::int64_t largest_of_width(int width) { return (std::int64_t{1} << width) - 1; }

Interval truth_of(bool always, bool never) { return {always ? 1 : 0, never ? 0 : 1}; }

Interval sum_of(Interval left, Interval right) {
    if (left.is_zero()) return right;
    if (right.is_zero()) return left;
    return {left.low + right.low, left.high + right.high};
}

std::optional<Interval> product_of(Interval left, Interval right) {
    if (width_of(left) + width_of(right) > widest_magnitude) return std::nullopt;
    const auto [low, high] =
        std::ranges::minmax(std::array{left.low * right.low, left.low * right.high,
                                       left.high * right.low, left.high * right.high});
    return Interval{low, high, !left.has_zero() && !right.has_zero()};
}

Interval bitwise_or_of(Interval left, Interval right) {
    return {std::min({left.low, right.low, std::int64_t{0}}),
            largest_of_width(std::max(width_of(left), width_of(right))),
            !left.has_zero() || !right.has_zero()};
}

Interval remainder_of(Interval left, Interval right) {
    const std::int64_t most = std::max({-right.low, right.high, std::int64_t{1}}) - 1;
    return {left.low < 0 ? -most : 0, left.high > 0 ? most : 0};
}

}  // namespace

Interval interval_of(Bounds bounds) {
    const std::int64_t most = largest_of_width(bounds.width);
    const std::int64_t least = bounds.signs.zero ? 0 : 1;
    return {bounds.signs.negative ? -most : least, bounds.signs.positive ? most : -least,
            !bounds.signs.zero};
}

std::optional<Bounds> bounds_of(Interval interval) {
    const int width = width_of(interval);
    if (width > widest_magnitude) return std::nullopt;
    return Bounds{{interval.low<0, interval.has_zero(), interval.high> 0},
                  static_cast<std::uint8_t>(width)};
}

std::optional<Interval> results_of(RuleId operation, Interval left, Interval right) {
    switch (operation) {
    case RuleId::EqTrue:
        return truth_of(false, left.high < right.low || right.high < left.low ||
                                   (left.is_zero() && !right.has_zero()) ||
                                   (right.is_zero() && !left.has_zero()));
    case RuleId::LtTrue: return truth_of(left.high < right.low, left.low >= right.high);
    case RuleId::LeTrue: return truth_of(left.high <= right.low, left.low > right.high);
    default: break;
    }
    if (std::max(width_of(left), width_of(right)) > widest_magnitude) return std::nullopt;
    switch (operation) {
    case RuleId::Add: return sum_of(left, right);
    case RuleId::Sub: return sum_of(left, {-right.high, -right.low, right.skips_zero});
    case RuleId::Mul: return product_of(left, right);
    case RuleId::Mod: return remainder_of(left, right);
    case RuleId::Ior: return bitwise_or_of(left, right);
    case RuleId::Xor:
        if (left.is_zero() || right.is_zero()) return sum_of(left, right);
        return std::nullopt;
    default: return std::nullopt;
    }
}

}  // namespace pmc::oracle
