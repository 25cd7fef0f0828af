// Builds the case that records a failure, and adds what the experiments showed about it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "harness/findings/finding.hpp"

namespace pmc::harness {

/// The case that records a failure, with no explanation yet. `first_seen` is how it showed before
/// shrinking.
corpus::Case case_of(const Language& language, const Backend& backend, const Failure& failure,
                     MismatchKind first_seen);

/// Sets the finding's rules and its `why`.
void add_rules(Finding& finding, std::vector<std::string> rules);
/// The rules that a case's `why` names.
std::vector<std::string> rules_named_in(const corpus::Case& stored, const Semantics& semantics);

/// Gives the finding its pattern, triggers, rules and twin.
void add_pattern(Finding& finding, const Language& language, const Failure& failure,
                 const Generalisation& general);
void add_lookalike(Finding& finding, const std::optional<FaultInfo>& lookalike);

corpus::Twin twin_of(const Language& language, const Failure& failure, const PassingRun& twin);

}  // namespace pmc::harness
