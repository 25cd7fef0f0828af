#include "languages/imp/language.hpp"

#include "languages/imp/translator.hpp"

namespace pmc::languages::imp {
namespace {

class Imp final : public imp_while::StoreLanguage {
  public:
    Imp() : StoreLanguage(translate<>, imp::faults()) {}

    [[nodiscard]] std::string_view name() const override { return "imp"; }
    [[nodiscard]] std::string_view extension() const override { return ".imp"; }
    [[nodiscard]] std::span<const Rule> rules() const override { return imp::rules(); }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        return imp::is_administrative(rule);
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return imp::parse(std::move(text), file);
    }
    [[nodiscard]] std::string random_text(Random& random, std::uint64_t /*number*/) const override {
        return imp::random_text(random);
    }
    [[nodiscard]] TextSuite graded_tests() const override { return imp::graded_tests(); }
};

}  // namespace

LanguageFamily family() { return {"imp", {".imp"}, {std::make_shared<Imp>()}}; }

}  // namespace pmc::languages::imp
