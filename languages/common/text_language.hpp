// The kit for a language whose generator and graded tests write plain text. Every language but ±C
// is made this way: it fills in a TextLanguage, and `make_language` does the rest.
#pragma once

#include "core/language.hpp"
#include "core/random.hpp"
#include "languages/common/gen/scale.hpp"
#include "languages/common/suite/text_suite.hpp"

namespace pmc::languages {

/// Runs the parser on a deep stack, so that the parser may recurse freely.
class TextSemantics : public Semantics {
  public:
    [[nodiscard]] ProgramPtr parse(std::string text, const std::string& file) const final;

  private:
    /// Throws Rejection.
    [[nodiscard]] virtual ProgramPtr read(std::string text, const std::string& file) const = 0;
};

/// The members with the names of Language's mean the same.
struct TextLanguage {
    std::string_view name;
    std::string_view dialect = name;
    std::string_view extension;

    std::shared_ptr<const TextSemantics> semantics;
    /// Writes a random program. It need not end or be defined, though most should: the kit asks
    /// again until the oracle gives a verdict.
    std::function<std::string(Random&, Scale)> random_text;
    std::shared_ptr<const BackendFactory> backends;
    std::function<TextSuite()> graded_tests;
    /// As GradedSuite::optional.
    std::vector<Features> optional_features;
    CourseConventions conventions;
    std::vector<std::string> dialect_probes;
};

Language make_language(TextLanguage parts);

}  // namespace pmc::languages
