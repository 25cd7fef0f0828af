#include "harness/check/replay.hpp"

#include <algorithm>

#include "corpus/store.hpp"
#include "harness/check/compare.hpp"
#include "support/text/encoding.hpp"

namespace pmc::harness {

namespace {

/// Checks only that the backend accepts the program, which is not run.
Examination examine_acceptance(const Program& program, const Backend& backend) {
    std::optional<Ending> ending = program.refusable() ? std::nullopt : backend.type_check(program);
    if (!ending) return {{}, std::nullopt, "it need not accept this program"};
    Examination examined{{{.ending = std::move(*ending)}}};
    examined.mismatch = compare({.behaviours = {{.ending = Accepted{}}}}, examined.observed);
    return examined;
}

}  // namespace

bool Replayed::failed() const {
    return oracle_differs ||
           std::any_of(examinations.begin(), examinations.end(),
                       [](const Examination& each) { return each.mismatch.has_value(); });
}

corpus::Case load_case(const Path& file, const Language& language) {
    corpus::Case stored = corpus::load(file);
    if (stored.expect) return stored;
    if (auto claim = language.conventions.claim_in(stored.program)) {
        stored.expect = std::move(claim->expect);
        stored.output = std::move(claim->output);
    }
    return stored;
}

ProgramPtr program_of(const corpus::Case& stored, const std::string& text, const Path& file,
                      const Language& language) try {
    return language.semantics->parse(text, file.string());
} catch (const Rejection&) {
    const auto claim = language.conventions.claim_in(text);
    if (stored.expect.value_or(claim ? claim->expect : "") != name_of(Outcome::Rejected)) throw;
    ProgramPtr ill_formed = language.semantics->parse_ill_formed(text, file.string());
    if (!ill_formed) throw;
    return ill_formed;
}

Replayed replay(const Path& file, const Language& language,
                std::span<const Backend* const> backends) {
    Replayed result{file, load_case(file, language)};
    const corpus::Case& stored = result.stored;
    try {
        result.trial = {program_of(stored, read_text(file), file, language)};
    } catch (const Rejection& rejection) {
        if (!stored.expect) throw;
        if (stored.expect != name_of(Outcome::Rejected))
            result.oracle_differs = "rejected: " + rejection.reason();
        return result;
    }
    if (stored.expect == summary_of(Accepted{})) {
        for (const Backend* backend : backends)
            result.examinations.push_back(examine_acceptance(*result.trial->program, *backend));
        return result;
    }
    const Evaluation& expected = result.trial->expected =
        result.trial->program->evaluate({.invocation = stored.invocation});
    if ((!expected.has_verdict() && language.conventions.claim_in(stored.program)) ||
        (!expected.is_comparable() && !stored.expect)) {
        result.no_verdict = expected.obstacle->reason;
    } else if (!corpus::is_met(stored, expected)) {
        result.oracle_differs = expected.is_defined() ? describe(expected.observation())
                                                      : corpus::expectation_of(expected);
    } else if (expected.is_comparable()) {
        for (const Backend* backend : backends)
            result.examinations.push_back(examine(*result.trial, *backend));
    }
    return result;
}

}  // namespace pmc::harness
