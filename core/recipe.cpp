#include "core/recipe.hpp"

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

constexpr std::string_view size_prefix = "size>";

}  // namespace

std::string format_triggers(const std::vector<Features>& triggers) {
    std::vector<std::string> parts;
    parts.reserve(triggers.size());
    for (const Features& trigger : triggers)
        parts.push_back(join({trigger.begin(), trigger.end()}, " "));
    return join(parts, "; ");
}

std::vector<Features> parse_triggers(std::string_view text) {
    std::vector<Features> triggers;
    for (const std::string_view part : split(text, ';')) {
        if (trim(part).empty()) continue;
        Features& trigger = triggers.emplace_back();
        for (const std::string_view feature : split(trim(part), ' ')) trigger.emplace(feature);
    }
    return triggers;
}

std::string format_avoided(const Recipe& recipe) {
    std::vector<Features> triggers = recipe.avoided;
    if (recipe.size < Recipe::full_size)
        triggers.push_back({std::string(size_prefix) + std::to_string(recipe.size)});
    return format_triggers(triggers);
}

Recipe recipe_of(std::uint64_t seed, std::uint64_t number, std::string_view avoided) {
    Recipe recipe{seed, number};
    for (Features& trigger : parse_triggers(avoided)) {
        const std::string& first = *trigger.begin();
        if (trigger.size() > 1 || !first.starts_with(size_prefix)) {
            recipe.avoided.push_back(std::move(trigger));
            continue;
        }
        const auto size = parse_integer(first.substr(size_prefix.size()));
        if (!size || *size < Recipe::smallest_size || *size > Recipe::full_size)
            throw UserError("the size in '" + printable(first) + "' must be from 0 to 100");
        recipe.size = static_cast<int>(*size);
    }
    return recipe;
}

}  // namespace pmc
