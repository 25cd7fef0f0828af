#include "languages/common/backends/suspects.hpp"

#include <algorithm>
#include <cctype>
#include <set>

#include "support/text/message_place.hpp"
#include "support/text/text.hpp"

namespace pmc::languages {
namespace {

std::optional<std::size_t> member_named_in(std::string_view text, std::string_view stem) {
    for (std::size_t at = text.find(stem); at != std::string_view::npos;
         at = text.find(stem, at + 1)) {
        // A compiler may put `_c0_` or `.L` before a name, but `tmp3_` is not member 3.
        if (at > 0 && std::islower(static_cast<unsigned char>(text[at - 1])) != 0) continue;
        const std::string_view rest = text.substr(at + stem.size());
        const std::size_t end = rest.find_first_not_of("0123456789");
        if (end == std::string_view::npos || rest[end] != '_') continue;
        if (const auto number = parse_integer(rest.substr(0, end)))
            return static_cast<std::size_t>(*number);
    }
    return std::nullopt;
}

/// The member that is named in the line, or else in the nearest line above it.
std::optional<std::size_t> member_named_above(const std::vector<std::string_view>& lines,
                                              std::size_t line, std::string_view stem) {
    if (line > lines.size()) return std::nullopt;
    while (line-- > 0) {
        if (const auto member = member_named_in(lines[line], stem)) return member;
    }
    return std::nullopt;
}

}  // namespace

std::vector<std::size_t> suspects_of(const backends::BuildResult& failed,
                                     const BatchLayout& layout) {
    constexpr std::size_t most_messages = 5'000;
    const std::vector<std::string_view> source = split(layout.source, '\n');
    const std::vector<std::string_view> assembly = split(failed.assembly, '\n');
    const auto member_at = [&](MessagePlace place) -> std::optional<std::size_t> {
        if (place.file == MessagePlace::File::Assembly)
            return member_named_above(assembly, place.line, layout.name_stem);
        if (layout.ends.empty() || place.line > source.size())
            return member_named_above(source, place.line, layout.name_stem);
        const auto offset =
            static_cast<std::size_t>(source[place.line - 1].data() - source[0].data());
        return static_cast<std::size_t>(std::ranges::upper_bound(layout.ends, offset) -
                                        layout.ends.begin());
    };

    std::vector<std::string_view> messages = lines_of(failed.messages);
    messages.resize(std::min(messages.size(), most_messages));
    std::set<std::size_t> placed;
    std::set<std::size_t> named;
    for (const std::string_view message : messages) {
        if (is_remark(message)) continue;
        const auto place = place_in(message);
        if (const auto owner = place ? member_at(*place) : std::nullopt) {
            placed.insert(*owner);
        } else if (const auto member = member_named_in(message, layout.name_stem)) {
            named.insert(*member);
        }
    }
    // A name may only be part of the text that a warning quotes, so a place is the better hint.
    const std::set<std::size_t>& best = placed.empty() ? named : placed;
    return {best.begin(), best.end()};
}

}  // namespace pmc::languages
