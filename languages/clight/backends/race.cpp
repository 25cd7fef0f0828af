// The executable repeats the program itself, and prints a line for each distinct outcome: see
// `racing_batch` in runtime.hpp. This file starts the executable and parses those lines. The
// harness judges a single observation, so the most severe outcome stands for them all.

#include "languages/clight/backends/race.hpp"

#include <fmt/format.h>

#include "backends/external/execute.hpp"
#include "core/conformance.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

std::shared_mutex& cores_mutex() {
    static std::shared_mutex cores;
    return cores;
}

/// Parses one line: a count, then an exit status or `hang`, then the numbers that were printed.
std::optional<ObservedOutcome> observed_outcome_in(std::string_view line) {
    const std::vector<std::string_view> words = split(line, ' ');
    if (words.size() < 2) return std::nullopt;
    const auto times = parse_integer(words[0]);
    const auto status = parse_integer(words[1]);
    if (!times || (!status && words[1] != "hang")) return std::nullopt;
    ObservedOutcome seen{.ending = TimedOut{}, .times = static_cast<std::uint64_t>(*times)};
    if (status) seen.ending = Finished{.status = static_cast<int>(*status)};
    for (const std::string_view number : std::span(words).subspan(2))
        seen.output.append(number) += '\n';
    return seen;
}

/// No part of a Clight program's output is ever in doubt.
std::optional<Mismatch> compare_bytes(std::string_view expected, std::string_view observed,
                                      const Doubt& /*doubt*/) {
    if (expected == observed) return std::nullopt;
    return Mismatch{MismatchKind::Stdout};
}

/// The most severe comes first.
enum class OutcomeSeverity : std::uint8_t {
    ForbiddenExit,
    ForbiddenHang,
    AllowedExit,
    AllowedHang
};

OutcomeSeverity severity_of(const ObservedOutcome& seen, const Evaluation& expected) {
    using enum OutcomeSeverity;
    const bool hangs = std::holds_alternative<TimedOut>(seen.ending);
    if (find_mismatch(expected, {.output = seen.output, .ending = seen.ending}, compare_bytes))
        return hangs ? ForbiddenHang : ForbiddenExit;
    return hangs ? AllowedHang : AllowedExit;
}

}  // namespace

std::shared_lock<std::shared_mutex> between_races() { return std::shared_lock(cores_mutex()); }

Observation read_outcome_counts(Observation printed, const Evaluation& expected) {
    const auto* const finished = std::get_if<Finished>(&printed.ending);
    if (finished == nullptr || finished->status != 0 || printed.output.empty()) return printed;
    std::vector<ObservedOutcome> observed_outcomes;
    for (const std::string_view line : lines_of(printed.output)) {
        std::optional<ObservedOutcome> seen = observed_outcome_in(line);
        if (!seen) return printed;
        observed_outcomes.push_back(std::move(*seen));
    }
    const ObservedOutcome shown =
        std::ranges::min(observed_outcomes, {}, [&](const ObservedOutcome& seen) {
            return std::pair(severity_of(seen, expected), std::string_view(seen.output));
        });
    return {.output = shown.output,
            .errors = std::move(printed.errors),
            .ending = shown.ending,
            .observed_outcomes = std::move(observed_outcomes)};
}

Observation race(const Path& executable, std::size_t program, const Trial& trial, Effort effort,
                 Isolation isolation) {
    using namespace std::chrono_literals;
    const Trial* const alone = &trial;
    RunLimits run_limits = run_limits_for({&alone, 1}, effort.timeout);
    const auto& exploration = trial.expected.exploration;
    // A hang that the oracle allows is not a bug, so do not wait long for it.
    const auto timeout =
        exploration && exploration->may_hang ? run_limits.time / 250 : run_limits.time;
    // Leave a wide margin, since on a busy machine each yield gives a whole time slice away.
    constexpr int slowest = 20;
    run_limits.time = effort.time + (effort.timeout == Timeout::Long ? slowest * run_limits.time
                                                                     : run_limits.time + 2s);
    run_limits.output_bytes = std::size_t{64} << 20;
    const Invocation counts{
        .arguments = {std::to_string(effort.runs), std::to_string(effort.time.count()),
                      std::to_string(timeout.count()), std::to_string(program)}};
    const std::lock_guard lock(cores_mutex());
    Observation observed = read_outcome_counts(
        backends::execute(executable, counts, run_limits, isolation), trial.expected);
    observed.flag_observed = true;
    return observed;
}

}  // namespace pmc::languages::clight
