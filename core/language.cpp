#include "core/language.hpp"

#include "core/feature.hpp"
#include "support/text.hpp"

namespace pmc {

FeatureSuite Language::features(std::uint64_t /*seed*/) const { return {}; }

std::optional<int> Custom::signal_for(const Ending& ending) const {
    const auto* thrown = std::get_if<Thrown>(&ending);
    for (const Trap& trap : traps) {
        if (thrown != nullptr && thrown->name == trap.exception) return trap.signal;
    }
    return std::nullopt;
}

std::string format_triggers(const std::vector<Traits>& triggers) {
    std::vector<std::string> parts;
    parts.reserve(triggers.size());
    for (const Traits& trigger : triggers)
        parts.push_back(join({trigger.begin(), trigger.end()}, " "));
    return join(parts, "; ");
}

std::vector<Traits> parse_triggers(std::string_view text) {
    std::vector<Traits> triggers;
    for (const std::string_view part : split(text, ';')) {
        if (trim(part).empty()) continue;
        Traits& trigger = triggers.emplace_back();
        for (const std::string_view trait : split(trim(part), ' ')) trigger.emplace(trait);
    }
    return triggers;
}

}  // namespace pmc
