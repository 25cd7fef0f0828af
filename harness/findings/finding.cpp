#include "harness/findings/finding.hpp"

#include <algorithm>

namespace pmc::harness {

corpus::Case Finding::as_filed() const {
    corpus::Case filed = stored;
    if (is_pattern_apart) filed.pattern.clear();
    return filed;
}

bool Finding::has_symptom(const Symptom& other) const {
    return symptom == other || std::ranges::count(other_symptoms, other) > 0;
}

bool Finding::is_costly() const {
    const auto is_build = [](const Symptom& other) { return other.kind == Symptom::Class::Build; };
    return symptom.is_costly() || std::ranges::any_of(other_symptoms, is_build);
}

Finding finding_of(const Failure& failure, corpus::Case stored) {
    return {.stored = std::move(stored),
            .symptom = symptom_of(failure),
            .triggers = unproven_triggers(*failure.trial.program)};
}

}  // namespace pmc::harness
