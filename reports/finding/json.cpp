#include "reports/finding/json.hpp"

#include "support/enum_names.hpp"

namespace pmc::reports {
namespace {

constexpr auto assembly_sides =
    enum_names<corpus::AssemblyLine::Side>("both", "case", "twin", "gap");

}  // namespace

void add_evidence(Json& object, const corpus::Case& stored,
                  const std::optional<corpus::Twin>& twin) {
    if (!stored.pattern.empty()) object["pattern"] = stored.pattern;
    object["cut_short"] = stored.is_cut_short;
    if (!stored.refused_line.empty()) object["refused_line"] = stored.refused_line;
    if (!twin) return;
    for (const corpus::AssemblyLine& line : twin->assembly)
        object["assembly"].push_back({{"side", assembly_sides[line.side]}, {"text", line.text}});
}

std::optional<std::vector<corpus::AssemblyLine>> assembly_in(const Json& object) {
    std::vector<corpus::AssemblyLine> assembly;
    if (!object.contains("assembly")) return assembly;
    for (const Json& line : object.at("assembly")) {
        const auto side = assembly_sides.find(line.at("side").get<std::string>());
        if (!side) return std::nullopt;
        assembly.push_back({*side, line.at("text").get<std::string>()});
    }
    return assembly;
}

}  // namespace pmc::reports
