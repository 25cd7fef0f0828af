// Files as people save and name them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/text/text.hpp"
#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr std::string_view saved_program =
    "#define TWICE(x) \\\n  (2 * (x))\n// note\nint main() {\n  printf(\"%d\", TWICE(21));\n"
    "  return __LINE__;\n}\n";

std::string as_utf16(std::string_view ascii, bool big_endian) {
    std::string bytes = big_endian ? "\xFE\xFF" : "\xFF\xFE";
    for (const char byte : ascii) bytes += big_endian ? std::string{0, byte} : std::string{byte, 0};
    return bytes;
}

TEST(Files, GiveTheSameResultHoweverTheyAreSaved) {
    const std::string clean(saved_program);
    const std::string windows = replace_all(clean, "\n", "\r\n");
    const Desk desk;
    for (const std::string& bytes :
         {"\xEF\xBB\xBF" + clean, as_utf16(windows, false), as_utf16(clean, true),
          replace_all(clean, "note", "\xE9t\xE9"), windows, replace_all(clean, "\n", "\r"),
          clean.substr(0, clean.size() - 1)}) {
        desk.write("p.c", bytes);
        const Ran ran = desk.pmc({"run", "p.c"});
        EXPECT_EQ(ran.out + ran.err, "42") << quote(bytes);
        EXPECT_EQ(ran.status, 6);
    }
}

TEST(Files, MayHaveAnyNameAndGetNothingBesideThem) {
    for (const std::string name : {"my prog.c", "été's \"1\" $x.c", "-x.c"}) {
        const Desk desk;
        desk.write(name, saved_program);
        EXPECT_EQ(desk.pmc({"run", name}).out, "42") << name;
        EXPECT_THAT(desk.pmc_diff({name}).out, HasSubstr(name + ": native agrees"));
        EXPECT_EQ(desk.shell("ls -A").out, name + "\n");
        EXPECT_EQ(desk.pmc({"cc", name}).status, 0);
        EXPECT_EQ(desk.run({desk / Path(name).stem()}).out, "42");
    }
}

TEST(Files, ReachAnOutsideCompilerClean) {
    const Desk desk;
    desk.write("-é 1.c", as_utf16("int main() {\r\n  return 3;\r\n}", false));
    const Ran ran = desk.pmc_diff({"-é 1.c", "--backend", "tcc -w {src} -o {exe}"});
    EXPECT_EQ(ran.status, 0) << ran.out << ran.err;
    EXPECT_EQ(desk.shell("ls -A").out, "-é 1.c\n");
}

TEST(Files, ThatCannotBeReadDoNotStopTheOthers) {
    const Desk desk;
    desk.write("pasted.c", "int main() { puts(\u201Chi\u201D); }");
    desk.write("binary.c", std::string("\177ELF\0\1\2\3\4\5", 10));
    desk.write("good.c", saved_program);
    const Ran ran = desk.pmc_diff({"missing.c", "pasted.c", "binary.c", "good.c"});
    EXPECT_EQ(ran.status, 2);
    EXPECT_THAT(ran.out, HasSubstr("OK good.c"));
    for (const char* cause :
         {"cannot read 'missing.c'", "pasted.c:1:19: error: a typographic quote",
          "'binary.c' is not a text file"}) {
        EXPECT_THAT(ran.err, HasSubstr(cause));
    }
}

TEST(Limits, GiveAClearRefusalAndNoOverflow) {
    const auto million = [](std::string_view piece) {
        return replace_all(std::string(1'000'000, '@'), "@", piece);
    };
    std::string doubling = "#define A0 \"" + std::string(1000, 'a') + "\"\n";
    for (int level = 0; level < 30; ++level) {
        doubling += fmt::format("#define A{0} A{1} A{1}\n", level + 1, level);
    }
    struct Row {
        std::string text;
        int status;
        std::string message;
    };
    const Desk desk;
    for (const Row& row : std::vector<Row>{
             {"int main() { return " + million("(") + "1" + million(")") + "; }", 2,
              "10,000 levels"},
             {"int main() { return " + million("1+") + "1; }", 2, "10,000 levels"},
             {million("                 "), 2, "limit of 16 MiB"},
             {doubling + "int main() { puts(A30); }", 2, "the preprocessor went past its limits"},
             {"int main() { for (;;) malloc(1000000); }", 3, "more than 256 MiB"},
             {"int main() { return main(); }", 3, "limit: "},
             {"int main() { for (;;) printf(\"%100000d\", 0); }", 3, "prints 16 MiB"}}) {
        desk.write("p.c", row.text);
        const Ran ran = desk.pmc_diff({"p.c"});
        EXPECT_EQ(ran.status, row.status) << row.message;
        EXPECT_THAT(ran.out + ran.err, HasSubstr(row.message));
        EXPECT_LT(ran.out.size() + ran.err.size(), 2000);
    }
}

TEST(UnknownExtension, IsReadAsTheDefaultLanguageAndSaysSoIfThatFails) {
    const Desk desk;
    desk.write("good.txt", "int main() { return 3; }");
    desk.write("sum.txt", "x := 1\n");
    desk.write("case", "// expect: exit 0\nx := 1\n");
    desk.write("bad.c", "x := 1\n");
    EXPECT_EQ(desk.pmc({"run", "good.txt"}).status, 3);
    for (const char* command : {"run", "cc", "diff", "shrink", "replay"}) {
        const Ran ran = desk.pmc({command, "sum.txt"});
        EXPECT_EQ(ran.status, 2) << command;
        EXPECT_THAT(ran.err, testing::ContainsRegex("read as ±C.*'.txt'.*--language")) << command;
    }
    EXPECT_THAT(desk.pmc({"replay", "case"}).out, HasSubstr("no extension"));
    EXPECT_THAT(desk.pmc({"run", "good.txt", "--dialect", "l2"}).err, HasSubstr("--language c0"));
    EXPECT_THAT(desk.pmc({"run", "bad.c"}).err, Not(HasSubstr("--language")));
    EXPECT_THAT(desk.pmc({"run", "sum.txt", "--language", "c0"}).err, Not(HasSubstr("±C")));
}

TEST(ReplayedFolder, WithNoReadableCaseIsAnError) {
    const Desk desk;
    desk.write("unknown/sum.txt", "x := 1\n");
    desk.write("empty/p.c", "\n");
    desk.write("binary/p.c", std::string("\177ELF\0\0\1", 7));
    desk.write("orphan/p.stdout", "1");
    desk.shell("mkdir dangling pipe && ln -s gone dangling/p.c && mkfifo pipe/p.c");
    for (const std::string folder : {"unknown", "empty", "binary", "orphan", "dangling", "pipe"}) {
        const Ran ran = desk.pmc({"replay", folder});
        EXPECT_EQ(ran.status, 2) << folder;
        EXPECT_EQ(ran.out, "") << folder;
        EXPECT_THAT(ran.err, HasSubstr(folder + "/"));
        EXPECT_EQ(desk.pmc({"replay", folder, "--json"}).status, 2) << folder;
    }
    EXPECT_THAT(desk.pmc({"replay", "unknown"}).err, HasSubstr("--language"));
    EXPECT_EQ(desk.pmc({"replay", "unknown", "--language", "imp"}).out, "1 passed, 0 failed\n");
    EXPECT_EQ(desk.pmc({"replay", "empty", "--language", "imp"}).status, 2);
}

TEST(ReplayedFolder, MayHoldNothingYet) {
    const Desk desk;
    desk.write("corpus/.gitkeep", "");
    const Ran ran = desk.pmc({"replay"});
    EXPECT_EQ(ran.status, 0);
    EXPECT_EQ(ran.out, "0 passed, 0 failed\n");
}

TEST(ReplayedFolder, NamesWhatItDidNotTest) {
    const Desk desk;
    desk.write("corpus/p.c", "// expect: exit 0\nint main() { putchar(65); return 0; }");
    desk.write("corpus/p.stdout", "A");
    desk.write("corpus/q.cmm", "int main() { return 0; }");
    desk.write("corpus/r.c", "int main() { return 1 / 0; }");
    const Ran ran = desk.pmc({"replay"});
    EXPECT_EQ(ran.status, 0);
    EXPECT_THAT(ran.out, HasSubstr("1 passed, 0 failed, 1 without a verdict\n"));
    EXPECT_EQ(ran.err, "pmc: skipped 1 file whose extension is unknown: corpus/q.cmm\n");
    EXPECT_THAT(desk.pmc({"replay", "--json"}).out, HasSubstr("\"corpus/q.cmm\""));
}

}  // namespace
}  // namespace pmc::tests
