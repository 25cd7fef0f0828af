// Properties of generated ±C programs, checked with RapidCheck in each dialect.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "backends/c/translate.hpp"
#include "backends/external/execute.hpp"
#include "backends/native/native.hpp"
#include "core/run_limits.hpp"
#include "gen/arbitrary.hpp"
#include "gen/tree_program.hpp"
#include "harness/check/compare.hpp"
#include "oracle/oracle.hpp"
#include "support/match.hpp"
#include "syntax/parse.hpp"
#include "syntax/print.hpp"
#include "syntax/refusable.hpp"
#include "syntax/walk.hpp"
#include "tests/gen/property.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {
namespace {

using syntax::Dialect;

/// Each node in order, with its kind, its number of children and its text. Two trees that print
/// alike but nest differently have different outlines.
std::vector<std::string> outline_of(const syntax::Program& program) {
    std::vector<std::string> outline;
    const auto add = [&](const auto& node) {
        int children = 0;
        syntax::for_each_child(node, [&](const auto&) { ++children; });
        outline.push_back(fmt::format("{} {} {}", node.node().index(), children,
                                      children == 0 ? syntax::print(node) : ""));
    };
    syntax::walk(program, Overloaded{[&](const syntax::Stmt& node) { add(node); },
                                     [&](const syntax::Expr& node) { add(node); }});
    return outline;
}

Trial trial_from(syntax::Program tree, Dialect dialect) {
    Trial trial{std::make_shared<gen::TreeProgram>(std::move(tree), dialect)};
    trial.expected = trial.program->evaluate({.strict = true});
    return trial;
}

class EachDialect : public ::testing::TestWithParam<Dialect> {
  protected:
    static void expect_agreement(const std::string& name, int cases) {
        const auto backend = dialect(syntax::dialect_names[GetParam()]).backends->make(name, {});
        expect_property(cases, [&] {
            const Trial trial = trial_from(*gen::programs(GetParam()), GetParam());
            const Trial* const alone = &trial;
            const Observation observed =
                backend->batch_runner().observe({&alone, 1}, ObservationLevel::Memory).front();
            RC_ASSERT(observed.flag_observed);
            RC_ASSERT(!harness::compare(trial.expected, observed).has_value());
        });
    }
};

TEST_P(EachDialect, PrintThenParseIsTheIdentity) {
    expect_property(60, [] {
        const syntax::Program program = *gen::programs(GetParam());
        const std::string text = syntax::print(program);
        const syntax::Program again = syntax::parse(text, "prog.c", GetParam());
        RC_ASSERT(syntax::print(again) == text);
        RC_ASSERT(outline_of(again) == outline_of(program));
        RC_ASSERT(syntax::printed_lines(program) ==
                  static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')));
    });
}

TEST_P(EachDialect, ProgramsAreDefinedAndNoCompilerMayRefuseThem) {
    expect_property(300, [] {
        const syntax::Program program = *gen::programs(GetParam());
        RC_ASSERT(oracle::evaluate(program, {.strict = true}).is_defined());
        RC_ASSERT(!syntax::first_refusable(program, GetParam()).has_value());
    });
}

TEST_P(EachDialect, NativeCodeAgreesWithTheOracle) { expect_agreement("native", 60); }
TEST_P(EachDialect, TheTranslationToCAgreesWithTheOracle) { expect_agreement("tcc", 30); }

INSTANTIATE_TEST_SUITE_P(Generated, EachDialect,
                         ::testing::Values(Dialect::Pmc, Dialect::CmmExceptions, Dialect::Cmm),
                         [](const auto& instance) { return std::to_string(instance.index); });

TEST(Generated, TheTranslationToCIsCleanUnderUbsan) {
    const auto compiler =
        backends::c::make_compiler("gcc", {"-fsanitize=undefined", "-fno-sanitize-recover=all"});
    expect_property(8, [&] {
        const syntax::Program program = *rc::gen::resize(100, gen::programs());
        const Trial trial = trial_from(program, Dialect::Pmc);
        const Trial* const alone = &trial;
        const ScratchFolder folder;
        RC_ASSERT(!compiler->build(program, folder / "prog").has_value());
        const Observation observed = backends::execute(
            folder / "prog", {}, run_limits_for({&alone, 1}, Timeout::Long), Isolation::LimitsOnly);
        RC_ASSERT(observed.errors.find("runtime error") == std::string::npos);
        RC_ASSERT(observed.output == trial.expected.observation().output);
        RC_ASSERT(!harness::compare(trial.expected, observed).has_value());
    });
}

TEST(Generated, RapidCheckShrinksACounterexampleAndKeepsItDefined) {
    std::string last_failing;
    const auto result = outcome_of(100, [&] {
        const syntax::Program program = *rc::gen::resize(60, gen::programs());
        const std::string text = syntax::print(program);
        EXPECT_TRUE(oracle::evaluate(program, {.strict = true}).is_defined()) << text;
        if (text.find(" / ") == std::string::npos) return true;
        last_failing = text;
        return false;
    });
    ASSERT_TRUE(result.is<rc::detail::FailureResult>());
    EXPECT_LE(std::count(last_failing.begin(), last_failing.end(), '\n'), 5) << last_failing;
}

}  // namespace
}  // namespace pmc::tests
