// Suggests the cause of a shrunk failure, and builds the case that records it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "corpus/case.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness {

struct Explanation {
    /// The rules that the compiler may have broken, the most likely first.
    std::vector<std::string> rules;
    /// The injected fault that acts just like the compiler, if there is one.
    std::optional<FaultInfo> lookalike;

    void write_to(corpus::Case& stored) const;
};

/// The rules that the program fires, and that ordinary programs fire least.
std::vector<std::string> suspect_rules(const Language& language, const Trial& trial);

Explanation explain(const Language& language, const ShrinkResult& shrunk);

/// The case that records a failure. `first_seen` is how it showed before shrinking.
corpus::Case case_of(const Language& language, const Backend& backend, const Failure& failure,
                     MismatchKind first_seen, const Explanation& explanation);

}  // namespace pmc::harness
