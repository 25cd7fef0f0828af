// Joins the files of this folder into the language While.

#include "languages/while/language.hpp"

#include <array>

#include "languages/while/rules.hpp"
#include "languages/while/translator.hpp"

namespace pmc::languages::while_procedures {
namespace {

class WhileSemantics final : public TextSemantics {
  public:
    [[nodiscard]] std::span<const Rule> rules() const override { return while_procedures::rules(); }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        using enum RuleId;
        constexpr std::array administrative{AbortE, AbortS, Cst,   Var,   Stat, FunCall,
                                            Add,    Add1,   Skip,  Asn,   Asn1, Seq,
                                            Seq1,   If,     While, While1};
        return std::ranges::count(administrative, static_cast<RuleId>(rule)) > 0;
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return while_procedures::parse(std::move(text), file);
    }
};

}  // namespace

LanguageFamily family() {
    const auto semantics = std::make_shared<WhileSemantics>();
    return {{".while"},
            {make_language({.name = "while",
                            .extension = ".while",
                            .semantics = semantics,
                            .random_text = random_text,
                            .backends = imp_while::backend_factory("while", ".while", semantics,
                                                                   translate<>, faults()),
                            .graded_tests = graded_tests})}};
}

}  // namespace pmc::languages::while_procedures
