// The oracle has a copy of its rules for each observer, and faster ones for some shapes of term.

#include <gtest/gtest.h>

#include "gen/generator.hpp"
#include "oracle/oracle.hpp"
#include "support/deep_stack.hpp"

namespace pmc::gen {
namespace {

TEST(OracleObservers, AllSeeTheSameRun) {
    const Generator generator(syntax::Dialect::Pmc);
    on_deep_stack([&] {
        for (std::uint64_t number = 200; number < 400; ++number) {
            const syntax::Program program = generator.generate({.seed = 3, .number = number});
            const Evaluation plain = oracle::evaluate(program);
            const Evaluation covered = oracle::evaluate(program, {.record_contexts = true});
            const Evaluation recorded =
                oracle::evaluate(program, {.record_contexts = true, .record_provenance = true});
            for (const Evaluation* other : {&covered, &recorded}) {
                ASSERT_EQ(plain.coverage.rules, other->coverage.rules) << number;
                ASSERT_EQ(plain.observation().output, other->observation().output) << number;
                ASSERT_EQ(summary_of(plain.observation().ending),
                          summary_of(other->observation().ending));
            }
            ASSERT_FALSE(covered.coverage.contexts.empty());
            ASSERT_EQ(covered.coverage.contexts, recorded.coverage.contexts) << number;
        }
    });
}

}  // namespace
}  // namespace pmc::gen
