#include <gtest/gtest.h>

#include <pmc/oracle.hpp>

namespace pmc::api {
namespace {

TEST(Library, GivesOutputAndStatus) {
    const Result result =
        evaluate("int main(int argc, char** argv) { putchar(getchar()); return 256 + argc; }",
                 {.arguments = {"a", "b"}, .input = "x"});
    EXPECT_EQ(result.output, "x");
    EXPECT_EQ(std::get<Exit>(result.ending).status, 3);
}

TEST(Library, GivesAnUncaughtException) {
    const auto thrown = std::get<Uncaught>(evaluate("int main() { throw E(4); }").ending);
    EXPECT_EQ(thrown.name, "E");
    EXPECT_EQ(thrown.value, 4);
}

TEST(Library, HasADialectWithExceptionsAndNoOtherExtension) {
    const Options options{.dialect = Dialect::CmmExceptions};
    EXPECT_EQ(std::get<Uncaught>(evaluate("int main() { throw E(4); }", options).ending).value, 4);
    const char* const shift = "int main() { return 1 << 2; }";
    EXPECT_EQ(std::get<Exit>(evaluate(shift).ending).status, 4);
    EXPECT_EQ(std::get<NoVerdict>(evaluate(shift, options).ending).kind, NoVerdict::Kind::Rejected);
}

TEST(Library, SaysWhyThereIsNoVerdict) {
    const auto stuck = [](std::string_view source, const Options& options = {}) {
        const auto none = std::get<NoVerdict>(evaluate(source, options).ending);
        EXPECT_FALSE(none.reason.empty());
        return std::pair(none.kind, none.line);
    };
    using Kind = NoVerdict::Kind;
    EXPECT_EQ(stuck("int main() {\nreturn 1 / 0; }"), std::pair(Kind::Undefined, std::size_t{2}));
    EXPECT_EQ(stuck("int main() {\n\nreturn (; }"), std::pair(Kind::Rejected, std::size_t{3}));
    EXPECT_EQ(stuck("int main() { throw E(4); }", {.dialect = Dialect::Cmm}).first, Kind::Rejected);
    EXPECT_EQ(stuck("int main() {\nif (isdigit(49) == 1) return 1;\nreturn 0; }"),
              std::pair(Kind::Disputed, std::size_t{2}));
    EXPECT_EQ(stuck("int main() {\nreturn ftell(stdin); }"),
              std::pair(Kind::Unsupported, std::size_t{2}));
    EXPECT_EQ(stuck("int main() { while (1) {} }", {.fuel = 100}).first, Kind::Limit);
}

}  // namespace
}  // namespace pmc::api
