// Joins the stages in this folder into the language C0.

#include "languages/c0/language.hpp"

#include "languages/c0/backends/backends.hpp"
#include "languages/c0/gen/generator.hpp"
#include "languages/c0/oracle/rules.hpp"
#include "languages/c0/program.hpp"
#include "languages/c0/suite/suite.hpp"
#include "languages/common/syntax/extension.hpp"
#include "languages/common/text_language.hpp"
#include "support/deep_stack.hpp"

namespace pmc::languages::c0 {
namespace {

class C0Semantics final : public TextSemantics {
  public:
    explicit C0Semantics(Tier level) : level_(level) {}

    [[nodiscard]] ProgramPtr parse_ill_formed(const std::string& text,
                                              const std::string& file) const override {
        ProgramPtr program;
        on_deep_stack([&] { program = read_program(text, file, level_of(file)); });
        return program;
    }

    [[nodiscard]] std::span<const Rule> rules() const override { return c0::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        return level_ >= level_of_rule(static_cast<RuleId>(rule));
    }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t times) const override {
        return c0::is_administrative(static_cast<RuleId>(rule), times);
    }

  private:
    /// A file's name can only lower the level.
    [[nodiscard]] Tier level_of(const std::string& file) const {
        return std::min(level_, extensions.find(plain_extension(file)).value_or(level_));
    }

    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        auto program = read_program(std::move(text), file, level_of(file));
        if (!program->violations().empty()) throw program->rejection();
        return program;
    }

    Tier level_;
};

std::vector<std::string> dialect_probes(Tier level) {
    if (level == Tier::L3)
        return {"int f() { return 1; }\nint main() { return f(); }\n",
                "typedef int t;\nint main() { return 0; }\n"};
    if (level == Tier::L2)
        return {"int main() { if (true) return 1; return 0; }\n",
                "int main() { return 1 << 2; }\n"};
    return {};
}

Language language(Tier level) {
    return make_language(
        {.name = "c0",
         .dialect = extensions[level].substr(1),
         .extension = extensions[level],
         .semantics = std::make_shared<C0Semantics>(level),
         .random_text = [=](Random& random,
                            Scale scale) { return random_text(random, level, scale); },
         .backends = backend_factory(level),
         .graded_tests = [=] { return graded_tests(level); },
         .optional_features = {{library_feature}},
         .conventions = course_conventions(),
         .dialect_probes = dialect_probes(level)});
}

}  // namespace

LanguageFamily family() {
    return {{".l3", ".l2", ".l1", ".c0"},
            {language(Tier::L3), language(Tier::L2), language(Tier::L1)}};
}

}  // namespace pmc::languages::c0
