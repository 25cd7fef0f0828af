#include <gmock/gmock.h>

#include "harness/grade/report.hpp"
#include "harness/grade/submission.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::harness::grade {
namespace {

TEST(Scoring, WeighsFeaturesAndNeverRoundsUpToFullMarks) {
    const CheckResult passed{.status = CheckStatus::Passed, .ever_right = true};
    const CheckResult blocked{
        .status = CheckStatus::Blocked, .ever_right = true, .blocker = CheckName{"a", ""}};
    Grade grade{.state = Grade::State::Graded,
                .features = {{"a", "", 3, {passed, {}}}, {"b", "", 1, {passed}}}};
    EXPECT_EQ(grade.score(), 62.5);
    grade.features[0].weight = 1e-6;
    EXPECT_EQ(grade.score(), 99.9);
    grade.features = {{"a", "", 1, {passed, {}}}, {"b", "", 1, {passed, blocked}}};
    EXPECT_EQ(grade.score(), 50);
}

TEST(Enrolment, NamesEachSubmissionByWhatTellsItApart) {
    const ScratchFolder folder;
    std::vector<std::string> given{"native"};
    for (const char* path :
         {"ann/mcc", "bob/out/cc", "cy/out/cc", "di.TAR.GZ", "di.zip", ".eve\n.zip"}) {
        make_directories((folder / path).parent_path());
        write_file(folder / path, "");
        given.push_back(folder / path);
    }
    given.push_back(given[1]);
    std::vector<std::string> names;
    for (const Submission& each : identify_submissions(given, tests::dialect(), {}))
        names.push_back(each.name);
    EXPECT_THAT(names, ::testing::UnorderedElementsAre("ann", "bob", "cy", "di", "di-2", "_.eve_",
                                                       "native"));
}

}  // namespace
}  // namespace pmc::harness::grade
