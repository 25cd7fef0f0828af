// Tests the installed RapidCheck generator as a compiler's own tests would use it: with only the
// installed headers, and on an ordinary stack.
#include <gmock/gmock.h>

#include <pmc/generator.hpp>
#include <sstream>

namespace pmc::api {
namespace {

/// Runs `cases` cases from a fixed seed.
template <typename Property>
rc::detail::TestResult outcome_of(int cases, const Property& property) {
    rc::detail::TestParams params;
    params.seed = 1;
    params.maxSuccess = cases;
    return rc::detail::checkTestable(property, rc::detail::TestMetadata(), params);
}

std::string text_of(const Program& program) {
    std::ostringstream stream;
    stream << program;
    return stream.str();
}

Program evaluated(const std::string& source, Dialect dialect = Dialect::Pmc) {
    return {source, evaluate(source, {.dialect = dialect})};
}

class LibraryDialect : public testing::TestWithParam<Dialect> {};

TEST_P(LibraryDialect, GeneratesProgramsThatGiveTheirExpectedResults) {
    const auto outcome = outcome_of(15, [] {
        const Program program = *programs(GetParam());
        RC_ASSERT(!std::holds_alternative<NoVerdict>(program.expected.ending));
        RC_ASSERT(text_of(evaluated(program.source, GetParam())) == text_of(program));
    });
    std::ostringstream message;
    rc::detail::printResultMessage(outcome, message);
    EXPECT_TRUE(outcome.is<rc::detail::SuccessResult>()) << message.str();
}

INSTANTIATE_TEST_SUITE_P(Dialects, LibraryDialect,
                         testing::Values(Dialect::Pmc, Dialect::Cmm, Dialect::CmmExceptions));

TEST(LibraryGenerator, ShrinksACounterexampleAndKeepsItsResultRight) {
    std::vector<Program> failures;
    const auto outcome = outcome_of(100, [&] {
        const Program program = *rc::gen::resize(20, programs(Dialect::Cmm));
        RC_ASSERT(!std::holds_alternative<NoVerdict>(program.expected.ending));
        if (program.source.find(" * ") == std::string::npos) return;
        failures.push_back(program);
        RC_FAIL("the program multiplies");
    });
    ASSERT_TRUE(outcome.is<rc::detail::FailureResult>());
    const auto& failure = outcome.get<rc::detail::FailureResult>();
    ASSERT_THAT(failure.description, testing::HasSubstr("the program multiplies"));

    const Program& smallest = failures.back();
    EXPECT_LT(smallest.source.size(), failures.front().source.size() / 2);
    EXPECT_LT(smallest.source.size(), 150U) << smallest;
    EXPECT_EQ(failure.counterExample.at(0).second, text_of(smallest));
    for (const Program& program : failures)
        EXPECT_EQ(text_of(evaluated(program.source, Dialect::Cmm)), text_of(program));
}

TEST(LibraryGenerator, PrintsAProgramUnderItsResult) {
    const auto expect_header = [](const std::string& source, const std::string& header) {
        EXPECT_EQ(text_of(evaluated(source)), header + source);
    };
    expect_header("int main() { return 3; }", "// expect: exit 3\n");
    expect_header("int main() { throw E(4); }", "// expect: uncaught E 4\n");
    expect_header("int main() { return 1 / 0; }", "// expect: no verdict\n");
    expect_header(R"(int main() { puts("a\"b"); return 0; })", R"(// expect: exit 0
// stdout: "a\"b\n"
)");
}

}  // namespace
}  // namespace pmc::api
