#include "reports/machine/checks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/common/json_value.hpp"
#include "support/enum_names.hpp"
#include "support/text/text.hpp"

namespace pmc::reports {
namespace {

using harness::MachineCheck;

constexpr auto check_results = enum_names<MachineCheck::Result>("ok", "optional", "failed");

std::size_t failed_count(std::span<const MachineCheck> checks) {
    return static_cast<std::size_t>(
        std::ranges::count(checks, MachineCheck::Result::Failed, &MachineCheck::result));
}

Style::Tone tone_of(MachineCheck::Result result) {
    if (result == MachineCheck::Result::Ok) return Style::Tone::Good;
    return result == MachineCheck::Result::Failed ? Style::Tone::Bad : Style::Tone::Doubtful;
}

}  // namespace

std::string checks_text(std::span<const MachineCheck> checks, const Style& style) {
    const std::string margin(19, ' ');
    std::string text;
    for (const MachineCheck& check : checks) {
        std::vector<std::string> lines = check.details;
        if (!check.cure.empty()) lines.push_back("Run: " + check.cure);
        text += fmt::format(
            "{} {:<8} {}",
            style(tone_of(check.result), fmt::format("{:<9}", check_results[check.result])),
            check.name, indented(printable(join(lines, "\n")), margin).substr(margin.size()));
    }
    const std::size_t failed = failed_count(checks);
    return text + (failed == 0 ? style(Style::Tone::Good, "OK") + " pmc has all that it needs\n"
                               : fmt::format("{} {} of {}\n", style(Style::Tone::Bad, "FAILED"),
                                             failed, counted(checks.size(), "check")));
}

std::string checks_json(std::span<const MachineCheck> checks) {
    Json list = Json::array();
    for (const MachineCheck& check : checks) {
        Json object{{"name", check.name},
                    {"result", check_results[check.result]},
                    {"details", check.details}};
        if (!check.cure.empty()) object["cure"] = check.cure;
        list.push_back(std::move(object));
    }
    return json_text({{"ok", failed_count(checks) == 0}, {"checks", list}});
}

}  // namespace pmc::reports
