#include "harness/findings/explain.hpp"

#include <algorithm>

#include "harness/findings/assembly.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {

corpus::Case case_of(const Language& language, const Backend& backend, const Failure& failure,
                     MismatchKind first_seen) {
    corpus::Case stored = corpus::case_of(language, failure.trial);
    stored.program = corpus::parse_case(stored.program, "").program;
    // A case must stand alone, so it exposes a wrong exit flag or memory through its output or
    // status. Record the original kind of mismatch for those two.
    const auto& memory = failure.trial.expected.observation().memory;
    const bool needed_observing =
        first_seen == MismatchKind::Flag ||
        (first_seen == MismatchKind::Memory && memory && !memory->empty());
    stored.kind = needed_observing ? first_seen : failure.mismatch.kind;
    stored.observed = describe(failure.observed, failure.trial.expected);
    stored.refused_line = refused_line(failure.observed);
    stored.backend = backend.name();
    return stored;
}

void add_rules(Finding& finding, std::vector<std::string> rules) {
    finding.stored.why =
        rules.empty() ? "" : (rules.size() > 1 ? "rules " : "rule ") + join(rules, ", ");
    finding.rules = std::move(rules);
}

std::vector<std::string> rules_named_in(const corpus::Case& stored, const Semantics& semantics) {
    std::vector<std::string> names;
    for (std::string_view word : split(stored.why, ' ')) {
        if (word.ends_with(',')) word.remove_suffix(1);
        if (std::ranges::count(semantics.rules(), word, &Rule::name) > 0) names.emplace_back(word);
    }
    return names;
}

corpus::Twin twin_of(const Language& language, const Failure& failure, const PassingRun& twin) {
    corpus::Case stored = corpus::case_of(language, twin.trial);
    stored.program = corpus::parse_case(stored.program, "").program;
    return {std::move(stored),
            assembly_difference(failure.observed.assembly, twin.observed.assembly)};
}

void add_pattern(Finding& finding, const Language& language, const Failure& failure,
                 const Generalisation& general) {
    finding.stored.pattern = general.pattern;
    finding.stored.is_cut_short = !general.complete;
    finding.triggers = general.triggers;
    finding.other_symptoms = general.other_symptoms;
    finding.remedies = general.remedies;
    add_rules(finding, general.rules);
    if (general.twin) finding.twin = twin_of(language, failure, *general.twin);
}

void add_lookalike(Finding& finding, const std::optional<FaultInfo>& lookalike) {
    finding.stored.lookalike = lookalike ? std::optional(lookalike->behaviour) : std::nullopt;
}

}  // namespace pmc::harness
