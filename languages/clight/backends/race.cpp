#include "languages/clight/backends/race.hpp"

#include <fmt/core.h>

#include "backends/external/execute.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

std::shared_mutex& the_cores() {
    static std::shared_mutex cores;
    return cores;
}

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

enum class Standing : std::uint8_t { Forbidden, Late, Allowed, FairHang };

Standing standing_of(const ObservedOutcome& seen, const Evaluation& expected) {
    const auto* const finished = std::get_if<Finished>(&seen.ending);
    if (finished == nullptr)
        return expected.exploration && expected.exploration->may_hang ? Standing::FairHang
                                                                      : Standing::Late;
    const bool is_allowed =
        std::ranges::any_of(expected.behaviours, [&](const Observation& allowed) {
            const auto* const ending = std::get_if<Finished>(&allowed.ending);
            return allowed.output == seen.output && ending != nullptr &&
                   ending->status == finished->status;
        });
    return is_allowed ? Standing::Allowed : Standing::Forbidden;
}

}  // namespace

std::shared_lock<std::shared_mutex> between_races() { return std::shared_lock(the_cores()); }

Observation read_census(Observation printed, const Evaluation& expected) {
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
            return std::pair(standing_of(seen, expected), std::string_view(seen.output));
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
    Allowance allowance = allowance_for({&alone, 1}, effort.timeout);
    const auto& exploration = trial.expected.exploration;
    // A hang that is allowed blames nobody, so it is not worth waiting for.
    const auto timeout =
        exploration && exploration->may_hang ? allowance.time / 250 : allowance.time;
    // On a busy machine, each yield gives a whole time slice away.
    constexpr int slowest = 20;
    allowance.time = effort.time + (effort.timeout == Timeout::Long ? slowest * allowance.time
                                                                    : allowance.time + 2s);
    allowance.output_bytes = std::size_t{64} << 20;
    const Invocation counts{
        .arguments = {std::to_string(effort.runs), std::to_string(effort.time.count()),
                      std::to_string(timeout.count()), std::to_string(program)}};
    const std::lock_guard lock(the_cores());
    Observation observed =
        read_census(backends::execute(executable, counts, allowance, isolation), trial.expected);
    observed.flag_observed = true;
    return observed;
}

}  // namespace pmc::languages::clight
