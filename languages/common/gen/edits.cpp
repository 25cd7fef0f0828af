#include "languages/common/gen/edits.hpp"

#include <algorithm>

#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

std::string without_stray_blanks(std::string_view line) {
    std::string squeezed;
    for (const char byte : line) {
        const char last = squeezed.empty() ? '(' : squeezed.back();
        if (byte == ' ' && (last == ' ' || last == '(')) continue;
        if (last == ' ' && (byte == ';' || byte == ',' || byte == ')')) squeezed.pop_back();
        squeezed += byte;
    }
    return squeezed;
}

}  // namespace

std::string laid_out(std::string_view text) {
    constexpr std::ptrdiff_t indentation = 4;
    constexpr std::ptrdiff_t deepest_shown = 20;
    std::string result;
    std::ptrdiff_t depth = 0;
    for (const std::string_view raw : lines_of(text)) {
        const std::string line = without_stray_blanks(trim(raw));
        if (line.empty()) continue;
        const bool closes = line.starts_with('}');
        if (closes && result.ends_with("{\n")) {
            result.pop_back();
        } else {
            const auto shown =
                std::clamp<std::ptrdiff_t>(depth - (closes ? 1 : 0), 0, deepest_shown);
            result.append(static_cast<std::size_t>(indentation * shown), ' ');
        }
        result.append(line) += '\n';
        depth += std::ranges::count(line, '{') - std::ranges::count(line, '}');
    }
    return result;
}

}  // namespace pmc::languages
