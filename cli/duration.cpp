#include "cli/duration.hpp"

#include <fmt/format.h>

#include <charconv>
#include <map>

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

std::chrono::duration<double> parse_time(std::string_view text) {
    const std::map<std::string_view, double> units{
        {"", 1}, {"ms", 0.001}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}};
    constexpr double ten_years = 10 * 365 * 86400.0;
    double amount = 0;
    const auto read = std::from_chars(text.begin(), text.end(), amount, std::chars_format::fixed);
    const auto unit = units.find(trim({read.ptr, text.end()}));
    if (read.ec != std::errc() || unit == units.end() || !(amount > 0) ||
        amount * unit->second > ten_years) {
        throw UserError(
            fmt::format("--time takes a duration such as 90s, 15m or 8h, not '{}'", text));
    }
    return std::chrono::duration<double>(amount * unit->second);
}

}  // namespace pmc::cli
