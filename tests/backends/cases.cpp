#include "tests/backends/cases.hpp"

#include <algorithm>

#include "support/process.hpp"
#include "support/text.hpp"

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
