#include "harness/check/machine.hpp"

#include <fmt/format.h>

#include <array>

#include "support/process/bubblewrap.hpp"
#include "support/process/cures.hpp"
#include "support/process/resident_pool.hpp"
#include "support/process/sandbox.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

using CheckResult = MachineCheck::Result;

MachineCheck check_scratch() {
    // This holds a few builds at once. A compiled program may write this much, too.
    constexpr std::uintmax_t least_megabytes = 256;
    const Path parent = ScratchFolder::parent();
    const auto failed = [](const std::string& detail) {
        return MachineCheck{"scratch", CheckResult::Failed, {detail}, std::string(scratch_cure)};
    };
    try {
        const ScratchFolder folder;
        write_file(folder / "file", "text");
    } catch (const UserError& error) {
        return failed(fmt::format("pmc {}.", error.what()));
    }
    if (!is_scratch_executable())
        return failed(
            fmt::format("No program can run in {}: it is mounted with noexec.", parent.string()));
    std::error_code error;
    const std::filesystem::space_info space = std::filesystem::space(parent, error);
    const std::uintmax_t megabytes = space.available >> 20;
    if (error || space.capacity == 0)
        return {"scratch", CheckResult::Ok, {parent.string() + " can be used."}};
    if (megabytes < least_megabytes)
        return failed(fmt::format("{} has only {} MiB free.", parent.string(), megabytes));
    return {"scratch",
            CheckResult::Ok,
            {fmt::format("{} has {} MiB free.", parent.string(), megabytes)}};
}

MachineCheck check_sandbox(CheckResult if_missing) {
    if (const auto obstacle = sandbox_obstacle()) {
        Cure cure = sandbox_cure();
        return {"sandbox",
                if_missing,
                {cure.cause, fmt::format("The error: {}", *obstacle)},
                std::move(cure.command)};
    }
    const ProcessResult version = run_process({.words = {bubblewrap_words().front(), "--version"}});
    MachineCheck check{
        "sandbox", CheckResult::Ok, {fmt::format("{} works.", trim(version.output))}};
    if (residents_work()) return check;
    check.details.emplace_back("It is started anew for each command, which is slower.");
    if (!bubblewrap_limits_sizes())
        check.details.emplace_back("It cannot limit a file system's size, so pmc measures that.");
    return check;
}

struct Tool {
    std::string_view name;
    std::string_view package;
    CheckResult if_missing;
    std::string_view use;
};

constexpr auto checked_tools = std::to_array<Tool>({
    {"gcc", "gcc", CheckResult::Failed, "assembles and links programs, and is the referee"},
    {"cpp", "cpp", CheckResult::Failed, "preprocesses programs that have a # line"},
    {"make", "make", CheckResult::Failed, "builds submissions"},
    {"unzip", "unzip", CheckResult::Failed, "unpacks the large zip files of Windows"},
    {"clang", "clang", CheckResult::Optional, "is needed only for --backend clang"},
    {"tcc", "tcc", CheckResult::Optional, "is needed only for --backend tcc"},
});

MachineCheck check_tool(const Tool& tool) {
    if (const auto file = find_on_path(tool.name))
        return {std::string(tool.name), CheckResult::Ok, {file->string()}};
    return {std::string(tool.name),
            tool.if_missing,
            {fmt::format("It is not on the PATH. It {}.", tool.use)},
            install_command(tool.package)};
}

/// gcc can be installed without the assembler, or without the C library's headers and start-up
/// code.
MachineCheck check_linking() {
    const ScratchFolder folder;
    write_file(folder / "p.c", "#include <stdio.h>\nint main(void) { return puts(\"ok\") < 0; }\n");
    ProcessResult result =
        run_process({.words = {"gcc", "p.c", "-o", "p"}, .folder = folder.path()});
    if (result.succeeded()) result = run_process({.words = {"./p"}, .folder = folder.path()});
    if (result.output == "ok\n")
        return {"linking", CheckResult::Ok, {"gcc builds a C program that runs."}};
    const bool has_binutils = find_on_path("as") && find_on_path("ld");
    return {"linking",
            CheckResult::Failed,
            {"gcc cannot build a C program.", abbreviate(trim(result.errors), 300)},
            install_command(has_binutils ? "libc6-dev" : "binutils")};
}

}  // namespace

std::vector<MachineCheck> check_machine(MachineCheck::Result if_no_sandbox) {
    std::vector<MachineCheck> checks{check_scratch(), check_sandbox(if_no_sandbox)};
    for (const Tool& tool : checked_tools) checks.push_back(check_tool(tool));
    if (checks.front().result == CheckResult::Ok && find_on_path("gcc")) {
        try {
            checks.push_back(check_linking());
        } catch (const CannotStart& error) {
            checks.push_back(
                {"linking", CheckResult::Failed, {error.what()}, install_command("gcc")});
        }
    }
    return checks;
}

}  // namespace pmc::harness
