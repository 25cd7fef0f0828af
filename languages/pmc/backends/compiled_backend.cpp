#include "languages/pmc/backends/compiled_backend.hpp"

#include <algorithm>
#include <iterator>

#include "backends/external/execute.hpp"
#include "core/run_limits.hpp"
#include "languages/common/backends/suspects.hpp"
#include "languages/pmc/program.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

/// A course compiler has been seen to run out of stack at twice this, observing code included.
constexpr std::size_t lines_in_a_batch = 11'000;

using Resuming = Spelling::Resuming;

ProgramPtr parsed(std::string text, syntax::Dialect dialect) {
    return std::make_shared<TreeProgram>(syntax::parse(std::move(text), "prog.c", dialect),
                                         dialect);
}

bool has_no_invocation(const Trial* trial) { return trial->expected.invocation.is_empty(); }

}  // namespace

backends::BuildResult CompiledBackend::build_text(const std::string& text,
                                                  const Path& executable) const {
    return build(*parsed(text, dialect_), executable);
}

Observation CompiledBackend::execute(const Path& executable, const Invocation& invocation,
                                     RunLimits run_limits) const {
    run_limits.time += pace().allowance();
    return backends::execute(executable, invocation, run_limits, isolation_);
}

Observation CompiledBackend::run(const Trial& trial, Timeout timeout) const {
    const Trial* const alone = &trial;
    return backends::build_and_observe(
        [&](const Path& executable) { return build(*trial.program, executable); },
        [&](const Path& executable) {
            return execute(executable, trial.expected.invocation,
                           run_limits_for({&alone, 1}, timeout));
        });
}

std::variant<std::vector<Observation>, CompiledBackend::Unbuilt> CompiledBackend::observe_some(
    Trials trials, ObservationLevel observation_level, Spelling spelling) const {
    if (spelling.resuming != Resuming::ByArguments) {
        const auto plain = std::ranges::find_if_not(trials, has_no_invocation) - trials.begin();
        trials = trials.first(std::max<std::size_t>(static_cast<std::size_t>(plain), 1));
    }
    ObservedBatch batch = observe_in_language(trials, observation_level, dialect_, spelling);
    const ScratchFolder folder;
    if (auto built = build_text(batch.text, folder / "prog"); built.failure) {
        std::vector<std::size_t> suspects = suspects_of(built, {batch.tag, batch.text, batch.ends});
        return Unbuilt{std::move(*built.failure), {std::move(suspects)}};
    }
    const auto launch = [&](std::size_t first) {
        Invocation invocation = trials[first]->expected.invocation;
        if (spelling.resuming == Resuming::ByArguments) {
            invocation.arguments.resize(batch.arguments + first, "-");
        } else if (spelling.resuming == Resuming::ByEnvironment && trials.size() > 1) {
            for (std::size_t number = first; number < trials.size(); ++number)
                invocation.environment.push_back(member_prefix(batch.tag, number) + "=1");
        }
        return execute(folder / "prog", invocation, run_limits_for_batch(trials.subspan(first)));
    };
    if (spelling.resuming == Resuming::ByRebuilding)
        return read_transcript(batch.tag, batch.watched, launch(0));
    return read_transcripts(batch.tag, std::move(batch.watched), launch);
}

Observation CompiledBackend::observe_alone(const Trial& trial, ObservationLevel observation_level,
                                           Spelling spelling) const {
    const Trial* const alone = &trial;
    auto some = observe_some({&alone, 1}, observation_level, spelling);
    if (auto* const unbuilt = std::get_if<Unbuilt>(&some))
        return {.ending = std::move(unbuilt->failure)};
    return std::move(std::get<std::vector<Observation>>(some).front());
}

Ability CompiledBackend::measure_ability() const {
    if (kind() != BackendKind::External) return full_ability;
    const auto observe_test = [&](Trials trials, ObservationLevel level, Spelling spelling) {
        auto some = observe_some(trials, level, spelling);
        auto* const observed = std::get_if<std::vector<Observation>>(&some);
        return observed != nullptr ? std::move(*observed) : std::vector<Observation>();
    };
    return find_ability(*this, dialect_, observe_test);
}

std::vector<Observation> CompiledBackend::observe(Trials trials,
                                                  ObservationLevel observation_level) const {
    const Ability& able = ability_.get();
    if (able.observation_level)
        observation_level = std::min(observation_level, *able.observation_level);
    const auto alone = [&](const Trial& trial) {
        return able.observation_level ? observe_alone(trial, observation_level, able.spelling)
                                      : run(trial, Timeout::Short);
    };
    const auto together = [&](Trials batch) -> BatchOutcome {
        auto some = observe_some(batch, observation_level, able.spelling);
        if (auto* const unbuilt = std::get_if<Unbuilt>(&some)) return std::move(unbuilt->spoiled);
        return std::get<std::vector<Observation>>(std::move(some));
    };
    return observe_in_two_ways(
        trials, [&](const Trial& trial) { return able.batches && !needs_own_call(trial); },
        [&](Trials batch) {
            return observe_by_splitting(batch, {together, alone});
        },
        [&](Trials others) {
            std::vector<Observation> observations;
            for (const Trial* trial : others) observations.push_back(alone(*trial));
            return observations;
        });
}

std::optional<std::vector<Observation>> CompiledBackend::observe_if_built(
    Trials trials, ObservationLevel observation_level) const {
    const Ability& able = ability_.get();
    if (!able.batches || !able.observation_level) return observe(trials, observation_level);
    std::vector<Observation> observations;
    while (observations.size() < trials.size()) {
        auto some =
            observe_some(trials.subspan(observations.size()),
                         std::min(observation_level, *able.observation_level), able.spelling);
        auto* const observed = std::get_if<std::vector<Observation>>(&some);
        if (observed == nullptr) return std::nullopt;
        std::ranges::move(*observed, std::back_inserter(observations));
    }
    return observations;
}

bool CompiledBackend::builds(Trials trials) const {
    const Ability& able = ability_.get();
    if (!able.batches) return BatchRunner::builds(trials);
    const ScratchFolder folder;
    return !build_text(
                observe_in_language(trials, ObservationLevel::Result, dialect_, able.spelling).text,
                folder / "prog")
                .failure;
}

bool CompiledBackend::needs_own_call(const Trial& trial) const {
    const Ability& able = ability_.get();
    return able.batches && able.spelling.resuming != Resuming::ByArguments &&
           !has_no_invocation(&trial);
}

ProgramPtr CompiledBackend::instrumented(Trials trials, ObservationLevel observation_level) const {
    Spelling spelling = ability_.get().spelling;
    // An ordinary run has no variable that names a member.
    if (spelling.resuming == Resuming::ByEnvironment) spelling.resuming = Resuming::ByRebuilding;
    return parsed(observe_in_language(trials, observation_level, dialect_, spelling).text,
                  dialect_);
}

std::vector<std::string> CompiledBackend::caveats() const {
    const Ability& able = ability_.get();
    if (!able.observation_level)
        return {"It gets the observing code wrong, so only output and status are compared."};
    if (*able.observation_level == ObservationLevel::Result)
        return {"It gets the code that observes memory wrong, so memory is not compared."};
    if (able.spelling.memory != Spelling::Memory::Unrolled) return {};
    return {
        "It gets the loop that prints memory wrong, so only a part of a large heap is compared."};
}

Capabilities CompiledBackend::calibrate() const {
    const Ability& able = ability_.get();
    Capabilities found{.batch_lines = lines_in_a_batch,
                       .by_hand_interval = pace().by_hand_interval(),
                       .description = CompiledBackend::caveats()};
    std::vector<std::string>& sentences = found.description;
    if (able.spelling.memory == Spelling::Memory::PlainWords) {
        sentences.emplace_back(
            "It gets the code that prints function pointers and parts of words wrong, so those are "
            "not compared in memory.");
    }
    if (able.spelling.result == Spelling::Result::Byte) {
        sentences.emplace_back(
            "It gets locals, parameters or printf's arguments wrong in the observing code, so the "
            "value of an uncaught exception and the memory at an exit are not compared.");
    }
    // Without observing code, every run is already one by hand.
    if (!able.observation_level) found.by_hand_interval = 1'000'000;
    if (!able.batches) {
        found.batch_lines = 0;
        sentences.emplace_back(
            "It gets batches wrong, so it is called once for each program, which is slower.");
    } else if (able.spelling.resuming == Resuming::ByRebuilding) {
        // The rest is built again after each program that ends the process, so keep batches short.
        found.batch_lines /= 4;
        sentences.emplace_back(
            "Its batches cannot skip programs, so each exit or crash in one costs another build.");
    }
    return found;
}

}  // namespace pmc::languages::plus_minus_c
