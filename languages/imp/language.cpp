// Joins the files of this folder into the language IMP.

#include "languages/imp/language.hpp"

#include "languages/imp/translator.hpp"

namespace pmc::languages::imp {
namespace {

class ImpSemantics final : public TextSemantics {
  public:
    [[nodiscard]] std::span<const Rule> rules() const override { return imp::rules(); }

    [[nodiscard]] bool is_administrative(std::size_t rule, std::uint64_t /*times*/) const override {
        return imp::is_administrative(rule);
    }

  private:
    [[nodiscard]] ProgramPtr read(std::string text, const std::string& file) const override {
        return imp::parse(std::move(text), file);
    }
};

}  // namespace

LanguageFamily family() {
    const auto semantics = std::make_shared<ImpSemantics>();
    return {{".imp"},
            {make_language({.name = "imp",
                            .extension = ".imp",
                            .semantics = semantics,
                            .random_text = random_text,
                            .backends = imp_while::backend_factory("imp", ".imp", semantics,
                                                                   translate<>, faults()),
                            .graded_tests = graded_tests})}};
}

}  // namespace pmc::languages::imp
