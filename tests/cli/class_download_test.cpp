// `pmc grade` on one download of a whole class.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"
#include "tests/harness/mock_archives.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class ClassDownload : public ::testing::Test, protected Desk {
  protected:
    static Packed student(const std::string& name,
                          const std::string& compiler = "exec " PMC_BINARY_DIR "/pmc cc \"$1\"") {
        return {name + "_assignsubmission_file/mcc", "#!/bin/sh\n" + compiler + "\n"};
    }

    [[nodiscard]] bool has_sandbox() const {
        return shell("bwrap --unshare-all --ro-bind / / --proc /proc true").status == 0;
    }

    [[nodiscard]] Ran grade(const std::string& words) const {
        return shell("pmc grade --dialect cmm --feature exit " + words +
                     (has_sandbox() ? "" : " --no-sandbox"));
    }
};

TEST_F(ClassDownload, IsShardedMergedAndResumed) {
    write("class.zip", zip_of({student("Ann_1"), student("Bob_2")}));
    ASSERT_EQ(grade("class.zip --shard 1/2 --out s1").status, 0);
    ASSERT_EQ(grade("class.zip --shard 2/2 --out s2").status, 0);
    ASSERT_EQ(pmc({"merge", "s1", "s2", "--out", "all"}).status, 0);
    for (const char* row : {"\n\"Ann\",100.0,graded", "\n\"Bob\",100.0,graded"})
        EXPECT_THAT(read("all/grades.csv"), HasSubstr(row));

    write("class.zip",
          zip_of({student("Ann_1"), student("Bob_2", "exit 1"), student("Cy_3", "exit 1")}));
    const Ran again = grade("class.zip --out all");
    EXPECT_THAT(again.err, HasSubstr("Ann: 100.0 (kept from an earlier run)"));
    EXPECT_THAT(again.err, HasSubstr("Bob: 0.0"));
    const std::string page = read("all/index.html");
    const std::string top = page.substr(0, page.find("</section>"));
    EXPECT_THAT(top, HasSubstr("2 submissions could not be built or called"));
    EXPECT_THAT(top, HasSubstr("students/Cy/index.html"));
    EXPECT_THAT(top, Not(HasSubstr("Ann")));
}

TEST_F(ClassDownload, NamesAStudentsOwnFilesInALog) {
    write("class.zip", zip_of({student("Ann_1", R"(echo "$0: no" >&2; exit 1)")}));
    const auto report = nlohmann::json::parse(grade("class.zip --json --out out").out);
    EXPECT_THAT(report["submissions"][0]["trouble"].get<std::string>(), HasSubstr("./mcc: no"));
}

TEST_F(ClassDownload, ListsACompilerOnWhichNoCheckCanRunAsUnusable) {
    const Ran ran = shell(
        "pmc grade --language clight --feature integers --no-sandbox --out out "
        "'! grep -Eq \"printf|putchar\" {src} && tcc -w {src} -o {exe}'");
    EXPECT_THAT(ran.out, HasSubstr("1 submission got 0"));
    EXPECT_THAT(ran.out, HasSubstr("can complete no check on it, since it builds no call of"));
}

TEST_F(ClassDownload, KeepsItsStudentsFromEachOther) {
    if (!has_sandbox()) GTEST_SKIP() << "user namespaces are unavailable";
    // It fails, so that it is also tried with the wider view.
    const std::string look = fmt::format(
        R"(grep -rshao SEC''RET {} "${{0%/*}}/.."; echo loo''ked; exit 1)", path().string());
    const std::vector<Packed> files{student("Ann_1", "echo SECRET; exit 1"),
                                    student("Bob_2", look),
                                    {"Cy_3_assignsubmission_file/build.sh", look}};
    for (const std::string given : {"class.zip", "class"}) {
        if (given == "class.zip") write(given, zip_of(files));
        for (const Packed& file : files) {
            if (given == "class") write(Path(given) / file.name, file.contents);
        }
        const auto report = nlohmann::json::parse(grade(given + " --json --out out").out);
        for (const std::size_t spy : {1U, 2U}) {
            const std::string said = report["submissions"][spy]["trouble"];
            EXPECT_THAT(said, HasSubstr("looked"));
            EXPECT_THAT(said, Not(HasSubstr("SECRET"))) << given;
        }
        std::filesystem::remove_all(*this / given);
    }
}

TEST_F(ClassDownload, GivesAWorkbookWithNumbersAsNumbersAndNamesAsText) {
    write("class.zip", zip_of({student("=1+1 Zoé <b>_1"), student("_x0041__2", "exit 1")}));
    ASSERT_EQ(grade("class.zip --out out").status, 0);
    ASSERT_EQ(shell("mkdir book && cd book && cmake -E tar xf ../out/grades.xlsx").status, 0);
    const std::string sheet = read("book/xl/worksheets/sheet1.xml");
    EXPECT_THAT(sheet, ::testing::ContainsRegex(R"(<c r="A2" s="[0-9]" t="s">)"));
    EXPECT_THAT(sheet, ::testing::ContainsRegex(R"(<c r="B2" s="[0-9]"><v>100</v>)"));
    EXPECT_THAT(sheet, Not(HasSubstr("<f>")));
    for (const char* text : {"<t>=1+1 Zoé &lt;b&gt;</t>", "<t>_x005F_x0041_</t>"})
        EXPECT_THAT(read("book/xl/sharedStrings.xml"), HasSubstr(text));
}

}  // namespace
}  // namespace pmc::tests
