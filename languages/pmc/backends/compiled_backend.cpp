#include "languages/pmc/backends/compiled_backend.hpp"

#include <algorithm>
#include <iterator>

#include "backends/external/execute.hpp"
#include "core/run_limits.hpp"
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

/// A program that exercises the observing code, and asks little of the compiler itself.
std::string self_test(ObservationLevel observation_level, Spelling::Memory memory,
                      syntax::Dialect dialect) {
    if (observation_level == ObservationLevel::Result) return "int main() { return 3; }";
    if (memory == Spelling::Memory::Whole && dialect == syntax::Dialect::Pmc) {
        return R"(int g; int h; int main() {
            g = malloc(24); strcpy(g + 16, "abcde"); g[0] = 5; g[1] = 6; h = main; return 3; })";
    }
    return "int g; int main() { int p; p = malloc(16); p[0] = 5; p[1] = 6; g = p; return 3; }";
}

bool shows_what_is_expected(const Observation& observed, const Observation& expected,
                            ObservationLevel observation_level) {
    const auto is_expected = [&](const MemoryWord& seen) {
        return std::ranges::any_of(*expected.memory, [&](const MemoryWord& word) {
            return word.region == seen.region && word.index == seen.index &&
                   word.value == seen.value;
        });
    };
    return observed.output == expected.output &&
           summary_of(observed.ending) == summary_of(expected.ending) &&
           (observation_level == ObservationLevel::Result ||
            (observed.memory && std::ranges::all_of(*observed.memory, is_expected)));
}

bool has_no_invocation(const Trial* trial) { return trial->expected.invocation.is_empty(); }

}  // namespace

std::optional<BuildFailed> CompiledBackend::build_text(const std::string& text,
                                                       const Path& executable) const {
    return build(*parsed(text, dialect_), executable);
}

Observation CompiledBackend::run(const Trial& trial, Timeout timeout) const {
    const Trial* const alone = &trial;
    return backends::build_and_execute(
        [&](const Path& executable) { return build(*trial.program, executable); },
        trial.expected.invocation, run_limits_for({&alone, 1}, timeout), isolation_);
}

std::variant<std::vector<Observation>, BuildFailed> CompiledBackend::observe_some(
    Trials trials, ObservationLevel observation_level, Spelling spelling) const {
    if (spelling.resuming == Resuming::ByRebuilding) {
        const auto plain = std::ranges::find_if_not(trials, has_no_invocation) - trials.begin();
        trials = trials.first(std::max<std::size_t>(static_cast<std::size_t>(plain), 1));
    }
    ObservedBatch batch = observe_in_language(trials, observation_level, dialect_, spelling);
    const ScratchFolder folder;
    if (auto failure = build_text(batch.text, folder / "prog")) return std::move(*failure);
    const auto launch = [&](std::size_t first) {
        Invocation invocation = trials[first]->expected.invocation;
        invocation.arguments.resize(batch.arguments + first, "-");
        return backends::execute(folder / "prog", invocation,
                                 run_limits_for_batch(trials.subspan(first)), isolation_);
    };
    if (spelling.resuming == Resuming::ByRebuilding)
        return read_transcript(batch.tag, batch.watched, launch(0));
    return read_transcripts(batch.tag, std::move(batch.watched), launch);
}

std::vector<Observation> CompiledBackend::observe_together(Trials trials,
                                                           ObservationLevel observation_level,
                                                           Spelling spelling) const {
    std::vector<Observation> observations;
    while (observations.size() < trials.size()) {
        const Trials rest = trials.subspan(observations.size());
        auto some = observe_some(rest, observation_level, spelling);
        const auto add = [&](std::vector<Observation> more) {
            std::ranges::move(more, std::back_inserter(observations));
        };
        if (auto* observed = std::get_if<std::vector<Observation>>(&some)) {
            add(std::move(*observed));
        } else if (rest.size() == 1) {
            observations.push_back({.ending = std::get<BuildFailed>(std::move(some))});
        } else {
            // Split the batch: one program may not build, or the batch may only be too large.
            add(observe_together(rest.first(rest.size() / 2), observation_level, spelling));
            add(observe_together(rest.subspan(rest.size() / 2), observation_level, spelling));
        }
    }
    return observations;
}

bool CompiledBackend::passes_self_test(const Ability& claimed) const {
    std::vector<std::string> texts{
        self_test(*claimed.observation_level, claimed.spelling.memory, dialect_)};
    if (claimed.batches) {
        // The batch must go on after a program that ends the process.
        if (claimed.spelling.resuming == Resuming::ByArguments)
            texts.emplace_back("int main() { exit(4); return 0; }");
        texts.emplace_back("int main() { return 5; }");
    }
    std::vector<Trial> trials;
    std::vector<const Trial*> batch;
    trials.reserve(texts.size());
    for (std::string& text : texts) {
        Trial& trial = trials.emplace_back(Trial{parsed(std::move(text), dialect_)});
        trial.expected = trial.program->evaluate({});
        // Allow extra time, or a busy machine would switch observing off for the whole campaign.
        constexpr std::uint64_t a_second_of_steps = 100'000'000;
        trial.expected.steps = claimed.batches ? a_second_of_steps : 2 * a_second_of_steps;
        batch.push_back(&trial);
    }
    const auto some = observe_some(batch, *claimed.observation_level, claimed.spelling);
    const auto* const observed = std::get_if<std::vector<Observation>>(&some);
    return observed != nullptr &&
           std::ranges::equal(*observed, trials, [&](const Observation& seen, const Trial& trial) {
               return shows_what_is_expected(seen, trial.expected.observation(),
                                             *claimed.observation_level);
           });
}

// Batches and memory are tried apart, so that a bug that breaks one leaves the other in use.
CompiledBackend::Ability CompiledBackend::find_ability() const {
    const Ability full{ObservationLevel::Memory, true};
    if (kind() != BackendKind::External || passes_self_test(full)) return full;
    Ability found;
    for (const Ability& each : {Ability{ObservationLevel::Result, true},
                                Ability{ObservationLevel::Result, true, {Resuming::ByRebuilding}},
                                Ability{ObservationLevel::Result, false}}) {
        if (!passes_self_test(each)) continue;
        found = each;
        break;
    }
    if (!found.observation_level) return found;
    using enum Spelling::Memory;
    for (const Spelling::Memory memory : {Whole, PlainWords, Unrolled}) {
        const Ability seeing{
            ObservationLevel::Memory, found.batches, {found.spelling.resuming, memory}};
        if (passes_self_test(seeing)) return seeing;
    }
    return found;
}

std::vector<Observation> CompiledBackend::observe(Trials trials,
                                                  ObservationLevel observation_level) const {
    const Ability& able = ability_.get();
    if (able.observation_level)
        observation_level = std::min(observation_level, *able.observation_level);
    if (able.batches) return observe_together(trials, observation_level, able.spelling);
    std::vector<Observation> observations;
    for (const Trial* const& trial : trials) {
        observations.push_back(
            able.observation_level
                ? observe_together({&trial, 1}, observation_level, able.spelling).front()
                : run(*trial, Timeout::Short));
    }
    return observations;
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
        folder / "prog");
}

ProgramPtr CompiledBackend::instrumented(Trials trials, ObservationLevel observation_level) const {
    return parsed(
        observe_in_language(trials, observation_level, dialect_, ability_.get().spelling).text,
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
    Capabilities found{.batch_lines = lines_in_a_batch, .description = CompiledBackend::caveats()};
    std::vector<std::string>& sentences = found.description;
    if (able.spelling.memory == Spelling::Memory::PlainWords) {
        sentences.emplace_back(
            "It gets the code that prints function pointers and parts of words wrong, so those are "
            "not compared in memory.");
    }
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
