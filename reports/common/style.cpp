#include "reports/common/style.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>

#include "support/enum_names.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {

Style Style::for_descriptor(int descriptor) {
    const auto variable = [](const char* name) {
        const char* const value = std::getenv(name);
        return std::string_view(value != nullptr ? value : "");
    };
    Style style;
    style.coloured_ =
        isatty(descriptor) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb";
    return style;
}

std::string Style::operator()(Tone tone, std::string_view text) const {
    constexpr auto codes = enum_names<Tone>("1;32", "1;31", "1;33", "1", "2");
    return coloured_ ? fmt::format("\033[{}m{}\033[0m", codes[tone], text) : std::string(text);
}

std::string indented(std::string_view text, std::string_view margin) {
    std::string result;
    for (const std::string_view line : lines_of(text)) result.append(margin).append(line) += '\n';
    return result;
}

}  // namespace pmc::reports
