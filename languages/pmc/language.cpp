// Wires syntax/, oracle/, backends/ and gen/ up as one language.

#include "languages/pmc/language.hpp"

#include "backends/c/translate.hpp"
#include "gen/generator.hpp"
#include "languages/common/backends/backend_name.hpp"
#include "languages/pmc/backends/backends.hpp"
#include "languages/pmc/program.hpp"
#include "languages/pmc/suite/suite.hpp"
#include "oracle/oracle.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c {
namespace {

class PlusMinusC final : public Language {
  public:
    explicit PlusMinusC(syntax::Dialect dialect) : dialect_(dialect), generator_(dialect) {}

    [[nodiscard]] std::string_view name() const override { return "pmc"; }
    [[nodiscard]] std::string_view dialect() const override {
        return syntax::dialect_names[dialect_];
    }
    [[nodiscard]] std::string_view extension() const override { return ".c"; }

    [[nodiscard]] ProgramPtr parse(std::string text, const std::string& file) const override {
        return std::make_shared<TreeProgram>(syntax::parse(std::move(text), file, dialect_),
                                             dialect_);
    }

    [[nodiscard]] ProgramPtr generate(const Recipe& recipe) const override {
        return std::make_shared<TreeProgram>(generator_.generate(recipe), dialect_);
    }

    [[nodiscard]] std::unique_ptr<Backend> backend(const std::string& name,
                                                   const BackendOptions& options) const override {
        return make_backend(name, dialect_, options);
    }

    [[nodiscard]] std::optional<std::string> referee(const std::string& accused) const override {
        return usual_referee(accused);
    }

    [[nodiscard]] std::vector<FaultInfo> faults() const override {
        std::vector<FaultInfo> known;
        for (const auto& fault : backends::native::faults()) {
            known.push_back({std::string(fault.name), std::string(fault.description),
                             std::string(fault.behaviour)});
        }
        return known;
    }

    [[nodiscard]] std::optional<BuildFailed> compile(const Program& program,
                                                     const CompileRequest& request) const override {
        const auto* fault = request.fault ? &fault_named(*request.fault) : nullptr;
        if (request.product == CompileRequest::Product::Executable) {
            return backends::native::make_compiler(fault)->build(tree_of(program), request.output);
        }
        if (request.product == CompileRequest::Product::Translation) {
            if (fault != nullptr) throw UserError("the translation to C takes no fault");
            write_file(request.output, backends::c::translate(tree_of(program)));
            return std::nullopt;
        }
        write_file(request.output, backends::native::assembly(tree_of(program), fault));
        return std::nullopt;
    }

    [[nodiscard]] std::span<const Rule> rules() const override { return oracle::rules(); }
    [[nodiscard]] bool is_reachable(std::size_t rule) const override {
        return oracle::is_reachable(rule, dialect_);
    }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t times) const override {
        const std::string_view name = rules()[rule].name;
        if (name == "CALL^n") return times == 1;
        for (const char* common : {"PROG", "FUN", "BLOCK^1", "BLOCK^0", "EXPR", "CST", "VAR",
                                   "VAR^&", "STR", "LOCAL^0", "RETURN^Some"}) {
            if (name == common) return true;
        }
        // These only skip or pass on, so the rule that raised the flag is the better suspect.
        return name.find("chi") != std::string_view::npos && !name.ends_with('\'');
    }

    [[nodiscard]] std::vector<std::uint32_t> contexts() const override {
        const auto possible = oracle::possible_contexts(dialect_);
        return {possible.begin(), possible.end()};
    }
    [[nodiscard]] std::string context_name(std::uint32_t context) const override {
        return oracle::context_name(context);
    }

    [[nodiscard]] std::vector<std::string> dialect_probes() const override {
        if (dialect_ == syntax::Dialect::Cmm) return {};
        if (dialect_ == syntax::Dialect::CmmExceptions) {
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

    [[nodiscard]] GradedSuite features(std::uint64_t seed) const override {
        return suite::compose(dialect_, seed).suite;
    }
    [[nodiscard]] CourseConventions conventions() const override { return {.compiler = "mcc"}; }

  private:
    syntax::Dialect dialect_;
    gen::Generator generator_;
};

}  // namespace

LanguageFamily family() {
    using enum syntax::Dialect;
    return {"pmc",
            {".c"},
            {std::make_shared<PlusMinusC>(Pmc), std::make_shared<PlusMinusC>(CmmExceptions),
             std::make_shared<PlusMinusC>(Cmm)}};
}

}  // namespace pmc::languages::plus_minus_c
