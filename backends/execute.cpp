#include "backends/execute.hpp"

#include <unistd.h>

#include <algorithm>

#include "backends/bundle.hpp"
#include "support/match.hpp"

namespace pmc::backends {
namespace {

constexpr Quota program_quota{.disk_bytes = std::size_t{256} << 20};

PrivateFolder folder_for(const Invocation& invocation) {
    PrivateFolder folder;
    for (const std::string& path : invocation.created_files) folder.files.push_back({.path = path});
    for (const Invocation::File& file : invocation.files) {
        folder.files.push_back({.path = file.path, .contents = file.contents});
    }
    return folder;
}

void add_unless_set(const std::string& variable, std::vector<std::string>& environment) {
    const std::string name = variable.substr(0, variable.find('=') + 1);
    const auto sets_it = [&](const std::string& entry) { return entry.starts_with(name); };
    if (std::ranges::none_of(environment, sets_it)) environment.push_back(variable);
}

ConfinedResult run_bundle(const Bundle& bundle, Command command, PrivateFolder folder,
                          Confinement confinement) {
    command.words.insert(command.words.begin(), {"sh", "-c", bundle.command});
    for (const std::string& variable : bundle.environment) {
        add_unless_set(variable, *command.environment);
    }
    for (const Bundle::File& file : bundle.files) {
        folder.files.insert(folder.files.begin(),
                            {.path = file.name, .contents = file.contents, .executable = true});
    }
    confinement.view = bundle.view;
    return run_privately("/bin/sh", command, folder, confinement);
}

Observation observation_of(ConfinedResult result) {
    if (result.excess) result.errors += "pmc: the program " + describe_end(result) + "\n";
    Ending ending = match(
        result.end,
        [](ProcessResult::Exited end) -> Ending { return Finished{.status = end.status}; },
        [](ProcessResult::Killed end) -> Ending { return Crashed{end.signal}; },
        [](ProcessResult::OutOfTime) -> Ending { return TimedOut{}; },
        [](ProcessResult::TooMuchOutput) -> Ending { return Flooded{}; });
    return {std::move(result.output), std::move(result.errors), std::move(ending)};
}

}  // namespace

Observation execute(const Path& executable, const Invocation& invocation,
                    const Allowance& allowance, Isolation isolation) {
    Command command{.words = {Invocation::program_name},
                    .input = invocation.input,
                    .environment = invocation.environment,
                    .limits = {.time = allowance.time,
                               .output_bytes = allowance.output_bytes,
                               .stack_bytes = allowance.stack_bytes}};
    command.words.insert(command.words.end(), invocation.arguments.begin(),
                         invocation.arguments.end());
    const PrivateFolder folder = folder_for(invocation);
    const Confinement confinement{.isolation = isolation, .quota = program_quota};
    if (const auto bundle = read_bundle(executable)) {
        return observation_of(run_bundle(*bundle, command, folder, confinement));
    }
    if (access(executable.c_str(), X_OK) != 0) {
        throw UserError("cannot run '" + executable.string() +
                        "': " + std::generic_category().message(errno));
    }
    try {
        return observation_of(run_privately(executable, command, folder, confinement));
    } catch (const CannotStart& error) {
        return {.ending = BuildFailed{error.what()}};
    }
}

}  // namespace pmc::backends
