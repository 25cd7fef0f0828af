// Implements the installed headers. They have their own types, so that the project's can change.

#include <ostream>
#include <pmc/generator.hpp>

#include "gen/arbitrary.hpp"
#include "oracle/oracle.hpp"
#include "support/deep_stack.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/parse.hpp"
#include "syntax/print.hpp"

namespace pmc::api {
namespace {

syntax::Dialect inner_dialect(Dialect dialect) {
    switch (dialect) {
    case Dialect::Cmm: return syntax::Dialect::Cmm;
    case Dialect::CmmExceptions: return syntax::Dialect::CmmExceptions;
    case Dialect::Pmc: break;
    }
    return syntax::Dialect::Pmc;
}

decltype(Result::ending) ending_of(const Evaluation& evaluation, const Source* source) {
    const auto stuck = [&](NoVerdict::Kind kind) {
        const Obstacle obstacle = evaluation.obstacle.value_or(Obstacle());
        const bool has_place = source != nullptr && !obstacle.span.nowhere();
        return NoVerdict{kind, obstacle.reason, has_place ? source->locate(obstacle.span).line : 0};
    };
    const Ending& ending = evaluation.observation().ending;
    switch (evaluation.outcome) {
    case Outcome::Exit: return Exit{std::get<Finished>(ending).status};
    case Outcome::Uncaught:
        return Uncaught{std::get<Thrown>(ending).name, std::get<Thrown>(ending).value};
    case Outcome::Undefined: return stuck(NoVerdict::Kind::Undefined);
    case Outcome::Disputed: return stuck(NoVerdict::Kind::Disputed);
    case Outcome::Unsupported: return stuck(NoVerdict::Kind::Unsupported);
    case Outcome::Limit: return stuck(NoVerdict::Kind::Limit);
    case Outcome::Rejected: break;
    }
    return stuck(NoVerdict::Kind::Rejected);
}

Result result_of(const syntax::Program& program, const RunOptions& options) {
    const Evaluation evaluation = oracle::evaluate(program, options);
    return {ending_of(evaluation, program.source.get()), evaluation.observation().output};
}

}  // namespace

Result evaluate(std::string_view source, const Options& options) try {
    Result result;
    // Even destroying a deep tree needs more stack than the caller may have.
    on_deep_stack([&] {
        result =
            result_of(syntax::parse(std::string(source), "prog.c", inner_dialect(options.dialect)),
                      {.invocation = {options.arguments, options.input}, .fuel = options.fuel});
    });
    return result;
} catch (const Rejection& rejection) {
    return {NoVerdict{NoVerdict::Kind::Rejected, rejection.reason(), rejection.location().line}};
}

rc::Gen<Program> programs(Dialect dialect) {
    return rc::gen::suchThat(
        rc::gen::map(gen::programs(inner_dialect(dialect)),
                     [](const syntax::Program& tree) {
                         return Program{syntax::print(tree), result_of(tree, {.strict = true})};
                     }),
        [](const Program& program) {
            return !std::holds_alternative<NoVerdict>(program.expected.ending);
        });
}

std::ostream& operator<<(std::ostream& stream, const Program& program) {
    stream << "// expect: "
           << match(
                  program.expected.ending,
                  [](const Exit& exit) { return summary_of(Finished{.status = exit.status}); },
                  [](const Uncaught& thrown) {
                      return summary_of(Thrown{thrown.name, thrown.value});
                  },
                  [](const NoVerdict&) { return std::string("no verdict"); })
           << '\n';
    if (!program.expected.output.empty())
        stream << "// stdout: " << quote(program.expected.output) << '\n';
    return stream << program.source;
}

}  // namespace pmc::api
