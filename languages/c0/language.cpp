#include "languages/c0/language.hpp"

#include "languages/c0/backends/backends.hpp"
#include "languages/c0/backends/faults.hpp"
#include "languages/c0/gen/generator.hpp"
#include "languages/c0/heading.hpp"
#include "languages/c0/oracle/rules.hpp"
#include "languages/c0/program.hpp"
#include "languages/c0/suite/suite.hpp"
#include "languages/common/syntax/extension.hpp"
#include "languages/common/text_language.hpp"
#include "support/deep_stack.hpp"

namespace pmc::languages::c0 {
namespace {

class C0 final : public TextLanguage {
  public:
    explicit C0(Tier level) : level_(level) {}

    [[nodiscard]] std::string_view name() const override { return "c0"; }
    [[nodiscard]] std::string_view dialect() const override { return extension().substr(1); }
    [[nodiscard]] std::string_view extension() const override { return extensions[level_]; }

    [[nodiscard]] ProgramPtr parse_ill_formed(const std::string& text,
                                              const std::string& file) const override {
        ProgramPtr program;
        on_deep_stack([&] { program = read_program(text, file, level_of(file)); });
        return program;
    }

    [[nodiscard]] std::unique_ptr<Backend> backend(const std::string& name,
                                                   const BackendOptions& options) const override {
        return make_backend(name, level_, options);
    }
    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> infos;
        for (const Fault& fault : c0::faults()) {
            if (fault.level <= level_) infos.push_back(fault.info);
        }
        return infos;
    }
    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        return c0::compile(own(program), request);
    }

    [[nodiscard]] std::span<const Rule> rules() const override { return c0::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        return level_ >= level_of_rule(static_cast<RuleId>(rule));
    }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t times) const override {
        return c0::is_administrative(static_cast<RuleId>(rule), times);
    }

    [[nodiscard]] std::vector<std::string> dialect_probes() const override {
        if (level_ == Tier::L3)
            return {"int f() { return 1; }\nint main() { return f(); }\n",
                    "typedef int t;\nint main() { return 0; }\n"};
        if (level_ == Tier::L2)
            return {"int main() { if (true) return 1; return 0; }\n",
                    "int main() { return 1 << 2; }\n"};
        return {};
    }
    [[nodiscard]] CourseConventions conventions() const override { return course_conventions(); }
    [[nodiscard]] std::string heading(const Evaluation& evaluation) const override {
        return heading_of(evaluation);
    }
    [[nodiscard]] std::optional<Claim> claim_in(std::string_view text) const override {
        return claim_of(text);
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
    [[nodiscard]] std::string random_text(Random& random, std::uint64_t /*number*/) const override {
        return c0::random_text(random, level_);
    }
    [[nodiscard]] TextSuite graded_tests() const override { return c0::graded_tests(level_); }
    [[nodiscard]] std::vector<Features> optional_features() const override {
        return {{library_feature}};
    }

    Tier level_;
};

}  // namespace

LanguageFamily family() {
    return {"c0",
            {".l3", ".l2", ".l1", ".c0"},
            {std::make_shared<C0>(Tier::L3), std::make_shared<C0>(Tier::L2),
             std::make_shared<C0>(Tier::L1)}};
}

}  // namespace pmc::languages::c0
