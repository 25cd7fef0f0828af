// Runs Clight's oracle. Start reading at `run_oracle`, at the end. A program without threads has
// one schedule, which is simply run. For a program with threads, an Explorer searches all
// schedules, and a second search finds which behaviours sequential consistency forbids. The search
// records no trace: a trace comes from replaying one schedule afterwards.

#include "languages/clight/oracle/oracle.hpp"

#include <fmt/format.h>

#include "languages/clight/oracle/explorer.hpp"

namespace pmc::languages::clight {
namespace {

constexpr std::uint64_t default_fuel = 250'000'000;

Observation observation_of(const Behaviour& behaviour) {
    Observation observed{.ending = Finished{.status = behaviour.status.value_or(0)}};
    for (const std::int32_t number : behaviour.printed)
        observed.output += fmt::format("{}\n", number);
    return observed;
}

/// Calls `run`. If the run has no verdict, returns where and why it stopped.
std::optional<Stuck> obstacle_to(const auto& run, Journal& journal) try {
    run();
    if (!journal.untranslatable) return std::nullopt;
    return Stuck{Outcome::Unsupported, *journal.untranslatable};
} catch (Stuck& stuck) {
    Obstacle& obstacle = stuck.obstacle;
    if (obstacle.span.nowhere()) obstacle.span = journal.span;
    return std::move(stuck);
}

/// Runs the program under one schedule. A program without threads needs only the empty schedule.
Evaluation run_schedule(const Unit& unit, const Source& source, const RunOptions& options,
                        Values* values, Model model, std::span<const Move> schedule) {
    Recorder recorder(rules(), source, options, default_fuel);
    Journal journal{recorder, values};
    if (const auto& filter = options.trace) {
        if (!unit.has_threads) {
            journal.local_depth = 0;
        } else if (filter->depth.value_or(0) > 0 || filter->line) {
            journal.local_depth = 1;
            if (const auto first = recorder.add_judgement(0, unit.main->symbol.span))
                recorder.judgement(*first).subject = "main starts";
        }
    }
    Machine machine(unit, model);
    const auto run = [&] {
        machine.start(journal);
        for (const Move move : schedule) machine.make(move, journal);
    };
    std::optional<Stuck> stuck = obstacle_to(run, journal);
    Observation observed = observation_of(machine.behaviour());
    return stuck ? recorder.stopped(std::move(*stuck), std::move(observed))
                 : recorder.ended({std::move(observed)});
}

/// For each behaviour, whether it is weak, which means that sequential consistency forbids it.
std::vector<bool> weak_among(const std::map<Behaviour, Explorer::State>& behaviours,
                             const Unit& unit, Journal& journal) {
    if (behaviours.size() == 1) return {false};
    Explorer consistent(unit, Model::SequentialConsistency, journal);
    consistent.explore();
    std::vector<bool> weak;
    weak.reserve(behaviours.size());
    for (const auto& entry : behaviours)
        weak.push_back(!consistent.behaviours().contains(entry.first));
    return weak;
}

/// The behaviour to trace: the one that was asked for, or else the first weak one, or else the
/// first.
std::size_t chosen_behaviour(const std::vector<bool>& weak, const RunOptions& options) {
    if (!options.trace) return 0;
    const auto first_weak =
        static_cast<std::size_t>(std::find(weak.begin(), weak.end(), true) - weak.begin());
    const std::size_t chosen = options.trace->behaviour.value_or(first_weak);
    return chosen < weak.size() ? chosen : 0;
}

}  // namespace

Evaluation run_oracle(const Unit& unit, const Source& source, const RunOptions& options,
                      Values* values, Model model) try {
    if (!unit.has_threads) {
        Evaluation only = run_schedule(unit, source, options, values, model, {});
        only.exploration = {.states = 1, .weak = {false}};
        return only;
    }
    Recorder recorder(rules(), source, {.fuel = options.fuel}, default_fuel);
    Journal journal{recorder, values};
    Explorer explorer(unit, model, journal);
    Exploration found;
    const auto search = [&] {
        explorer.explore();
        if (explorer.behaviours().empty())
            throw Stuck{Outcome::Limit, {"it ends under no schedule"}};
        found = {explorer.states(), weak_among(explorer.behaviours(), unit, journal),
                 explorer.may_hang()};
    };
    if (std::optional<Stuck> stuck = obstacle_to(search, journal)) {
        Evaluation last =
            run_schedule(unit, source, options, nullptr, model, explorer.last_schedule());
        Evaluation evaluation = recorder.stopped(std::move(*stuck), last.observation());
        evaluation.derivation = std::move(last.derivation);
        return evaluation;
    }
    found.traced = chosen_behaviour(found.weak, options);
    std::vector<Observation> behaviours;
    std::optional<Derivation> derivation;
    for (const auto& [behaviour, state] : explorer.behaviours()) {
        if (options.trace && behaviours.size() == found.traced)
            derivation =
                run_schedule(unit, source, options, nullptr, model, explorer.schedule_to(state))
                    .derivation;
        behaviours.push_back(observation_of(behaviour));
    }
    Evaluation evaluation = recorder.ended(std::move(behaviours));
    evaluation.derivation = std::move(derivation);
    evaluation.exploration = std::move(found);
    return evaluation;
} catch (Writers::SecondWriter) {
    return run_oracle(unit, source, options, values, Model::Tso);
}

}  // namespace pmc::languages::clight
