#include "core/parts.hpp"

#include <algorithm>

namespace pmc {

std::vector<std::int64_t> other_values(std::int64_t value) {
    constexpr std::int64_t widest = std::int64_t{1} << 61;
    std::vector<std::int64_t> values;
    const auto add = [&](std::int64_t other) {
        if (other != value && std::ranges::count(values, other) == 0) values.push_back(other);
    };
    if (value > 2 && value < widest) {
        for (const std::int64_t other : {value - 1, 2 * value + 1}) add(other);
    }
    for (const std::int64_t other : {3, -2, 0, 1, 2, -1, 7, -9, -64, 100, 70'000}) add(other);
    add((std::int64_t{1} << 32) + 5);
    add((std::int64_t{3} << 40) + 1);
    return values;
}

}  // namespace pmc
