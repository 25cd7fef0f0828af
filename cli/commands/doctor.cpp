// `pmc doctor` checks the machine. Given a backend, it also shows what calibration finds.

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "cli/signals.hpp"
#include "harness/check/detect_dialect.hpp"
#include "languages/pmc/backends/in_memory.hpp"
#include "reports/machine/checks.hpp"

namespace pmc::cli {
namespace {

using harness::MachineCheck;

MachineCheck check_runner() {
    if (const auto runner = languages::plus_minus_c::find_runner())
        return {"runner", MachineCheck::Result::Ok, {runner->lexically_normal().string()}};
    return {
        "runner",
        MachineCheck::Result::Optional,
        {"pmc-runner is neither beside pmc nor in ../libexec/pmc, so `--backend native` is many "
         "times slower. Install the whole package."}};
}

MachineCheck check_backend(const std::string& name, const LanguageOptions& languages,
                           Isolation isolation) try {
    const Language* language = &languages.language();
    auto backend = language->backends->make(name, {isolation});
    std::vector<std::string> details{name};
    if (backend->kind() == BackendKind::External && !languages.names_a_dialect() &&
        languages.family().dialects.size() > 1) {
        language = &harness::detect_dialect(languages.family(), *backend);
        backend = language->backends->make(name, {isolation});
        details.push_back(fmt::format("It reads the dialect {}.", language->dialect));
    }
    const Capabilities& found = backend->capabilities();
    details.insert(details.begin() + 1, found.description.begin(), found.description.end());
    if (backend->kind() != BackendKind::External)
        details.emplace_back("pmc knows how to call it, so it needs no calibration.");
    return {"backend", MachineCheck::Result::Ok, std::move(details)};
} catch (const UserError& error) {
    return {"backend", MachineCheck::Result::Failed, {name, error.what()}};
}

}  // namespace

int doctor_command(Arguments& arguments) {
    std::vector<std::string> backends;
    bool no_sandbox = false;
    bool json = false;
    arguments.add("-b,--backend", backends,
                  "Also show how this compiler is called, as for `pmc fuzz`. May be repeated");
    arguments.add("--no-sandbox", no_sandbox, "Do not ask for a sandbox");
    arguments.add("--json", json, "Print one JSON object");
    LanguageOptions languages(arguments);
    arguments.parse();
    static_cast<void>(languages.language());

    stop_gracefully_on_signals();
    std::vector<MachineCheck> checks = harness::check_machine(
        no_sandbox ? MachineCheck::Result::Optional : MachineCheck::Result::Failed);
    checks.push_back(check_runner());
    const Isolation isolation =
        no_sandbox || sandbox_obstacle() ? Isolation::LimitsOnly : Isolation::Bubblewrap;
    for (const std::string& name : backends)
        checks.push_back(check_backend(name, languages, isolation));

    fmt::print("{}",
               json ? reports::checks_json(checks)
                    : reports::checks_text(checks, reports::Style::for_descriptor(STDOUT_FILENO)));
    const bool has_failed =
        std::ranges::count(checks, MachineCheck::Result::Failed, &MachineCheck::result) != 0;
    return has_failed ? Misused : Success;
}

}  // namespace pmc::cli
