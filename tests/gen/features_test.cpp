#include "gen/features/features.hpp"

#include <gmock/gmock.h>

#include "gen/features/bug_signature.hpp"
#include "gen/features/feature_table.hpp"
#include "gen/generator.hpp"
#include "syntax/parse.hpp"
#include "syntax/print.hpp"

namespace pmc::tests {
namespace {

Features features_in_main(const std::string& statements) {
    return gen::features_of(syntax::parse("int main(int a, int b) { " + statements + " }"));
}

TEST(Features, OfGeneratedProgramsAreAllInTheTable) {
    const gen::Generator generator(syntax::Dialect::Pmc);
    Features seen;
    for (std::uint64_t number = 0; number < 400; ++number)
        seen.merge(gen::features_of(generator.generate({1, number})));
    EXPECT_GT(seen.size(), 1000U);
    for (const std::string& feature : seen) EXPECT_TRUE(gen::find_feature(feature)) << feature;
}

TEST(Features, OfOperatorsAreNamedAsTheyAreWritten) {
    for (int index = 0; index <= static_cast<int>(syntax::BinaryOp::Comma); ++index) {
        const std::string op(syntax::spelling(static_cast<syntax::BinaryOp>(index)));
        EXPECT_THAT(features_in_main("a " + op + " b;"), ::testing::Contains(op));
        if (index > static_cast<int>(syntax::BinaryOp::Xor)) continue;
        EXPECT_THAT(features_in_main("a " + op + "= b;"), ::testing::Contains(op + "="));
    }
    for (const std::string use : {"+x", "-x", "~x", "!x", "&x", "*x", "++x", "--x", "x++", "x--"})
        EXPECT_THAT(features_in_main("int x; " + use + ";"), ::testing::Contains(use));
}

TEST(Features, ANestingIsNarrowAndHasTheRoleOfItsOuterConstruct) {
    const gen::FeatureInfo nesting = gen::find_feature("indirect-call.0:?:").value();
    EXPECT_EQ(nesting.base, gen::Feature::IndirectCall);
    EXPECT_EQ(nesting.role, gen::SignatureRole::Ordinary);
    EXPECT_EQ(nesting.breadth, gen::Breadth::Narrow);
    EXPECT_EQ(gen::find_feature("?:").value().breadth, gen::Breadth::Broad);
    EXPECT_FALSE(gen::find_feature("odd-thing"));
}

TEST(Features, TellAUsedValueFromADiscardedOne) {
    for (const char* discarded : {"a++;", "for (; a; a++) {}", "return a++, b;", "b && a++;"})
        EXPECT_FALSE(features_in_main(discarded).contains("increment-value")) << discarded;
    for (const char* used : {"b = a++;", "while (a++) {}", "return b, a++;", "a++ && b;"}) {
        EXPECT_THAT(features_in_main(used),
                    ::testing::IsSupersetOf({"increment-value", "value-of:x++"}));
    }
    EXPECT_TRUE(features_in_main("a = b = 1;").contains("assignment-value"));
    EXPECT_FALSE(features_in_main("a = b += 1;").contains("assignment-value"));
    EXPECT_TRUE(features_in_main("a = b += 1;").contains("compound-assignment-value"));
}

TEST(Features, CountCumulatively) {
    const Features features = features_in_main(
        "int c, d, e; switch (a) { case 1: case 2: case 3: default: memccpy(1, 2, 3, 4); }");
    EXPECT_THAT(features,
                ::testing::IsSupersetOf({"arguments>=3", "arguments>=4", "locals>=3",
                                         "case-labels>=3", "library:memccpy", "parameter"}));
    for (const char* absent : {"arguments>=5", "locals>=4", "case-labels>=4", "parameters>=3"})
        EXPECT_FALSE(features.contains(absent)) << absent;
}

TEST(Features, OfAFunctionThatFallsOffItsEnd) {
    const auto falls_off = [](const std::string& body) {
        return gen::features_of(
                   syntax::parse("int f(int a) {" + body + "} int main() { return 0; }"))
            .contains("falls-off-end");
    };
    EXPECT_TRUE(falls_off(""));
    EXPECT_TRUE(falls_off("if (a) return 1;"));
    EXPECT_FALSE(falls_off("if (a) return 1; else { return 2; }"));
}

TEST(Features, HaveOneFineKindBesideTheCoarseOne) {
    const std::vector<std::pair<std::string, std::string>> statements_and_kinds{
        {R"("a" "b";)", "odd-string:adjacent"},
        {R"("\351";)", "odd-string:high-byte"},
        {R"("\101";)", "odd-string:octal-escape"},
        {R"("\t";)", "odd-string:letter-escape"},
        {R"("\"\"";)", "odd-string:quote"},
        {R"("\\101";)", "odd-string:backslash"},
        {"0x1F;", "spelled-number:hexadecimal"},
        {"017;", "spelled-number:octal"},
        {"0L;", "spelled-number:suffix"},
        {"'u';", "spelled-number:character"},
        {R"('\n';)", "spelled-number:letter-escape"},
        {"EOF;", "constant:EOF"},
        {"int c = 1, d = c;", "initialiser-in-list:reads-earlier"},
        {"int c, d = a + b;", "initialiser-in-list:compound"},
        {"int c, c;", "declarator-list:repeated-name"},
        {"int stdin;", "shadows-predefined:stream"},
        {"int main; main();", "shadows-function:called"},
        {"try {} catch (_) {} catch (E) {}", "catch-any:before-named"}};
    for (const auto& [statements, kind] : statements_and_kinds) {
        const Features features = features_in_main(statements);
        Features fine;
        for (const std::string& feature : features) {
            const auto coarse = gen::find_feature(feature).value().coarse;
            if (coarse && features.contains(gen::feature_name(*coarse))) fine.insert(feature);
        }
        EXPECT_EQ(fine, Features{kind}) << statements;
    }
}

TEST(BugSignature, DropsCommonplaceFeaturesAndFamilies) {
    EXPECT_EQ(
        gen::bug_signature_of(syntax::parse("int main() { int a = 4294967296; return a % 3; }")),
        (Features{"%", "wide-literal"}));
    EXPECT_EQ(gen::bug_signature_of(syntax::parse("int main() { int a = 1, b; return a % 3; }")),
              (Features{"%", "declarator-list", "initialiser-in-list"}));
}

}  // namespace
}  // namespace pmc::tests
