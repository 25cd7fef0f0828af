// Every way to an executable is held to the same programs.
#include <gmock/gmock.h>

#include "backends/c/translate.hpp"
#include "backends/native/native.hpp"
#include "syntax/parse.hpp"
#include "tests/backends/cases.hpp"

namespace pmc::backends::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

struct Toolchain {
    std::string name;
    /// Empty for the native backend.
    std::string tool;
    std::vector<std::string> flags;

    friend std::ostream& operator<<(std::ostream& stream, const Toolchain& toolchain) {
        return stream << toolchain.name;
    }
};

class EachCompiler : public ::testing::TestWithParam<Toolchain> {
  protected:
    static Result result_of(const std::string& source,
                            syntax::Dialect dialect = syntax::Dialect::Pmc) {
        const auto compiler = GetParam().tool.empty()
                                  ? native::make_compiler()
                                  : c::make_compiler(GetParam().tool, GetParam().flags);
        return build_and_run(*compiler, syntax::parse(source, "prog.c", dialect));
    }
};

TEST_P(EachCompiler, GivesTheExpectedResultOfEachCase) {
    for (const char* folder : {"corpus/cases/pmc", "tests/backends/programs"}) {
        const std::vector<Case> cases = cases_in(folder);
        ASSERT_FALSE(cases.empty());
        for (const Case& next : cases)
            EXPECT_EQ(result_of(next.source), next.expected) << next.name;
    }
}

TEST_P(EachCompiler, RunsEachFinallyThatAReturnLeaves) {
    const std::string source = R"(
        int f() {
            try {
                try { return 7; } finally { putchar('a'); }
            } finally {
                try { throw E(1); } catch (E x) { putchar('b'); }
            }
            return 0;
        }
        int main() { throw E(f()); })";
    EXPECT_EQ(result_of(source, syntax::Dialect::CmmExceptions), (Result{"uncaught E 7", "ab"}));
}

TEST_P(EachCompiler, NamesTheLineOfAFailedAssertion) {
    EXPECT_EQ(result_of("int main() {\nassert(1);\nassert(0);\n}").ending,
              "uncaught AssertionFailure \"prog.c:3\"");
}

TEST_P(EachCompiler, TrapsOnADivisionByZeroOnlyWhenItRuns) {
    EXPECT_EQ(result_of("int main() { puts(\"a\"); fflush(stdout); return 1 / 0; }"),
              (Result{"crash", "a\n"}));
}

TEST_P(EachCompiler, RejectsAnInitialiserThatHasNoValue) {
    EXPECT_THAT([] { result_of("int g = 1 % 0; int main() {}"); },
                ThrowsMessage<Rejection>(HasSubstr("division by zero")));
    EXPECT_THAT([] { result_of("int g = (1 << 63) / -1; int main() {}"); },
                ThrowsMessage<Rejection>(HasSubstr("division overflows")));
}

TEST_P(EachCompiler, TakesDeeperNestingThanCCompilersDo) {
    std::string source = "int main(int x, char** argv) {";
    for (int depth = 0; depth < 300; ++depth) source += "if (x) {";
    source += "return ";
    for (int depth = 0; depth < 300; ++depth) source += "x + (";
    source += "0" + std::string(300, ')') + ";" + std::string(301, '}');
    EXPECT_EQ(result_of(source).ending, "exit 44");
}

INSTANTIATE_TEST_SUITE_P(Backends, EachCompiler,
                         ::testing::Values(Toolchain{"native"}, Toolchain{"gcc", "gcc"},
                                           Toolchain{"gcc_O2", "gcc", {"-O2"}},
                                           Toolchain{"clang", "clang"},
                                           Toolchain{"clang_O2", "clang", {"-O2"}},
                                           Toolchain{"tcc", "tcc"},
                                           Toolchain{"gcc_ubsan", "gcc", {"-fsanitize=undefined"}}),
                         [](const auto& instance) { return instance.param.name; });

TEST(CBackend, NamesAMissingTool) {
    EXPECT_THAT([] { c::make_compiler("no-such-cc", {}); },
                ThrowsMessage<UserError>(HasSubstr("no-such-cc")));
}

TEST(CBackend, KeepsAnEndlessLoop) {
    const auto program = syntax::parse("int main(int x, char** argv) { while (x) x += 2; }");
    EXPECT_EQ(
        build_and_run(*c::make_compiler("clang", {"-O2"}), program, std::chrono::milliseconds(200))
            .ending,
        "timeout");
}

TEST(NativeBackend, GivesEachThreadItsOwnHandlers) {
    const auto program = syntax::parse(R"(
        int worker(int unused) { throw E(5); }
        int main() {
            int thread;
            try {
                pthread_create(&thread, NULL, worker, NULL);
                pthread_join(thread, NULL);
            } catch (E) {
                exit(1);
            }
        })");
    EXPECT_EQ(build_and_run(*native::make_compiler(), program).ending, "uncaught E 5");
}

}  // namespace
}  // namespace pmc::backends::testing
