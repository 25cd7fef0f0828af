#include "languages/while/language.hpp"

#include <array>

#include "languages/while/rules.hpp"
#include "languages/while/translator.hpp"

namespace pmc::languages::while_procedures {
namespace {

class WhileLanguage final : public imp_while::StoreLanguage {
  public:
    WhileLanguage() : StoreLanguage(translate<>, while_procedures::faults()) {}

    [[nodiscard]] std::string_view name() const override { return "while"; }
    [[nodiscard]] std::string_view extension() const override { return ".while"; }
    [[nodiscard]] std::span<const Rule> rules() const override { return while_procedures::rules(); }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        using enum RuleId;
        constexpr std::array leading{AbortE, AbortS, Cst,  Var, Stat, FunCall, Add,   Add1,
                                     Skip,   Asn,    Asn1, Seq, Seq1, If,      While, While1};
        return std::ranges::count(leading, static_cast<RuleId>(rule)) > 0;
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return while_procedures::parse(std::move(text), file);
    }
    [[nodiscard]] std::string random_text(Random& random, std::uint64_t /*number*/) const override {
        return while_procedures::random_text(random);
    }
    [[nodiscard]] TextSuite graded_tests() const override {
        return while_procedures::graded_tests();
    }
};

}  // namespace

LanguageFamily family() { return {"while", {".while"}, {std::make_shared<WhileLanguage>()}}; }

}  // namespace pmc::languages::while_procedures
