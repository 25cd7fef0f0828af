#include "harness/replay.hpp"

#include <algorithm>

#include "corpus/store.hpp"
#include "support/encoding.hpp"

namespace pmc::harness {

bool Replayed::failed() const {
    return oracle_differs ||
           std::any_of(examinations.begin(), examinations.end(),
                       [](const Examination& each) { return each.mismatch.has_value(); });
}

Replayed replay(const Path& file, const Language& language,
                std::span<const Backend* const> backends) {
    Replayed result{file, corpus::load(file)};
    const corpus::Case& stored = result.stored;
    try {
        result.trial = {language.parse(read_text(file), file.string())};
    } catch (const Rejection& rejection) {
        if (!stored.expect) throw;
        if (stored.expect != name_of(Outcome::Rejected))
            result.oracle_differs = "rejected: " + rejection.reason();
        return result;
    }
    const Evaluation& expected = result.trial->expected =
        result.trial->program->evaluate({.invocation = stored.invocation});
    const bool other_output = expected.is_defined() && expected.behaviours.size() == 1 &&
                              expected.observation().output != stored.output;
    if (stored.expect && (stored.expect != corpus::expectation_of(expected) || other_output)) {
        result.oracle_differs = expected.is_defined() ? describe(expected.observation())
                                                      : corpus::expectation_of(expected);
    } else if (expected.is_comparable()) {
        for (const Backend* backend : backends)
            result.examinations.push_back(examine(*result.trial, *backend));
    }
    return result;
}

}  // namespace pmc::harness
