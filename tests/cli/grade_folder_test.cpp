// What `pmc grade` leaves in its folder, and what it makes of a released version's.

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class GradeFolders : public ::testing::Test, protected Desk {
  protected:
    /// Format 1, in which the blocked checks of `native+multiply-32` keep their marks.
    void write_released(const Path& folder) const {
        write(folder / "grades.json", read_file(PMC_SOURCE_DIR "/tests/released/grades-1.json"));
    }

    [[nodiscard]] nlohmann::json grades_in(const Path& folder) const {
        return nlohmann::json::parse(read(folder / "grades.json"));
    }

    [[nodiscard]] Ran grade(const std::string& words) const {
        return shell("pmc grade --dialect cmm --feature exit --seed 987654321 " + words);
    }
};

TEST_F(GradeFolders, AStudentsFolderTellsNothingOfTheSeed) {
    ASSERT_EQ(grade("native+main-returns-zero --out out").status, 0);
    const std::string suite = grades_in("out")["suite"];
    std::size_t files = 0;
    for (const auto& entry :
         std::filesystem::recursive_directory_iterator(*this / "out/students")) {
        if (!entry.is_regular_file()) continue;
        ++files;
        for (const std::string& secret : {suite, std::string("987654321"), std::string("seed")})
            EXPECT_THAT(read_file(entry), Not(HasSubstr(secret))) << entry.path();
    }
    EXPECT_EQ(files, 5U);
    EXPECT_EQ(grades_in("out")["seed"], 987654321);
}

TEST_F(GradeFolders, AReleasedFolderMergesWithItsOwnScores) {
    write_released("old");
    const Ran merged = pmc({"merge", "old", "--out", "all"});
    ASSERT_EQ(merged.status, 0) << merged.err;
    EXPECT_THAT(merged.out, HasSubstr("blocked checks keep their marks"));
    const auto before = grades_in("old");
    const auto after = grades_in("all");
    EXPECT_EQ(after["pmc_grades"], 1);
    ASSERT_EQ(after["submissions"].size(), 2U);
    for (std::size_t index = 0; index < 2; ++index) {
        for (const char* field : {"name", "score", "features"})
            EXPECT_EQ(after["submissions"][index][field], before["submissions"][index][field]);
    }
}

TEST_F(GradeFolders, TwoKindsOfScoreAreNeverMixed) {
    write_released("old");
    ASSERT_EQ(pmc({"merge", "old", "--out", "marks"}).status, 0);
    const Ran again = grade("native --out marks");
    ASSERT_EQ(again.status, 0) << again.err;
    EXPECT_THAT(again.err, HasSubstr("marks/earlier-scores"));
    EXPECT_EQ(grades_in("marks")["pmc_grades"], 2);
    EXPECT_FALSE(exists(*this / "marks/students/native+multiply-32"));
    EXPECT_EQ(grades_in("marks/earlier-scores")["submissions"].size(), 2U);
    EXPECT_EQ(grades_in("marks/earlier-scores/students/native+multiply-32")["pmc_grades"], 1);

    const Ran mixed = pmc({"merge", "marks", "old", "--out", "all"});
    EXPECT_EQ(mixed.status, 2);
    EXPECT_THAT(mixed.err, HasSubstr("'old' is left out: it has another kind of score"));
    EXPECT_EQ(grades_in("all")["submissions"].size(), 1U);
}

TEST_F(GradeFolders, ATeachersOwnWorkbookIsNotOverwritten) {
    write_released("old");
    write_released("marks");
    write("marks/grades.xlsx", "mine");
    ASSERT_EQ(pmc({"merge", "old", "--out", "marks"}).status, 0);
    EXPECT_EQ(read("marks/earlier-scores/grades.xlsx"), "mine");
}

TEST_F(GradeFolders, TheTerminalEndsWithThoseWhoCouldNotBeRun) {
    write("ann/Makefile", "mcc:\n\tfalse\n");
    const Ran ran = grade("ann native --out out --no-sandbox");
    EXPECT_THAT(ran.out, ::testing::ContainsRegex(
                             "1 submission got 0, since pmc could not build or call it:\n"
                             "  ann: [^\n]*\n$"));
}

}  // namespace
}  // namespace pmc::tests
