#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "reports/json.hpp"

namespace pmc::cli {

int faults_command(Arguments& arguments) {
    bool json = false;
    arguments.add("--json", json, "Print one JSON object");
    LanguageOptions languages(arguments);
    arguments.parse();

    const std::vector<FaultInfo> faults = languages.language().faults();
    if (json) {
        fmt::print("{}", reports::faults_json(faults));
        return Success;
    }
    for (const FaultInfo& fault : faults) fmt::print("{:<30} {}\n", fault.name, fault.description);
    return Success;
}

}  // namespace pmc::cli
