#include <gmock/gmock.h>

#include "support/text/text.hpp"
#include "tests/harness/subjects.hpp"

namespace pmc::tests {
namespace {

// CI runs this under gcc and under clang, which order a call's arguments differently. Any change to
// the generator changes the hashes.
TEST(Generator, GivesTheSameProgramsWhateverBuiltIt) {
    const auto hash_of = [](std::string_view name) {
        std::string texts;
        for (std::uint64_t number = 0; number < 120; ++number) {
            const std::vector<Features> avoided{{"%"}, {"for", "call"}};
            texts += dialect(name)
                         .generate({7, number, number % 5 == 0 ? avoided : std::vector<Features>()})
                         ->text();
        }
        return stable_hash(texts);
    };
    EXPECT_EQ(hash_of("pmc"), 8552256080229349349U);
    EXPECT_EQ(hash_of("cmm-exceptions"), 10094739602252362397U);
    EXPECT_EQ(hash_of("cmm"), 9206965154645655959U);
}

TEST(Generator, DependsOnTheRecipeAlone) {
    const std::string alone = dialect().generate({3, 4166})->text();
    for (std::uint64_t block = 0; block < 3; ++block)
        static_cast<void>(dialect().generate({4, block * 4096 + 70}));
    EXPECT_EQ(dialect().generate({3, 4166})->text(), alone);
    EXPECT_NE(dialect().generate({4, 4166})->text(), alone);
}

TEST(Generator, FiresEveryReachableRuleEarlyInACampaign) {
    for (const char* name : {"pmc", "cmm-exceptions", "cmm"}) {
        const Language& language = dialect(name);
        harness::Tally tally;
        for (std::uint64_t number = 0; number < 500; ++number)
            tally.add(language.generate({1, number})->evaluate({.strict = true}).coverage);
        for (std::size_t rule = 0; rule < language.semantics->rules().size(); ++rule) {
            EXPECT_EQ(tally.rules[rule] > 0, language.semantics->is_reachable(rule))
                << name << " " << language.semantics->rules()[rule].name;
        }
    }
}

// The course's lexer, which students are handed, misreads these two in a string.
TEST(Generator, NeverSpellsAFormFeedOrVerticalTabAsALetter) {
    int escapes = 0;
    for (std::uint64_t number = 300; number < 900; number += 2) {
        const std::string text = replace_all(dialect().generate({1, number})->text(), "\\\\", "");
        if (text.find("\\014") != std::string::npos) ++escapes;
        EXPECT_EQ(text.find("\\f"), std::string::npos) << text;
        EXPECT_EQ(text.find("\\v"), std::string::npos) << text;
    }
    EXPECT_GT(escapes, 0);
}

TEST(Generator, SteersAwayFromTriggers) {
    const std::vector<Features> triggers{{"/"}, {"try", "for"}};
    const auto count_with_a_trigger = [&](const std::vector<Features>& avoided) {
        int count = 0;
        for (std::uint64_t number = 0; number < 100; ++number) {
            const Features features = dialect().generate({2, number, avoided})->features();
            if (contains_all(features, triggers[0]) || contains_all(features, triggers[1])) ++count;
        }
        return count;
    };
    EXPECT_GT(count_with_a_trigger({}), 40);
    EXPECT_LT(count_with_a_trigger(triggers), 15);
}

}  // namespace
}  // namespace pmc::tests
