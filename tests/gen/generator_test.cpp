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
    EXPECT_EQ(hash_of("pmc"), 12088501022990840186U);
    EXPECT_EQ(hash_of("cmm-exceptions"), 13044084506244829825U);
    EXPECT_EQ(hash_of("cmm"), 3751422963990178948U);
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
    EXPECT_EQ(count_with_a_trigger(triggers), 0);
}

/// The features of some random programs of the full size, each of which must be defined.
Features features_when_avoiding(const std::vector<Features>& triggers) {
    Features all;
    for (std::uint64_t number = 0; number < 12; ++number) {
        const ProgramPtr program = dialect().generate({2, 400 + 4 * number, triggers});
        EXPECT_TRUE(program->evaluate({.strict = true}).is_defined()) << program->text();
        all.merge(program->features());
    }
    return all;
}

TEST(Generator, AvoidsAFeatureAndKeepsItsNeighbour) {
    const std::vector<std::pair<std::string, std::string>> avoided_and_kept{
        {"global-initialiser", "global"},
        {"global", "[]"},
        {"local", "for"},
        {"if", "call"},
        {"call", "if"},
        {"parameter", "call"},
        {"increment-value", "while"},
        {"assignment-value", "increment-value"},
        {"falls-off-end", "call"},
        {"initialiser-in-list", "declarator-list"},
        {"locals>=3", "local"},
        {"parameters>=3", "arguments>=3"},
        {"case-labels>=3", "switch"},
        {"library:strlen", "library-word"}};
    for (const auto& [avoided, kept] : avoided_and_kept) {
        const Features features = features_when_avoiding({{avoided}});
        EXPECT_FALSE(features.contains(avoided)) << avoided;
        EXPECT_TRUE(features.contains(kept)) << avoided;
    }
}

TEST(Generator, AvoidsOnlyTheNarrowestFeatureOfATrigger) {
    const Features features =
        features_when_avoiding({{"call", "literal", "arguments>=3", "arguments>=4", "arguments>=5"},
                                {"literal", "printf"}});
    EXPECT_THAT(features, ::testing::IsSupersetOf({"call", "printf", "arguments>=4"}));
    EXPECT_FALSE(features.contains("arguments>=5"));
}

TEST(Generator, AvoidsAFineFeatureAndKeepsTheCoarseOne) {
    std::vector<Features> triggers;
    for (const std::string fine :
         {"odd-string:high-byte", "spelled-number:hexadecimal", "constant:EOF", "odd-type:pointer",
          "global-initialiser:operator", "initialiser-in-list:compound"})
        triggers.push_back({fine.substr(0, fine.find(':')), fine});
    const Features features = features_when_avoiding(triggers);
    for (const Features& trigger : triggers) {
        EXPECT_TRUE(features.contains(*trigger.begin())) << *trigger.begin();
        EXPECT_FALSE(features.contains(*trigger.rbegin())) << *trigger.rbegin();
    }
}

TEST(Generator, AvoidsManyTriggersAtOnce) {
    std::vector<Features> triggers{{"if"}, {"global"}};
    for (std::uint64_t number = 20; number < 700; number += 9) {
        Features signature =
            dialect().generate({0, number, {}, Recipe::smallest_size})->bug_signature();
        if (!signature.empty()) triggers.push_back(std::move(signature));
    }
    for (std::uint64_t number = 400; number < 416; ++number) {
        const ProgramPtr program = dialect().generate({2, number, triggers});
        EXPECT_TRUE(program->evaluate({.strict = true}).is_defined()) << program->text();
        const Features features = program->features();
        for (const Features& trigger : triggers)
            EXPECT_FALSE(contains_all(features, trigger)) << format_triggers({trigger});
    }
}

TEST(Generator, MakesShorterProgramsAtASmallerSize) {
    for (const LanguageFamily& family : languages::families()) {
        const auto lines_at = [&](int size) {
            std::size_t lines = 0;
            for (std::uint64_t number = 0; number < 10; ++number)
                lines += family.dialects.back()->generate({1, 400 + 4 * number, {}, size})->lines();
            return lines;
        };
        EXPECT_LT(2 * lines_at(5), lines_at(Recipe::full_size)) << family.name;
    }
    EXPECT_LT(4 * dialect().generate({1, 401, {}, 5})->lines(),
              dialect().generate({1, 401})->lines());
}

TEST(Generator, MakesAFewRandomProgramsThatMustRunAlone) {
    int alone = 0;
    for (std::uint64_t number = 0; number < 256; ++number)
        alone += dialect("cmm").generate({1, number, {}, 5})->must_run_alone() ? 1 : 0;
    EXPECT_EQ(alone, 1);

    Features seen;
    for (const char* name : {"pmc", "cmm"}) {
        for (std::uint64_t seed = 0; seed < 12; ++seed) {
            const ProgramPtr program = dialect(name).generate({seed, 124});
            EXPECT_TRUE(program->must_run_alone());
            EXPECT_TRUE(program->evaluate({.strict = true}).is_defined()) << program->text();
            seen.merge(program->features());
        }
    }
    EXPECT_THAT(seen, ::testing::IsSupersetOf(
                          {"called-main", "main-falls-off-end", "odd-name:function:library"}));
}

}  // namespace
}  // namespace pmc::tests
