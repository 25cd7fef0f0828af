// Start at `generalise`, at the end. The language lists the program's parts and their replacements
// (core/parts.hpp). experiments.cpp runs those, relevance.cpp decides which parts matter, and
// pattern_text.cpp and twin.cpp make something of that for a person. This file derives the triggers
// and the rules.

#include "harness/generalise/generalise.hpp"

#include <algorithm>

#include "harness/generalise/pattern_text.hpp"
#include "harness/generalise/relevance.hpp"
#include "support/deep_stack.hpp"
#include "support/error.hpp"
#include "support/text/edits.hpp"

namespace pmc::harness {
namespace {

constexpr std::size_t most_rules_named = 3;
/// A program that could not be shrunk further than this has too many parts for a pattern.
constexpr std::size_t most_lines_generalised = 60;
constexpr std::size_t most_lines_half_shrunk = 30;

/// The necessary features that say something about a bug, or all of them if none does.
Features trigger_of(const Features& necessary, const Program& program) {
    Features trigger = program.bug_signature();
    std::erase_if(trigger,
                  [&](const std::string& feature) { return !necessary.contains(feature); });
    return trigger.empty() ? necessary : trigger;
}

/// Whether two features of the form "outer:inner" have one side in common.
bool share_a_side(std::string_view left, std::string_view right) {
    const auto outer = [](std::string_view nesting) {
        return nesting.substr(0, nesting.rfind(':'));
    };
    const auto inner = [](std::string_view nesting) {
        return nesting.substr(std::min(nesting.find('.'), nesting.rfind(':')));
    };
    return is_nesting(left) && is_nesting(right) &&
           (outer(left) == outer(right) || inner(left) == inner(right));
}

/// The trigger with another operator: it keeps the necessary features that the variant still has,
/// and gains those that stand in for the rest.
Features trigger_with(const Variant& variant, const Features& original, const Features& necessary) {
    Features features;
    for (const std::string& feature : variant.features) {
        const auto stands_in = [&](const std::string& lost) {
            return !variant.features.contains(lost) && share_a_side(lost, feature);
        };
        const bool is_new_construct = !original.contains(feature) && !is_nesting(feature);
        if (necessary.contains(feature) || is_new_construct ||
            (!original.contains(feature) && std::ranges::any_of(necessary, stands_in)))
            features.insert(feature);
    }
    return trigger_of(features, *variant.trial.program);
}

void add_alternatives(const JudgedPart& judged, const Features& original, const Features& necessary,
                      Generalisation& result) {
    Triggers& triggers = result.triggers;
    for (const Experiment& other : judged.alternatives) {
        if (auto symptom = symptom_in(other.variant->trial, other.variant->observed))
            result.other_symptoms.push_back(std::move(*symptom));
        if (!triggers.match(other.variant->features))
            triggers.any_of.push_back(trigger_with(*other.variant, original, necessary));
    }
    for (const JudgedPart& child : judged.children)
        add_alternatives(child, original, necessary, result);
}

/// The rules that the oracle applies to the constructs themselves, and not to what is inside them.
std::vector<std::string> rules_of(const std::vector<const Part*>& constructs,
                                  const std::vector<Part>& parts, const Trial& trial,
                                  const Semantics& semantics) {
    constexpr std::size_t most_judgements = 5000;
    const Evaluation traced =
        trial.program->evaluate({.invocation = trial.expected.invocation,
                                 .trace = TraceFilter{.most_judgements = most_judgements}});
    if (!traced.derivation) return {};
    std::vector<std::string> telling;
    std::vector<std::string> administrative;
    for (const Judgement& judgement : traced.derivation->judgements) {
        const Part* innermost = nullptr;
        for (const Part& part : parts) {
            if (!judgement.span.nowhere() && encloses(part.span, judgement.span) &&
                (innermost == nullptr || encloses(innermost->span, part.span)))
                innermost = &part;
        }
        const auto rule = std::ranges::find(semantics.rules(), judgement.rule, &Rule::name);
        if (std::ranges::count(constructs, innermost) == 0 || rule == semantics.rules().end())
            continue;
        const auto index = static_cast<std::size_t>(rule - semantics.rules().begin());
        if (semantics.only_propagates(index)) continue;
        auto& names = semantics.is_administrative(index, traced.coverage.rules[index])
                          ? administrative
                          : telling;
        if (std::ranges::count(names, judgement.rule) == 0) names.push_back(judgement.rule);
    }
    // Judgements come from the outside in, so the last is the most specific.
    if (telling.empty() && !administrative.empty()) return {administrative.back()};
    telling.resize(std::min(telling.size(), most_rules_named));
    return telling;
}

std::optional<Remedy::Kind> remedy_in(const Cure& cure) {
    const Replacement::Kind kind = cure.experiment.replacement->kind;
    if (cure.doubt > 0) {
        const bool is_spelled_out =
            cure.judged->part->sort == Part::Sort::Number && cure.judged->placeholder.empty();
        return kind == Replacement::Kind::Value && is_spelled_out
                   ? std::optional(Remedy::Kind::OtherSpelledValue)
                   : std::nullopt;
    }
    switch (kind) {
    case Replacement::Kind::Literal: return Remedy::Kind::SimplerOperand;
    case Replacement::Kind::Variable:
        return cure.judged->needs_a_literal ? Remedy::Kind::ComputedOperand
                                            : Remedy::Kind::SimplerOperand;
    case Replacement::Kind::Value: return Remedy::Kind::OtherValue;
    case Replacement::Kind::Library: return Remedy::Kind::OtherFunction;
    case Replacement::Kind::Discard: return Remedy::Kind::UnusedValue;
    case Replacement::Kind::Storage: return Remedy::Kind::OtherStorage;
    case Replacement::Kind::Unhiding: return Remedy::Kind::Unhiding;
    case Replacement::Kind::Respelling: return Remedy::Kind::Respelling;
    default: return std::nullopt;
    }
}

Generalisation by_experiment(const Language& language, const Backend& backend, ShrinkResult shrunk,
                             const ShrinkOptions& options) {
    Trial& trial = shrunk.failure.trial;
    Generalisation result{.triggers = unproven_triggers(*trial.program)};
    // Parts have spans, so the program must come from its text.
    if (ProgramPtr parsed = reparse(language, trial.program->text())) trial.program = parsed;
    const std::vector<Part> parts = trial.program->lines() <= most_lines_generalised
                                        ? trial.program->parts()
                                        : std::vector<Part>();

    Experiments experiments(language, backend, shrunk, options);
    const Relevance relevance = judge_parts(shrunk.failure, parts, experiments);
    result.complete = !experiments.were_cut_short();
    PatternText pattern;
    if (result.complete && !parts.empty()) {
        pattern = write_pattern(*trial.program->source(), relevance.parts);
        result.pattern = std::move(pattern.text);
        result.rules = rules_of(pattern.constructs, parts, trial, *language.semantics);
        result.triggers = {{trigger_of(relevance.necessary, *trial.program)}, relevance.incidental};
        // Such a trigger would match every program.
        if (experiments.controls().are_trivial(result.triggers.any_of.front()))
            result.triggers.any_of.front().clear();
        for (const JudgedPart& root : relevance.parts)
            add_alternatives(root, trial.program->features(), relevance.necessary, result);
    }
    const std::vector<Cure> cures = cures_among(relevance.parts, pattern.pieces, experiments);
    result.twin = find_twin(shrunk.failure, cures, backend, options);
    for (const Cure& cure : cures) {
        if (const std::optional<Remedy::Kind> kind = remedy_in(cure))
            result.remedies.push_back({*kind, cure.experiment.variant->features});
    }
    result.complete = result.complete && shrunk.complete;
    result.variants = std::move(experiments).take_variants();
    return result;
}

}  // namespace

bool Triggers::match(const Features& features) const {
    return std::ranges::any_of(any_of, [&](const Features& trigger) {
        return !trigger.empty() && contains_all(features, trigger);
    });
}

std::vector<Features> Triggers::to_avoid() const {
    std::vector<Features> avoided;
    for (const Features& trigger : any_of) {
        Features needed = trigger;
        std::erase_if(needed,
                      [&](const std::string& feature) { return incidental.contains(feature); });
        if (needed.empty()) needed = trigger;
        if (!needed.empty() && std::ranges::count(avoided, needed) == 0)
            avoided.push_back(std::move(needed));
    }
    return avoided;
}

Triggers unproven_triggers(const Program& program) { return {{program.bug_signature()}}; }

Generalisation generalise(const Language& language, const Backend& backend,
                          const ShrinkResult& shrunk, const ShrinkOptions& options) {
    Generalisation result{.triggers = unproven_triggers(*shrunk.failure.trial.program),
                          .complete = false};
    const bool is_too_long =
        !shrunk.complete && shrunk.failure.trial.program->lines() > most_lines_half_shrunk;
    if (is_too_long || Clock::now() >= options.deadline) return result;
    try {
        on_deep_stack([&] { result = by_experiment(language, backend, shrunk, options); });
    } catch (const Interrupted&) {
        // The failure is confirmed, so it is stored even without a pattern.
    }
    return result;
}

}  // namespace pmc::harness
