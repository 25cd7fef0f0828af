#include "languages/pmc/in_memory.hpp"

#include "backends/native/image.hpp"
#include "core/allowance.hpp"
#include "languages/pmc/program.hpp"
#include "languages/pmc/runner_protocol.hpp"
#include "languages/pmc/transcript.hpp"
#include "support/match.hpp"
#include "support/process.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

/// Beside pmc in a build tree, above the tests, and under libexec once installed.
std::optional<Path> find_runner() {
    std::error_code error;
    const Path folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
    for (const char* place : {".", "..", "../libexec/pmc"}) {
        const Path runner = folder / place / "pmc-runner";
        if (is_regular_file(runner, error)) return runner;
    }
    return std::nullopt;
}

template <typename T>
void append_bytes(std::string& bytes, std::span<const T> values) {
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

Observation launch_runner(const Path& runner, const std::string& tag, std::string jobs,
                          Allowance allowance) {
    ProcessResult result = run_process({.words = {runner, tag},
                                        .input = std::move(jobs),
                                        .environment = std::vector<std::string>(),
                                        .limits = {.time = allowance.time,
                                                   .output_bytes = allowance.output_bytes,
                                                   .memory_bytes = std::size_t{2} << 30}});
    return {std::move(result.output), std::move(result.errors),
            match(
                result.end,
                [](ProcessResult::Exited end) -> Ending { return Finished{.status = end.status}; },
                [](ProcessResult::Killed end) -> Ending { return Crashed{end.signal}; },
                [](ProcessResult::OutOfTime) -> Ending { return TimedOut{}; },
                [](ProcessResult::TooMuchOutput) -> Ending { return Flooded{}; })};
}

}  // namespace

std::optional<std::vector<Observation>> observe_in_memory(std::span<const Trial* const> trials,
                                                          Scrutiny scrutiny,
                                                          const backends::native::Fault* fault) {
    static const std::optional<Path> runner = find_runner();
    const auto is_own = [](const Trial* trial) {
        return trial->program->source() != nullptr || !trial->expected.invocation.is_empty();
    };
    if (!runner || std::any_of(trials.begin(), trials.end(), is_own)) return std::nullopt;

    std::vector<Observation> observations(trials.size());
    std::vector<std::size_t> built;
    std::vector<std::size_t> starts;
    Watched watched;
    std::string jobs;
    for (std::size_t index = 0; index < trials.size(); ++index) {
        auto encoded = backends::native::encode(tree_of(*trials[index]->program), fault);
        if (auto* failure = std::get_if<BuildFailed>(&encoded)) {
            observations[index].ending = std::move(*failure);
            continue;
        }
        const std::string& image = std::get<backends::native::Image>(encoded).bytes;
        const auto& words = watched.emplace_back(scrutiny == Scrutiny::Memory
                                                     ? trials[index]->expected.observation().memory
                                                     : std::nullopt);
        const RunnerJob job{image.size(), words ? words->size() : 0};
        built.push_back(index);
        starts.push_back(jobs.size());
        append_bytes(jobs, std::span(&job, 1));
        jobs += image;
        if (words) append_bytes(jobs, std::span(*words));
    }
    const std::string tag = unused_tag(trials);
    const Allowance allowance = allowance_for(trials, Patience::Short);
    std::vector<Observation> ran =
        read_transcripts(tag, std::move(watched), [&](std::size_t first) {
            return launch_runner(*runner, tag, jobs.substr(starts[first]), allowance);
        });
    for (std::size_t job = 0; job < built.size(); ++job)
        observations[built[job]] = std::move(ran[job]);
    return observations;
}

}  // namespace pmc::languages::plus_minus_c
