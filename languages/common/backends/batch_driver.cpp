// The forking driver runs each program in a child process. After each child it writes a marker and
// the child's wait status to standard output. `read_batch` splits the output at those markers.

#include "languages/common/backends/batch_driver.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <cstring>

namespace pmc::languages {
namespace {

/// The marker after a child's output. The raw bytes of its wait status come next.
constexpr std::string_view end_of_a_child = "\n#pmc status ";

// Small compilers must accept this, so it is very plain C, with one name per declaration. The
// parent's writes are unbuffered, so a child inherits no pending output. It includes no headers,
// which would take longer to compile than a small batch does.
constexpr std::string_view forking_main = R"(
int fork(void);
int waitpid(int child, int *status, int options);
long write(int file, void *bytes, long count);
void exit(int status);
{timer_definition}int main(int argc, char **argv) {{
    int next;
    int child;
    int status;
    for (next = argc - 1; next < {count}; next = next + 1) {{
        child = fork();
        if (child == 0) {{
{timer}            exit(pmc_run(next));
        }}
        if (child < 0 || waitpid(child, &status, 0) != child) return 1;
        write(1, "\n#pmc status ", {mark_length});
        write(1, &status, 4);
    }}
    return 0;
}}
)";

/// The timer counts processor time, so it does not fire just because the machine is busy.
std::string timer_definition(std::span<const Trial* const> trials) {
    constexpr std::uint64_t million = 1'000'000;
    std::uint64_t steps = 0;
    for (const Trial* trial : trials) steps = std::max(steps, trial->expected.steps);
    const std::uint64_t microseconds = 30'000 + steps / 50;
    return fmt::format(R"(int setitimer(int which, long *value, long *old);
int pmc_start_timer(void) {{
    long allowed[4];
    allowed[0] = 0;
    allowed[1] = 0;
    allowed[2] = {};
    allowed[3] = {};
    return setitimer(2, allowed, 0);
}}
)",
                       microseconds / million, microseconds % million);
}

Ending ending_of_child(int status) {
    if (WIFEXITED(status)) return Finished{.status = WEXITSTATUS(status)};
    if (WTERMSIG(status) == SIGPROF) return TimedOut{};
    return Crashed{WTERMSIG(status)};
}

}  // namespace

std::string driver_text(BatchDriver driver, std::span<const Trial* const> trials) {
    if (driver == BatchDriver::Restart)
        return "\nint main(int argc, char **argv) { return pmc_run(argc - 1); }\n";
    const bool is_timed = driver == BatchDriver::TimedFork;
    return fmt::format(
        forking_main, fmt::arg("timer_definition", is_timed ? timer_definition(trials) : ""),
        fmt::arg("timer", is_timed ? "            pmc_start_timer();\n" : ""),
        fmt::arg("count", trials.size()), fmt::arg("mark_length", end_of_a_child.size()));
}

std::vector<Observation> read_batch(BatchDriver driver, const Observation& run, std::size_t count) {
    std::vector<Observation> children;
    std::string_view rest = run.output;
    while (driver != BatchDriver::Restart && children.size() < count) {
        int status = 0;
        const std::size_t end = rest.find(end_of_a_child);
        const std::size_t report = end_of_a_child.size() + sizeof status;
        if (end == std::string_view::npos || rest.size() - end < report) break;
        std::memcpy(&status, rest.data() + end + end_of_a_child.size(), sizeof status);
        children.push_back(
            {.output = std::string(rest.substr(0, end)), .ending = ending_of_child(status)});
        rest.remove_prefix(end + report);
    }
    // No child was reported: either the driver does not fork, or the first child flooded or blocked
    // and the whole batch was killed. The run's result is then that of the first program.
    if (children.empty()) children.push_back(run);
    return children;
}

}  // namespace pmc::languages
