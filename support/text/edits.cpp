#include "support/text/edits.hpp"

#include <algorithm>
#include <map>

namespace pmc {

std::string edited(std::string_view text, std::span<const Edit* const> edits) {
    std::map<std::uint32_t, const Change*> by_start;
    const auto collides = [&](const Change& change) {
        const auto after = by_start.lower_bound(std::max(change.span.end, change.span.begin + 1));
        return after != by_start.begin() && std::prev(after)->second->span.end > change.span.begin;
    };
    for (const Edit* edit : edits) {
        if (std::ranges::any_of(*edit, collides)) continue;
        for (const Change& change : *edit) {
            if (!collides(change)) by_start.emplace(change.span.begin, &change);
        }
    }
    std::string result;
    std::size_t copied = 0;
    for (const auto& [start, change] : by_start) {
        result.append(text.substr(copied, start - copied)).append(change->text);
        copied = change->span.end;
    }
    return result.append(text.substr(copied));
}

std::string edited(std::string_view text, Edit edit) {
    std::ranges::stable_sort(edit, {}, [](const Change& change) {
        return std::pair(change.span.begin, change.span.end);
    });
    std::string result;
    std::size_t copied = 0;
    for (const Change& change : edit) {
        result.append(text.substr(copied, change.span.begin - copied)).append(change.text);
        copied = change.span.end;
    }
    return result.append(text.substr(copied));
}

}  // namespace pmc
