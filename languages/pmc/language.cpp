// Joins the top-level folders syntax/, oracle/, gen/ and backends/ into the language ±C.

#include "languages/pmc/language.hpp"

#include "gen/generator.hpp"
#include "languages/pmc/backends/backends.hpp"
#include "languages/pmc/program.hpp"
#include "languages/pmc/suite/suite.hpp"
#include "oracle/oracle.hpp"
#include "oracle/rules/rules.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

class TreeSemantics final : public Semantics {
  public:
    explicit TreeSemantics(syntax::Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] ProgramPtr parse(std::string text, const std::string& file) const override {
        return std::make_shared<TreeProgram>(syntax::parse(std::move(text), file, dialect_),
                                             dialect_);
    }

    [[nodiscard]] std::span<const Rule> rules() const override { return oracle::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        return oracle::is_reachable(rule, dialect_);
    }
    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t times) const override {
        return oracle::is_administrative(static_cast<oracle::RuleId>(rule), times);
    }
    [[nodiscard]] bool only_propagates(std::size_t rule) const override {
        return rules()[rule].name.find("chi") != std::string_view::npos;
    }
    [[nodiscard]] std::span<const RuleContext> contexts() const override { return contexts_.get(); }

  private:
    [[nodiscard]] std::vector<RuleContext> named_contexts() const {
        std::vector<RuleContext> named;
        for (const std::uint32_t number : oracle::possible_contexts(dialect_))
            named.push_back({number, oracle::context_name(number)});
        return named;
    }

    syntax::Dialect dialect_;
    Lazy<std::vector<RuleContext>> contexts_{[this] { return named_contexts(); }};
};

std::vector<std::string> dialect_probes(syntax::Dialect dialect) {
    if (dialect == syntax::Dialect::Cmm) return {};
    if (dialect == syntax::Dialect::CmmExceptions) {
        return {"int main() { try { throw E(1); } catch (E x) { } return 0; }",
                "int main() { try { } finally { } return 0; }"};
    }
    return {"int main() { int x; x = 1; x += 2; return 0; }",
            "int main() { int x; x = 1; x = (x << 1) & 3; return 0; }",
            "int main() { int x = 1; return 0; }",
            "int main() { int x; int p; p = &x; *p = 1; return 0; }",
            "int main() { while (1) { break; } return 0; }",
            "int main() { switch (1) { case 1: return 0; } return 0; }"};
}

Language language(syntax::Dialect dialect) {
    const auto generator = std::make_shared<const gen::Generator>(dialect);
    return {.name = "pmc",
            .dialect = syntax::dialect_names[dialect],
            .extension = ".c",
            .semantics = std::make_shared<TreeSemantics>(dialect),
            .generate =
                [=](const Recipe& recipe) {
                    return std::make_shared<TreeProgram>(generator->generate(recipe), dialect);
                },
            .backends = backend_factory(dialect),
            .graded_suite = [=](std::uint64_t seed) { return suite::compose(dialect, seed).suite; },
            .conventions = {.compiler = "mcc"},
            .dialect_probes = dialect_probes(dialect),
            .small_program_count = [=] { return generator->small_program_count(); }};
}

}  // namespace

LanguageFamily family() {
    using enum syntax::Dialect;
    return {{".c"}, {language(Pmc), language(CmmExceptions), language(Cmm)}};
}

}  // namespace pmc::languages::plus_minus_c
