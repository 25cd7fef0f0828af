// Tests which findings are merged, from given results of experiments.
#include "harness/findings/same_bug.hpp"

#include <gmock/gmock.h>

#include "harness/findings/deduplicator.hpp"
#include "support/text/text.hpp"

namespace pmc::harness {
namespace {

using RemedyKind = Remedy::Kind;

Finding needing(const Features& trigger, std::vector<Remedy> remedies = {}) {
    const std::string name = join(std::vector(trigger.begin(), trigger.end()), " ");
    Finding finding{.triggers = {{trigger}}, .remedies = std::move(remedies)};
    finding.stored.pattern = finding.stored.program = name;
    return finding;
}

Finding refused(Finding finding, std::string message) {
    finding.symptom = {Symptom::Class::Build, std::move(message)};
    return finding;
}

TEST(Merging, ASimplerOperandAloneShowsNoSecondBug) {
    const Finding plain = needing({"*x"});
    const Finding nested = needing({"*x", "&x"}, {{RemedyKind::SimplerOperand, {"*x"}}});
    EXPECT_TRUE(same_bug(plain, nested));
    EXPECT_TRUE(same_bug(nested, plain));
}

TEST(Merging, AConditionThatOnlyOneHasShowsASecondBug) {
    const Finding negative = needing({"/"}, {{RemedyKind::OtherValue, {"/"}}});
    const Finding compound = needing({"/", "+"}, {{RemedyKind::SimplerOperand, {"/"}}});
    const Finding folded = needing(
        {"/", "/.1:-x"}, {{RemedyKind::OtherValue, {"/"}}, {RemedyKind::ComputedOperand, {"/"}}});
    EXPECT_FALSE(same_bug(negative, compound));
    EXPECT_FALSE(same_bug(negative, folded));
    EXPECT_FALSE(same_bug(folded, negative));
}

TEST(Merging, OneRespellingThatCuresBothShowsOneBugUnlessTheyAreRefused) {
    const Finding comma = needing({"declarator-list", ","}, {{RemedyKind::Respelling, {","}}});
    const Finding sum = needing({"declarator-list", "+"}, {{RemedyKind::Respelling, {"+"}}});
    EXPECT_TRUE(same_bug(comma, sum));
    EXPECT_FALSE(same_bug(refused(comma, "redefined "), refused(sum, "undeclared ")));
}

TEST(Merging, AKnownHiddenNameExplainsAnotherMessage) {
    Finding known = refused(needing({"shadows-predefined"}), "cannot assign ");
    known.novelty = Finding::Novelty::Known;
    const Remedy renaming{RemedyKind::Unhiding, {"++x"}};
    EXPECT_TRUE(same_bug(
        known, refused(needing({"shadows-predefined", "++x"}, {renaming}), "no address ")));
    EXPECT_FALSE(
        same_bug(known, refused(needing({"shadows-local", "++x"}, {renaming}), "no address ")));
}

TEST(Merging, OnlyALongWrongValueInCommonShowsOneBug) {
    const auto printing = [](const char* sign, const std::string& right) {
        Finding finding = needing({sign}, {{RemedyKind::OtherValue, {sign}}});
        finding.stored.output = right;
        finding.stored.observed = "-" + right;
        return finding;
    };
    EXPECT_TRUE(
        same_bug(printing("*", "4611686018427387904"), printing("+", "4611686018427387904")));
    EXPECT_FALSE(same_bug(printing("*", "1"), printing("+", "1")));
}

TEST(Merging, KeepsThePatternOfADuplicateWithOtherTriggers) {
    Deduplicator deduplicator({needing({"*x"})});
    Finding reworded = needing({"*x"});
    reworded.stored.pattern = "*<address>";
    EXPECT_TRUE(deduplicator.count_duplicate(reworded, {}));
    EXPECT_TRUE(deduplicator.count_duplicate(needing({"*x", "&x"}), {}));
    EXPECT_THAT(deduplicator.findings().at(0).other_patterns, ::testing::ElementsAre("&x *x"));
}

}  // namespace
}  // namespace pmc::harness
