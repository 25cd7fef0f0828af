#include "core/recipe.hpp"

#include "support/text/text.hpp"

namespace pmc {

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

}  // namespace pmc
