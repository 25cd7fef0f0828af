// The entry point of the command line. `subcommands` lists the commands. `dispatch` runs the one
// that the first word names, and turns any exception into a message and an exit status.

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cstdio>

#include "cli/commands/commands.hpp"
#include "cli/manual.hpp"
#include "cli/signals.hpp"
#include "support/deep_stack.hpp"
#include "support/text/source.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

/// Opens /dev/null on any of descriptors 0, 1 and 2 that is closed, so that no file of pmc's gets
/// that number. Input then reads as empty, output still fails, and messages are dropped. This runs
/// before the globals are initialised, since one of them opens a descriptor.
[[gnu::constructor(101)]] void reserve_standard_descriptors() {
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(descriptor, F_GETFD) != -1) continue;
        // `open` gives the lowest free number, and all below this one are taken.
        if (open("/dev/null", descriptor == STDERR_FILENO ? O_WRONLY : O_RDONLY) == descriptor)
            continue;
        std::perror("pmc: a standard stream is closed, and /dev/null cannot take its place");
        _exit(Misused);
    }
}

struct Subcommand {
    std::string_view name;
    std::string_view summary;
    int (*run)(Arguments&);
};

constexpr auto subcommands = std::to_array<Subcommand>({
    {"diff", "Compare a program under the oracle and under compilers", diff_command},
    {"fuzz", "Test compilers on generated programs", fuzz_command},
    {"grade", "Grade student compilers by feature", grade_command},
    {"run", "Run a program under the oracle", run_command},
    {"explain", "Show a rule of the semantics, and how pmc reads it", explain_command},
    {"cc", "Compile a program to x86-64", cc_command},
    {"shrink", "Shrink a program that a compiler gets wrong", shrink_command},
    {"replay", "Run a corpus again", replay_command},
    {"merge", "Join the shards of a campaign", merge_command},
    {"gen", "Print a generated program, or write a suite", gen_command},
    {"faults", "List the faults that can be injected", faults_command},
    {"doctor", "Check this machine, and how a compiler is called", doctor_command},
});

std::string usage() {
    std::string text =
        "pmc tests compilers against a formal semantics.\n\nUsage: pmc COMMAND [--help]\n\n";
    for (const Subcommand& each : subcommands)
        text += fmt::format("  {:<8} {}\n", each.name, each.summary);
    return text;
}

std::vector<Synopsis> synopses() {
    std::vector<Synopsis> all;
    all.reserve(subcommands.size());
    for (const Subcommand& each : subcommands)
        all.push_back(
            Arguments::synopsis_of(std::string(each.name), std::string(each.summary), each.run));
    return all;
}

int run_subcommand(std::vector<std::string> words) {
    if (words.empty()) {
        fmt::print(stderr, "{}", usage());
        return Misused;
    }
    if (words.size() == 2 && words[0] == "help" &&
        (words[1] == "--man-page" || words[1] == "--bash-completion")) {
        fmt::print("{}",
                   words[1] == "--man-page" ? man_page(synopses()) : bash_completion(synopses()));
        return Success;
    }
    if (words[0] == "help" && words.size() > 1) words = {words[1], "--help"};
    const std::string name = words[0];
    if (name == "--version" || (words.size() == 2 && words[1] == "--version")) {
        fmt::print("pmc {}\n", PMC_VERSION);
        return Success;
    }
    if (name == "--help" || name == "-h" || name == "help") {
        fmt::print("{}", usage());
        return Success;
    }
    for (const Subcommand& each : subcommands) {
        if (each.name != name) continue;
        Arguments arguments("pmc " + name, std::string(each.summary),
                            {words.begin() + 1, words.end()});
        return each.run(arguments);
    }
    throw UserError(fmt::format("there is no command '{}' (see `pmc --help`)", name));
}

}  // namespace

int dispatch(std::vector<std::string> words) {
    int status = Misused;
    try {
        on_deep_stack([&] { status = run_subcommand(std::move(words)); });
        if (std::fflush(stdout) != 0) throw UserError("cannot write to standard output");
        return status;
    } catch (const HelpShown&) {
        return Success;
    } catch (const Interrupted&) {
        return die_of_signal();
    } catch (const Rejection& rejection) {
        std::fprintf(stderr, "%s\n", rejection.what());
    } catch (const std::bad_alloc&) {
        std::fputs("pmc: out of memory\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "pmc: %s\n", printable(error.what()).c_str());
    }
    return Misused;
}

}  // namespace pmc::cli
