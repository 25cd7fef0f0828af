#include "tests/backends/cases.hpp"

#include <dlfcn.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstdio>

#include "backends/native/image.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::backends::testing {
namespace {

std::string ending_of(const ProcessResult& run) {
    if (std::holds_alternative<ProcessResult::Killed>(run.end)) return "crash";
    const auto* exited = std::get_if<ProcessResult::Exited>(&run.end);
    if (exited == nullptr) return "timeout";

    const std::string report = "Unhandled exception ";
    if (exited->status == 111 && run.errors.starts_with(report) && run.errors.ends_with(")\n")) {
        const std::string thrown =
            run.errors.substr(report.size(), run.errors.size() - report.size() - 2);
        return "uncaught " + replace_all(thrown, "(", " ");
    }
    // Anything on standard error, such as a sanitizer's report, spoils the result.
    return "exit " + std::to_string(exited->status) + run.errors;
}

/// Skips the test program's own exit handlers.
[[noreturn]] void flush_and_exit(int status) {
    std::fflush(nullptr);
    _exit(status);
}

/// Ends as the executable would.
[[noreturn]] void run_image(const native::Image& image) {
    // Processor time, which does not depend on the machine's load.
    const itimerval limit{.it_value = {.tv_sec = 1}};
    setitimer(ITIMER_VIRTUAL, &limit, nullptr);
    // The sanitizers would turn a crash into a report, and call qsort's callback on their own.
    std::signal(SIGSEGV, SIG_DFL);
    std::signal(SIGFPE, SIG_DFL);
    void* const libc = dlopen("libc.so.6", RTLD_NOW);

    native::ImageRunner runner;
    runner.load(image.bytes, [&](std::string_view name) {
        if (name == "exit") return reinterpret_cast<void*>(&flush_and_exit);
        return dlsym(name == "qsort" ? libc : RTLD_DEFAULT, std::string(name).c_str());
    });
    std::string name = Invocation::program_name;
    std::array<char*, 2> arguments{name.data(), nullptr};
    const auto end = runner.run(1, arguments.data());
    if (const auto* thrown = std::get_if<native::ImageRunner::Uncaught>(&end)) {
        std::fprintf(stderr, "Unhandled exception %s(%d)\n", std::string(thrown->name).c_str(),
                     static_cast<int>(thrown->value));
        flush_and_exit(111);
    }
    flush_and_exit(static_cast<int>(std::get<native::ImageRunner::Returned>(end).value));
}

}  // namespace

std::vector<Case> cases_in(const Path& folder) {
    const std::string header = "// expect: ";
    std::vector<Case> cases;
    for (const auto& entry : std::filesystem::directory_iterator(PMC_SOURCE_DIR / folder)) {
        Path path = entry.path();
        if (path.extension() != ".c") continue;
        const std::string source = read_file(path);
        const std::string ending = source.substr(header.size(), source.find('\n') - header.size());
        if (!ending.starts_with("exit") && !ending.starts_with("uncaught")) continue;
        path.replace_extension(".stdout");
        cases.push_back({path.stem(), source, {ending, exists(path) ? read_file(path) : ""}});
    }
    std::ranges::sort(cases, {}, &Case::name);
    return cases;
}

Result run_in_memory(const syntax::Program& program, const native::Fault* fault) {
    const auto encoded = native::encode(program, fault);
    if (const auto* failure = std::get_if<BuildFailed>(&encoded)) return {"build", failure->log};

    const ScratchFolder scratch;
    std::fflush(nullptr);
    const pid_t child = fork();
    if (child == 0) {
        if (std::freopen((scratch / "output").c_str(), "w", stdout) == nullptr ||
            std::freopen((scratch / "errors").c_str(), "w", stderr) == nullptr) {
            _exit(1);
        }
        run_image(std::get<native::Image>(encoded));
    }
    int status = 0;
    EXPECT_EQ(waitpid(child, &status, 0), child);

    ProcessResult run{.end = ProcessResult::Exited{WEXITSTATUS(status)},
                      .output = read_file(scratch / "output"),
                      .errors = read_file(scratch / "errors")};
    if (WIFSIGNALED(status)) run.end = ProcessResult::Killed{WTERMSIG(status)};
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGVTALRM) run.end = ProcessResult::OutOfTime{};
    return {ending_of(run), run.output};
}

Result build_and_run(const Compiler& compiler, const syntax::Program& program,
                     std::chrono::milliseconds time) {
    const ScratchFolder scratch;
    if (const auto failure = compiler.build(program, scratch / "prog")) {
        return {"build", failure->log};
    }
    const ProcessResult run =
        run_process({.words = {"./prog"}, .folder = scratch.path(), .limits = {.time = time}});
    return {ending_of(run), run.output};
}

}  // namespace pmc::backends::testing
