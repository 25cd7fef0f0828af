#include "core/language.hpp"

#include "core/graded_suite.hpp"
#include "support/text/text.hpp"

namespace pmc {

GradedSuite Language::features(std::uint64_t /*seed*/) const { return {}; }

std::optional<int> CourseConventions::signal_for(const Ending& ending) const {
    const auto* thrown = std::get_if<Thrown>(&ending);
    for (const Trap& trap : traps) {
        if (thrown != nullptr && thrown->name == trap.exception) return trap.signal;
    }
    return std::nullopt;
}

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
