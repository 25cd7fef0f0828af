// Joins the stages in this folder into the language ClightTSO.

#include "languages/clight/language.hpp"

#include "languages/clight/backends/backends.hpp"
#include "languages/clight/gen/generator.hpp"
#include "languages/clight/oracle/rules.hpp"
#include "languages/clight/program.hpp"
#include "languages/clight/suite/suite.hpp"
#include "languages/common/text_language.hpp"

namespace pmc::languages::clight {
namespace {

class ClightSemantics final : public TextSemantics {
  public:
    explicit ClightSemantics(Dialect dialect) : dialect_(dialect) {}

    [[nodiscard]] std::span<const Rule> rules() const override { return clight::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        const auto id = static_cast<RuleId>(rule);
        return dialect_ != Dialect::Sequential ||
               (id != RuleId::Unbuffer && (id < RuleId::Thread || id > RuleId::ThreadEvt));
    }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        return clight::is_administrative(static_cast<RuleId>(rule));
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return read_program(std::move(text), file);
    }

    Dialect dialect_;
};

std::string random_text(Random& random, Dialect dialect, Scale scale) {
    // A racy program takes several times as long to check, so they are the minority.
    const bool is_racy =
        dialect == Dialect::Both ? random.percent(25) : dialect == Dialect::Concurrent;
    return is_racy ? generate_racy(random) : generate_sequential(random, scale);
}

TextSuite graded_tests(Dialect dialect) {
    TextSuite suite = sequential_tests();
    if (dialect != Dialect::Sequential) suite.push_back(thread_tests());
    return suite;
}

Language language(Dialect dialect) {
    std::vector<Features> optional_features;
    if (dialect == Dialect::Both) optional_features.push_back({"thread_create"});
    return make_language(
        {.name = "clight",
         .dialect = dialect_names[dialect],
         .extension = ".clight",
         .semantics = std::make_shared<ClightSemantics>(dialect),
         .random_text = [=](Random& random,
                            Scale scale) { return random_text(random, dialect, scale); },
         .backends = backend_factory(dialect),
         .graded_tests = [=] { return graded_tests(dialect); },
         .optional_features = std::move(optional_features)});
}

}  // namespace

LanguageFamily family() {
    using enum Dialect;
    return {{".clight"}, {language(Both), language(Concurrent), language(Sequential)}};
}

}  // namespace pmc::languages::clight
