// `MemoryBatch::add` compiles a program straight to machine code, and appends it to a buffer of
// jobs. `observe` sends the buffer to pmc-runner's standard input, and parses the transcripts that
// come back. If the runner stops early, it is started again with the remaining jobs.

#include "languages/pmc/backends/in_memory.hpp"

#include "backends/native/image.hpp"
#include "core/run_limits.hpp"
#include "languages/pmc/observe/runner_protocol.hpp"
#include "languages/pmc/observe/transcript.hpp"
#include "languages/pmc/program.hpp"
#include "support/match.hpp"
#include "support/process/process.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

template <typename T>
void append_bytes(std::string& bytes, std::span<const T> values) {
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
}

Observation launch_runner(const Command& command) {
    ProcessResult result = run_process(command);
    return {std::move(result.output), std::move(result.errors),
            match(
                result.end,
                [](ProcessResult::Exited end) -> Ending { return Finished{.status = end.status}; },
                [](ProcessResult::Killed end) -> Ending { return Crashed{end.signal}; },
                [](ProcessResult::OutOfTime) -> Ending { return TimedOut{}; },
                [](ProcessResult::TooMuchOutput) -> Ending { return Flooded{}; })};
}

/// The buffer of the last batch. A new one would take a page fault for every 4 KiB.
thread_local std::string spare_jobs;

class MemoryBatch final : public RollingBatch {
  public:
    MemoryBatch(const Path& runner, ObservationLevel observation_level,
                const backends::native::Fault* fault)
        : runner_(runner), observation_level_(observation_level), fault_(fault) {
        jobs_.swap(spare_jobs);
        jobs_.clear();
    }

    void add(const Trial& trial) override {
        auto encoded = backends::native::encode(tree_of(*trial.program), fault_);
        Observation& observation = observations_.emplace_back();
        if (auto* failure = std::get_if<BuildFailed>(&encoded)) {
            observation.ending = std::move(*failure);
            return;
        }
        const std::string& image = std::get<backends::native::Image>(encoded).bytes;
        const auto& words = watched_.emplace_back(observation_level_ == ObservationLevel::Memory
                                                      ? trial.expected.observation().memory
                                                      : std::nullopt);
        const RunnerJob job{image.size(), words ? words->size() : 0};
        built_.push_back({observations_.size() - 1, jobs_.size()});
        append_bytes(jobs_, std::span(&job, 1));
        jobs_ += image;
        if (words) append_bytes(jobs_, std::span(*words));
    }

    std::vector<Observation> observe(std::span<const Trial* const> trials) override {
        const std::string tag = unused_tag(trials);
        const RunLimits run_limits = run_limits_for(trials, Timeout::Short);
        Command command{.words = {runner_, tag},
                        .input = std::move(jobs_),
                        .environment = std::vector<std::string>(),
                        .limits = {.time = run_limits.time,
                                   .output_bytes = run_limits.output_bytes,
                                   .memory_bytes = std::size_t{2} << 30}};
        std::size_t dropped = 0;
        std::vector<Observation> ran =
            read_transcripts(tag, std::move(watched_), [&](std::size_t first) {
                command.input.erase(0, built_[first].offset - dropped);
                dropped = built_[first].offset;
                return launch_runner(command);
            });
        for (std::size_t job = 0; job < built_.size(); ++job)
            observations_[built_[job].trial] = std::move(ran[job]);
        spare_jobs = std::move(command.input);
        return std::move(observations_);
    }

  private:
    struct Built {
        std::size_t trial = 0;
        /// Where the program's job starts in `jobs_`.
        std::size_t offset = 0;
    };

    const Path& runner_;
    ObservationLevel observation_level_;
    const backends::native::Fault* fault_;
    std::vector<Observation> observations_;
    std::vector<Built> built_;
    Watched watched_;
    std::string jobs_;
};

}  // namespace

/// The runner is beside pmc in a build tree, one folder above the tests, or under libexec once
/// installed.
std::optional<Path> find_runner() {
    std::error_code error;
    const Path folder = std::filesystem::read_symlink("/proc/self/exe", error).parent_path();
    for (const char* place : {".", "..", "../libexec/pmc"}) {
        Path runner = folder / place / "pmc-runner";
        if (is_regular_file(runner, error)) return runner;
    }
    return std::nullopt;
}

std::unique_ptr<RollingBatch> batch_in_memory(ObservationLevel observation_level,
                                              const backends::native::Fault* fault) {
    static const std::optional<Path> runner = find_runner();
    return runner ? std::make_unique<MemoryBatch>(*runner, observation_level, fault) : nullptr;
}

std::optional<std::vector<Observation>> observe_in_memory(std::span<const Trial* const> trials,
                                                          ObservationLevel observation_level,
                                                          const backends::native::Fault* fault) {
    const auto batch = batch_in_memory(observation_level, fault);
    const auto is_own = [](const Trial* trial) {
        return trial->program->source() != nullptr || !trial->expected.invocation.is_empty();
    };
    if (!batch || std::any_of(trials.begin(), trials.end(), is_own)) return std::nullopt;
    for (const Trial* trial : trials) batch->add(*trial);
    return batch->observe(trials);
}

}  // namespace pmc::languages::plus_minus_c
