// Compilers with another convention, a small subset of C, or one bug. Each is a shell script around
// tcc or gcc.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "core/unusable.hpp"
#include "harness/check/detect_dialect.hpp"
#include "harness/check/examine.hpp"
#include "tests/languages/languages.hpp"

namespace pmc::tests {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

class Calibration : public ::testing::Test {
  protected:
    /// The script counts its calls. `$1` is the source.
    std::unique_ptr<Backend> outsider(std::string_view language, const std::string& script) {
        return outsider(language_named(language), script);
    }
    std::unique_ptr<Backend> outsider(const Language& language, const std::string& script) {
        const Path compiler = folder_ / "cc";
        write_file(folder_ / "calls", "");
        write_file(compiler, fmt::format("#!/bin/sh\necho >>{}\n{}\n",
                                         shell_word((folder_ / "calls").native()), script));
        std::filesystem::permissions(compiler, std::filesystem::perms::owner_all);
        return language.backends->make(compiler, {Isolation::LimitsOnly});
    }

    /// A C compiler that refuses every file in which the pattern occurs.
    std::unique_ptr<Backend> c_compiler_without(const std::string& pattern) {
        return outsider("clight", fmt::format("! grep -Eq {} $1 && exec tcc -w $1 -o prog",
                                              shell_word(pattern)));
    }

    [[nodiscard]] std::size_t calls() const { return read_file(folder_ / "calls").size(); }

    static std::string verdict(const Backend& backend, const Trial& trial) {
        const harness::Examination examined = harness::examine(trial, backend);
        return examined.excuse ? "excused" : examined.mismatch ? "mismatch" : "ok";
    }
    static Trial in_main(std::string_view language, const std::string& body) {
        return trial_of(language, fmt::format("int main({}) {{ {} }}",
                                              language == "clight" ? "void" : "", body));
    }

    /// The calls that it takes to get them all right, once calibration is over.
    std::size_t calls_for(const Backend& backend, const std::vector<Trial>& trials) {
        static_cast<void>(backend.capabilities().description);
        const std::size_t before = calls();
        EXPECT_THAT(mismatches(backend, trials), IsEmpty());
        return calls() - before;
    }

  private:
    ScratchFolder folder_;
};

TEST_F(Calibration, CostsFewCallsOfACompilerThatWorks) {
    outsider("pmc", "exec tcc -w $1 -o prog");
    EXPECT_EQ(calls(), 1U);
    outsider("clight", "exec tcc -w $1 -o prog");
    EXPECT_EQ(calls(), 2U);
    outsider("c0", "exec gcc -Dmain=_c0_main -S -x c $2 -o $2.s");
    EXPECT_EQ(calls(), 1U);
    outsider("imp", "sed 's/:=/=/' $1");
    EXPECT_EQ(calls(), 2U);
}

TEST_F(Calibration, ARunByHandHasTheAssemblyWhereverItIsLeft) {
    const Trial trial = in_main("pmc", "return 77;");
    for (const char* script : {"gcc -w -S $1 -o -", "gcc -w -S $1 -o x.asm; tcc -w $1 -o prog",
                               "gcc -w -S $1; ! grep -q 77 $1 || echo nonsense >>prog.s"})
        EXPECT_THAT(outsider("pmc", script)->run(trial, Timeout::Short).assembly, HasSubstr("$77"))
            << script;
    for (const char* language : {"pmc", "c0", "clight"}) {
        const auto native = language_named(language).backends->native();
        EXPECT_THAT(native->run(in_main(language, "return 77;"), Timeout::Short).assembly,
                    HasSubstr("77"));
    }
}

TEST_F(Calibration, TheLogShowsWhichProgramsOfABatchDoNotBuild) {
    const auto backend = outsider("pmc", R"(! grep -Hn 777 $1 && exec tcc -w $1 -o prog)");
    std::vector<Trial> trials(20, in_main("pmc", "return 1;"));
    trials[3] = trials[16] = in_main("pmc", "return 777;");
    static_cast<void>(backend->capabilities());
    const std::size_t before = calls();
    EXPECT_EQ(mismatches(*backend, trials).size(), 2U);
    EXPECT_EQ(calls() - before, 4U);
}

TEST_F(Calibration, ABrokenChannelIsAFinding) {
    const auto silent = outsider("pmc", "exec tcc -w -Dprintf=abs $1 -o prog");
    EXPECT_EQ(verdict(*silent, in_main("pmc", R"(printf("a"); return 0;)")), "mismatch");
    const auto zero = outsider("pmc", "sed 's/return [0-9]*/return 0/' $1 | tcc -w - -o prog");
    EXPECT_EQ(verdict(*zero, in_main("pmc", "return 3;")), "mismatch");
    EXPECT_GT(zero->capabilities().batch_lines, 0U);
    const auto mute = outsider("clight", "exec tcc -w -Dprintf=isatty $1 -o prog");
    EXPECT_EQ(verdict(*mute, in_main("clight", "print_int(1); return 0;")), "mismatch");
    EXPECT_EQ(verdict(*mute, in_main("clight", "return 3;")), "ok");
}

TEST_F(Calibration, AC0ResultInTheExitStatusIsComparedModulo256) {
    for (const char* script :
         {"exec gcc -w -x c \"$1\" -o \"$2\"", "exec gcc -w -S -x c $1 -o out.s"}) {
        const auto backend = outsider("c0", script);
        EXPECT_THAT(backend->capabilities().description, Contains(HasSubstr("modulo 256")));
        // A shell reports SIGFPE as 136.
        for (const char* body :
             {"return 420;", "return -1;", "return 136;", "int z = 0; return 7 / z;"})
            EXPECT_EQ(verdict(*backend, in_main("c0", body)), "ok") << body;
    }
    const auto wrong = outsider("c0", "sed 's/420/421/' \"$1\" | tcc - -o \"$2\"");
    EXPECT_EQ(verdict(*wrong, in_main("c0", "return 420;")), "mismatch");
}

TEST_F(Calibration, AC0ResultThatIsPrintedIsComparedInFull) {
    const auto backend = outsider("c0", R"sh({ sed 's/main/f/; s/256/0/' $2
        echo 'int main() { printf("%d", f()); return f(); }'; } | tcc -w - -o prog)sh");
    EXPECT_EQ(verdict(*backend, in_main("c0", "return 420;")), "ok");
    EXPECT_EQ(verdict(*backend, in_main("c0", "return 256;")), "mismatch");
}

TEST_F(Calibration, ACourseCompilerThatMisnamesMainIsNotExcusedAsAnotherConvention) {
    EXPECT_THAT([&] { outsider("c0", "exec gcc -w -S -x c $2 -o $2.s"); },
                ::testing::ThrowsMessage<Unusable>(HasSubstr("_c0_main")));
}

TEST_F(Calibration, AC0CompilerGetsItsHeaderInACommandOrFindsItByItself) {
    const Trial trial = in_main("c0", "fpt x = 3; return x;");
    const auto in_command = [](const std::string& script) {
        const std::string command = fmt::format("sh -c {} - {{src}}", shell_word(script));
        return language_named("c0").backends->make(command, {Isolation::LimitsOnly});
    };
    const std::string compile = "| gcc -w -Dbool=int -Dmain=_c0_main -S -x c - -o prog.s";
    EXPECT_EQ(verdict(*in_command(R"([ "$1" = -l ] && shift; cat "$@" )" + compile), trial), "ok");
    const std::string takes_no_flag = R"([ "$1" = -l ] && exit 1; )";
    EXPECT_EQ(verdict(*in_command(takes_no_flag + R"(cat *.h0 "$1" )" + compile), trial), "ok");
    EXPECT_EQ(verdict(*in_command(takes_no_flag + R"(cat "$1" )" + compile), trial), "excused");
}

TEST_F(Calibration, C0ProgramsShareABatchUnlessTheyHaveTheirOwnHeader) {
    // The course prefixes the symbols of a program's functions, but only `main` matters here.
    const auto backend = outsider("c0", R"(for source; do :; done
        case "$*" in *'-l prog.h0'*) header=prog.h0 ;; esac
        cat $header $source | gcc -w -Dbool=int -Dmain=_c0_main -S -x c - -o $source.s)");
    std::vector<Trial> trials{
        trial_of("c0", "int f() { return 1; } int main() { return f(); }"),
        in_main("c0", "int z = 0; return 7 / z;"),
        trial_of("c0", "fpt f() { return itof(7); } int main() { return ftoi(f()); }")};
    EXPECT_EQ(calls_for(*backend, trials), 1U);
    trials.push_back(
        trial_of("c0", "//h0:typedef int word;\nint main() { word w = 9; return w; }"));
    EXPECT_EQ(calls_for(*backend, trials), 2U);

    EXPECT_THAT(backend->command_by_hand("case.l3", trials[2]), HasSubstr("-l prog.h0"));
    EXPECT_THAT(backend->command_by_hand("case.l3", trials[2]), Not(HasSubstr("fadd")));
    EXPECT_THAT(backend->command_by_hand("case.l3", trials[0]), Not(HasSubstr("prog.h0")));
}

TEST_F(Calibration, C0ProgramsShareABatchWithoutAHeaderOrOurRuntime) {
    // It links by itself, gives the result as a status, and miscompiles one number.
    const std::string script = "[ $1 = -l ] && exit 1; sed s/420/421/ $2 | tcc -w - -o prog";
    for (const auto& language : languages::family_named("c0").dialects) {
        SCOPED_TRACE(language->dialect);
        std::vector<Trial> trials;
        for (const char* body : {"int x = 5; return x;", "int x = 420; return x;", "return -7;",
                                 "int x = 0; return 7 / x;"})
            trials.push_back(trial_of(
                language->semantics->parse(fmt::format("int main() {{ {} }}", body), "prog")));
        const auto backend = outsider(*language, script);
        const bool is_summed = language->dialect == "l1";
        EXPECT_EQ(backend->batch_runner().needs_own_call(trials.back()), is_summed);
        const std::size_t before = calls();
        EXPECT_THAT(mismatches(*backend, trials), ElementsAre(HasSubstr("420")));
        EXPECT_EQ(calls() - before, is_summed ? 2U : 1U);
    }
}

TEST_F(Calibration, AWrongSumIsSplitIfTheCompilerFoldsItsWeights) {
    const auto backend = outsider("c0", "sed s/420/421/ $2 | gcc -O2 -fwrapv -w -x c - -o prog");
    std::vector<Trial> trials(5, in_main("c0", "return 3;"));
    EXPECT_EQ(calls_for(*backend, trials), 1U);
    trials[3] = in_main("c0", "return 420;");
    EXPECT_THAT(mismatches(*backend, trials), ElementsAre(HasSubstr("420")));
}

TEST_F(Calibration, StoresShareABatch) {
    const auto backend = outsider("while", R"(tr ';' '\n' <$1 | sed -n 's/^ *//; s/:=/=/p')");
    const std::vector<Trial> trials{trial_of("while", "x := 4; x2 := 5"), trial_of("while", "skip"),
                                    trial_of("while", "x := 3 + 4"), trial_of("while", "x := 6")};
    EXPECT_FALSE(backend->batch_runner().needs_own_call(trials.front()));
    EXPECT_TRUE(backend->batch_runner().needs_own_call(trial_of("while", "abort")));
    const std::size_t before = calls();
    EXPECT_THAT(mismatches(*backend, trials), ElementsAre(HasSubstr("3 + 4")));
    EXPECT_EQ(calls() - before, 1U);
}

TEST_F(Calibration, AC0InterpreterIsNotHeldToSignals) {
    const auto backend = outsider("c0", R"sh(echo $(($(grep -o 'return [^;]*' $2 | cut -c8-))))sh");
    EXPECT_EQ(verdict(*backend, in_main("c0", "return 420;")), "ok");
    EXPECT_EQ(verdict(*backend, in_main("c0", "return 1 / 0;")), "excused");
}

TEST_F(Calibration, AnInterpreterIsHeldOnlyToItsDialectAndWhatItIsGiven) {
    const auto backend = outsider("pmc", R"([ $# = 0 ] && cat >p.c || exit 1
        grep -Eq 'try|\+=|<<|int x = |&|break|switch' p.c && { echo 'syntax error' >&2; exit 1; }
        exec tcc -w -run p.c)");
    EXPECT_EQ(harness::detect_dialect(languages::family_named("pmc"), *backend).dialect, "cmm");
    EXPECT_EQ(verdict(*backend, trial_of("pmc", "int main() { return getchar(); }",
                                         {.invocation = {.input = "a"}})),
              "excused");
}

TEST_F(Calibration, AStoreMayHaveAnyLineEnds) {
    const auto backend = outsider("imp", R"(sed 's/:=/=/; s/$/ \r/' $1; echo)");
    EXPECT_EQ(verdict(*backend, trial_of("imp", "y := 7\n")), "ok");
    EXPECT_EQ(verdict(*backend, trial_of("imp", "y := 3 + 4\n")), "mismatch");
}

TEST_F(Calibration, ACompilerThatCannotBuildTheStoresCodeIsRefused) {
    EXPECT_THAT([&] { outsider("imp", "! grep -qw if $1 && exec tcc -w $1 -o prog"); },
                ::testing::ThrowsMessage<Unusable>(HasSubstr("that pmc adds")));
}

TEST_F(Calibration, AClightProgramGetsOnlyTheCThatItNeeds) {
    const auto backend = c_compiler_without("float|double|unsigned|long|\\bchar|#|\\(\\*");
    EXPECT_EQ(verdict(*backend, in_main("clight", "print_int(7); return 3;")), "ok");
    EXPECT_EQ(verdict(*backend, in_main("clight", "int a = 1; return a + a;")), "excused");
    EXPECT_EQ(verdict(*backend, in_main("clight", "unsigned a = 1; return a;")), "mismatch");
    EXPECT_EQ(verdict(*backend, in_main("clight", "double a = 1; return a;")), "mismatch");
    EXPECT_THAT(backend->capabilities().description, Contains(HasSubstr("lacks `unsigned`")));
}

TEST_F(Calibration, TheCOfAClightProgramIsRespelledForASmallCompiler) {
    const auto backend = c_compiler_without(
        "\\b(const|static|volatile|signed)\\b|0x|\\.\\.\\.|\\{0\\}|\\(\\*pmc|\\(\\* pmc");
    EXPECT_EQ(
        calls_for(*backend,
                  {in_main("clight", "print_int(-2147483647 - 1); print_int(0); print_int(90);"),
                   in_main("clight", "float f = 0.1f; print_int(f * 1e9); return 0.1 == f;"),
                   in_main("clight",
                           "char c[2]; int n = 1; c[1] = 200; ATOMIC_INC(&n); "
                           "print_int(c[1] + n);")}),
        1U);
    EXPECT_THAT(backend->capabilities().description, Contains(HasSubstr("`volatile`")));
}

TEST_F(Calibration, AClightBatchFallsBackAndSaysWhatThatCosts) {
    const std::vector<Trial> trials{in_main("clight", "print_int(1); return 2;"),
                                    in_main("clight", "print_int(3); return 4;")};
    const auto listless = c_compiler_without("\\), [a-z]+\\(");
    EXPECT_EQ(calls_for(*listless, trials), 1U);
    EXPECT_THAT(listless->capabilities().description, Not(Contains(HasSubstr("batch"))));
    for (const auto& [pattern, cost, builds] : {std::tuple("setitimer", "hangs costs seconds", 1U),
                                                std::tuple("fork", "started once for each", 1U),
                                                std::tuple("argv", "called once for each", 2U)}) {
        const auto backend = c_compiler_without(pattern);
        EXPECT_EQ(calls_for(*backend, trials), builds) << pattern;
        EXPECT_THAT(backend->capabilities().description, Contains(HasSubstr(cost)));
    }
}

}  // namespace
}  // namespace pmc::tests
