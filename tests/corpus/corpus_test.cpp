#include <gmock/gmock.h>

#include "corpus/store.hpp"
#include "corpus/twin.hpp"
#include "support/error.hpp"

namespace pmc::corpus {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

// Users keep files like this one, so it must open whole in every release.
constexpr const char* version_1 = R"case(// expect: exit 3
// stdout: "a\n"
// args: "x y" "-z"
// stdin: "4\n"
// env: "K=v"
// file: "in.txt" "text"
// creates: "out.txt"
// observed: exit 0
// why: rule RETURN^Some
// run: mcc p.c && ./p
// pmc-case: 1 dialect=cmm kind=status seed=12 number=34 backend="my cc {src}"
int main() { return 3; }
)case";

TEST(Case, ReadsFormatVersion1) {
    const Case stored = parse_case(version_1, "p.c");
    EXPECT_EQ(stored.expect, "exit 3");
    EXPECT_EQ(stored.output, "a\n");
    EXPECT_THAT(stored.invocation.arguments, ElementsAre("x y", "-z"));
    EXPECT_EQ(stored.invocation.input, "4\n");
    EXPECT_EQ(stored.dialect, "cmm");
    EXPECT_EQ(stored.kind, MismatchKind::Status);
    EXPECT_EQ(stored.seed, 12U);
    EXPECT_EQ(stored.number, 34U);
    EXPECT_EQ(stored.backend, "my cc {src}");
    EXPECT_EQ(stored.program, "int main() { return 3; }\n");
    EXPECT_EQ(format_case(stored), version_1);
}

constexpr const char* version_2 = R"case(// expect: exit 0
// observed: the assembler refused the code
// refused: movq $2147483648, a(%rip)
// pattern: <variable> = <literal of 2^31 or more>
// unfinished: shrinking was cut short, and the next `pmc fuzz` on this corpus finishes it
// pmc-case: 2 dialect=pmc kind=build
int a; int main() { a = 2147483648; return 0; }
)case";

TEST(Case, ReadsFormatVersion2) {
    const Case stored = parse_case(version_2, "p.c");
    EXPECT_EQ(stored.refused_line, "movq $2147483648, a(%rip)");
    EXPECT_EQ(stored.pattern, "<variable> = <literal of 2^31 or more>");
    EXPECT_TRUE(stored.is_cut_short);
    EXPECT_EQ(stored.explanation(), "");
    EXPECT_EQ(stored.program, "int a; int main() { a = 2147483648; return 0; }\n");
    EXPECT_EQ(format_case(stored), version_2);
}

TEST(Case, HasVersion2OnlyWithALineOfThatVersionAndKeepsItsName) {
    const Case plain = parse_case(version_1, "p.c");
    std::vector<Case> cases(3, plain);
    cases[0].pattern = "return <literal>";
    cases[1].refused_line = "\tret $3";
    cases[2].is_cut_short = true;
    for (const Case& stored : cases) {
        EXPECT_THAT(format_case(stored), HasSubstr("// pmc-case: 2 "));
        EXPECT_EQ(path_for("cases", stored, ".c"), path_for("cases", plain, ".c"));
    }
}

TEST(Case, KeepsEveryByteOfTheOutput) {
    Case stored{.expect = "exit 0", .program = "int main() { return 0; }\n"};
    for (int byte = 0; byte < 256; ++byte) stored.output += {static_cast<char>(byte), '7'};
    EXPECT_EQ(parse_case(format_case(stored), "p.c").output, stored.output);
}

TEST(Case, KeepsACompilersWordsInsideTheComment) {
    const Case stored{.expect = "exit 0", .observed = "one\nint x;\r\\", .program = "int y;\n"};
    const std::string text = format_case(stored);
    EXPECT_THAT(text, ::testing::Not(::testing::AnyOf(HasSubstr("\\\n"), HasSubstr("\r"))));
    EXPECT_EQ(parse_case(text, "p.c").program, "int y;\n");
}

TEST(Case, LeavesAUsersOwnCommentAlone) {
    const std::string text = "// args: none at all\nint main() { return 0; }\n";
    EXPECT_EQ(parse_case(text, "p.c").program, text);
}

TEST(Case, NamesALaterFormatAndADamagedHeader) {
    EXPECT_THAT([] { parse_case("// expect: exit 0\n// pmc-case: 99\n", "p.c"); },
                ThrowsMessage<UserError>(HasSubstr("'p.c' has case format 99")));
    EXPECT_THAT([] { parse_case("// expect: exit 0\n// stdout: \"open\n", "p.c"); },
                ThrowsMessage<UserError>(HasSubstr("header of 'p.c' is damaged")));
}

TEST(Store, KeepsOneFileForAProgram) {
    const ScratchFolder folder;
    const Case first = parse_case(version_1, "p.c");
    Case later = first;
    later.kind = MismatchKind::Crash;
    later.seed = 99;
    Case other_input = first;
    other_input.invocation.input = "5\n";
    for (const Case& stored : {first, later, other_input})
        store(path_for(folder.path(), stored, ".c"), stored);
    EXPECT_EQ(files_in(folder.path()).size(), 2U);
    EXPECT_EQ(read_file(path_for(folder.path(), later, ".c")), version_1);
}

TEST(Store, ReadsTheOutputBesideACaseAndSkipsHiddenFiles) {
    const ScratchFolder folder;
    write_file(folder / "p.c", "// expect: exit 0\nint main() { return 0; }\n");
    write_file(folder / "p.stdout", "beside");
    write_file(folder / ".half-written.c", "// expe");
    EXPECT_EQ(load(folder / "p.c").output, "beside");
    EXPECT_THAT(files_in(folder.path()), ElementsAre(folder / "p.c", folder / "p.stdout"));
}

TEST(Twin, IsReplacedAndRemovedAndIsNoPartOfTheCorpus) {
    const ScratchFolder folder;
    const Path file = folder / "p.c";
    store(file, parse_case(version_1, "p.c"));
    EXPECT_FALSE(load_twin(file));
    store_twin(file, {.stored = {.expect = "exit 1", .program = "older\n"}});
    store_twin(file, {.stored = {.expect = "exit 2", .output = "x", .program = "newer\n"}});
    const Case loaded = load_twin(file).value_or(Twin()).stored;
    EXPECT_EQ(loaded.expect, "exit 2");
    EXPECT_EQ(loaded.output, "x");
    EXPECT_EQ(loaded.program, "newer\n");
    EXPECT_THAT(entries_in(folder.path()), ElementsAre(file));
    remove_twin(file);
    EXPECT_FALSE(exists(twin_path(file)));
}

TEST(Twin, IsAbsentIfDamaged) {
    const ScratchFolder folder;
    const Path file = folder / "p.c";
    make_directories(twin_path(file).parent_path());
    for (const char* text : {"", "int x;\n", "// expect: exit 0\n",
                             "// expect: exit 0\n// stdout: \"open\nint x;\n"}) {
        write_file(twin_path(file), text);
        EXPECT_FALSE(load_twin(file)) << text;
    }
}

TEST(Case, KeepsItsLookalikeApartFromItsRules) {
    const auto read = [](const std::string& why) {
        const Case stored = parse_case("// expect: exit 0\n// why: " + why + "\nint x;\n", "p.c");
        EXPECT_EQ(stored.explanation(), why);
        return std::pair(stored.why, stored.lookalike.value_or("none"));
    };
    using Parts = std::pair<std::string, std::string>;
    EXPECT_EQ(read("rule SHR; behaves as if a; b"), Parts("rule SHR", "a; b"));
    EXPECT_EQ(read("behaves as if a"), Parts("", "a"));
    EXPECT_EQ(read("rules SHR, NEG"), Parts("rules SHR, NEG", "none"));
    EXPECT_EQ(read("it behaves as if tired"), Parts("it behaves as if tired", "none"));
}

}  // namespace
}  // namespace pmc::corpus
