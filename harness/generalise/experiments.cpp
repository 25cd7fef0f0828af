#include "harness/generalise/experiments.hpp"

#include <algorithm>
#include <deque>

#include "harness/check/lookalike.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

using ReplacementKind = Replacement::Kind;

/// A longer program has so many replacements that each kind gets only a few.
constexpr std::size_t most_lines_tried_fully = 24;

/// How many replacements of a kind to try when each costs a call of the compiler.
std::size_t few_of(ReplacementKind kind) {
    switch (kind) {
    case ReplacementKind::Effect: return 0;
    case ReplacementKind::Compound:
    case ReplacementKind::Unhiding:
    case ReplacementKind::Library: return 2;
    case ReplacementKind::Value:
    case ReplacementKind::Operator:
    case ReplacementKind::Respelling: return 3;
    default: return 1;
    }
}

}  // namespace

std::vector<Observation> observe_variants(const Backend& backend,
                                          std::vector<const Trial*> trials) {
    if (trials.empty()) return {};
    std::deque<Trial> copies;
    if (backend.kind() == BackendKind::Native) {
        for (const Trial*& trial : trials) trial = &copies.emplace_back(without_source(*trial));
    }
    return backend.batch_runner().observe(trials, ObservationLevel::Result);
}

ProgramPtr reparse(const Language& language, const std::string& text) {
    // No file can have this name, so no header that lies beside one is read with the text.
    const std::string file = std::string("/dev/null/prog").append(language.extension);
    try {
        return language.semantics->parse(text, file);
    } catch (const Rejection&) {
        return language.semantics->parse_ill_formed(text, file);
    }
}

Experiments::Experiments(const Language& language, const Backend& backend,
                         const ShrinkResult& shrunk, const ShrinkOptions& options)
    : language_(language),
      backend_(backend),
      failure_(shrunk.failure),
      options_(options),
      symptom_(symptom_of(failure_)),
      features_(failure_.trial.program->features()),
      are_cheap_(shrunk.shows_in_a_batch && !symptom_.is_costly() &&
                 failure_.trial.expected.outcome != Outcome::Rejected),
      controls_(language, backend,
                options.verdicts != nullptr ? *options.verdicts : own_verdicts_) {}

std::optional<Variant> Experiments::make_variant(const std::string& program) const {
    const Evaluation& original = failure_.trial.expected;
    Variant variant{{reparse(language_, program)}};
    Trial& trial = variant.trial;
    if (!trial.program || (trial.program->refusable() && !failure_.trial.program->refusable()))
        return std::nullopt;
    const auto has_a_result = [&] {
        trial.expected = trial.program->evaluate(
            {.invocation = original.invocation, .fuel = 2 * original.steps + 2000, .strict = true});
        return trial.expected.outcome == Outcome::Exit ||
               (trial.expected.is_comparable() && trial.expected.outcome == original.outcome);
    };
    if (!has_a_result()) {
        // A build fails whether or not the code runs, and code that never runs is defined.
        const ProgramPtr dead =
            symptom_.kind == Symptom::Class::Build ? trial.program->as_dead_code() : nullptr;
        trial.program = dead ? reparse(language_, dead->text()) : nullptr;
        if (!trial.program || !has_a_result()) return std::nullopt;
    }
    if (backend_.excuse(trial) || (options_.filter && !options_.filter(trial))) return std::nullopt;
    variant.features = trial.program->features();
    const KnownTriggers::Gain gain = options_.known.gain(features_, variant.features);
    if (gain == KnownTriggers::Gain::Costly && !symptom_.is_costly()) return std::nullopt;
    variant.has_other_trigger = gain != KnownTriggers::Gain::None;
    return variant;
}

Variant* Experiments::variant_of(const std::string& program) {
    const auto [entry, is_new] = variants_.try_emplace(program);
    if (is_new) entry->second = make_variant(program);
    return entry->second ? &*entry->second : nullptr;
}

void Experiments::judge(Variant& variant, Observation observed) const {
    const std::optional<Symptom> symptom = symptom_in(variant.trial, observed);
    const auto is_build = [](const Symptom& each) { return each.kind == Symptom::Class::Build; };
    variant.observed = std::move(observed);
    if (!symptom) {
        variant.result = Variant::Result::Passes;
    } else if (is_build(*symptom) != is_build(symptom_)) {
        variant.result = Variant::Result::Unrelated;
    } else {
        variant.result = is_build(symptom_) && *symptom != symptom_
                             ? Variant::Result::RefusedOtherwise
                             : Variant::Result::Fails;
    }
}

void Experiments::run_all(std::vector<Variant*> variants) {
    std::vector<Variant*> unrun;
    for (Variant* variant : variants) {
        if (variant != nullptr && variant->result == Variant::Result::NotRun &&
            std::ranges::count(unrun, variant) == 0)
            unrun.push_back(variant);
    }
    if (unrun.empty()) return;
    if (Clock::now() >= options_.deadline) {
        were_cut_short_ = true;
        return;
    }
    const std::size_t calls = are_cheap_ ? std::min(options_.jobs, unrun.size()) : unrun.size();
    for_each_in_parallel(calls, options_.jobs, [&](std::size_t call) {
        if (!are_cheap_)
            return judge(*unrun[call], backend_.run(unrun[call]->trial, Timeout::Short));
        const std::size_t first = unrun.size() * call / calls;
        std::vector<const Trial*> trials;
        for (std::size_t index = first; index < unrun.size() * (call + 1) / calls; ++index)
            trials.push_back(&unrun[index]->trial);
        auto observed = observe_variants(backend_, trials);
        for (std::size_t index = 0; index < trials.size(); ++index)
            judge(*unrun[first + index], std::move(observed[index]));
    });
}

std::vector<Experiment> Experiments::choose(const Part& part, ReplacementKind kind) {
    const bool tries_all = are_cheap_ && failure_.trial.program->lines() <= most_lines_tried_fully;
    std::vector<Experiment> chosen;
    for (const Replacement& replacement : part.replacements) {
        if (replacement.kind != kind) continue;
        if (!tries_all && chosen.size() >= few_of(kind)) break;
        // A literal that fails by itself is still the thing to vary.
        const bool is_own_value =
            kind == ReplacementKind::Value && part.value && !is_ordinary(*part.value);
        if (!is_own_value && controls_.fails(replacement)) continue;
        const Variant* const variant = variant_of(replacement.program);
        if (variant != nullptr &&
            (!variant->has_other_trigger || kind == ReplacementKind::Operator))
            chosen.push_back({&replacement, variant});
    }
    return chosen;
}

void Experiments::run_ahead(std::span<const Part> parts) {
    if (!are_cheap_) return;
    std::vector<Variant*> variants;
    for (const Part& part : parts) {
        for (int kind = 0; kind <= static_cast<int>(ReplacementKind::Respelling); ++kind) {
            for (const Experiment& each : choose(part, static_cast<ReplacementKind>(kind)))
                variants.push_back(variant_of(each.replacement->program));
        }
    }
    run_all(std::move(variants));
}

std::vector<Experiment> Experiments::results(const Part& part, ReplacementKind kind) {
    std::vector<Experiment> chosen = choose(part, kind);
    std::vector<Variant*> variants;
    variants.reserve(chosen.size());
    for (const Experiment& each : chosen) variants.push_back(variant_of(each.replacement->program));
    run_all(std::move(variants));
    std::erase_if(chosen, [&](const Experiment& each) {
        const bool is_refused = each.variant->result == Variant::Result::RefusedOtherwise;
        return !each.passes() && !each.fails() &&
               !(is_refused && kind == ReplacementKind::Operator);
    });
    return chosen;
}

std::vector<const Variant*> Experiments::run(std::span<const std::string> programs) {
    std::vector<Variant*> variants;
    for (const std::string& program : programs) variants.push_back(variant_of(program));
    run_all(variants);
    return {variants.begin(), variants.end()};
}

std::vector<Experiment> Experiments::passed(const Part& part) const {
    std::vector<Experiment> found;
    for (const Replacement& replacement : part.replacements) {
        const auto entry = variants_.find(replacement.program);
        if (entry != variants_.end() && entry->second &&
            entry->second->result == Variant::Result::Passes)
            found.push_back({&replacement, &*entry->second});
    }
    return found;
}

std::vector<Variant> Experiments::take_variants() && {
    std::vector<Variant> taken;
    for (auto& [program, variant] : variants_) {
        if (variant && variant->result != Variant::Result::NotRun)
            taken.push_back(std::move(*variant));
    }
    return taken;
}

}  // namespace pmc::harness
