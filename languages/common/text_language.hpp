#pragma once

#include <fmt/core.h>

#include <algorithm>

#include "core/language.hpp"
#include "core/random.hpp"
#include "languages/common/text_suite.hpp"

namespace pmc::languages {

/// A language whose generator and graded tests write text.
class TextLanguage : public Language {
  public:
    [[nodiscard]] ProgramPtr parse(std::string text, const std::string& file) const final;
    /// Draws drafts until one has a verdict and none of the recipe's triggers.
    [[nodiscard]] ProgramPtr generate(const Recipe& recipe) const final;
    [[nodiscard]] std::optional<std::string> referee(const std::string& accused) const override;
    [[nodiscard]] GradedSuite features(std::uint64_t seed) const final;

  private:
    /// Called on a deep stack. Throws Rejection.
    [[nodiscard]] virtual ProgramPtr read(std::string text, const std::string& file) const = 0;
    /// A random program. It need not end or be defined, though most should.
    [[nodiscard]] virtual std::string random_text(Random& random, std::uint64_t number) const = 0;
    [[nodiscard]] virtual TextSuite graded_tests() const = 0;
    /// As GradedSuite::optional.
    [[nodiscard]] virtual std::vector<Features> optional_features() const { return {}; }

    /// Ill-formed too, if compilers must refuse it.
    [[nodiscard]] ProgramPtr read_test(const std::string& text) const;
};

/// A table of faults has a row for each: a FaultInfo `info`, and whatever brings the fault about.
template <typename Row>
std::vector<FaultInfo> infos_of(std::span<const Row> faults) {
    std::vector<FaultInfo> infos;
    for (const Row& fault : faults) infos.push_back(fault.info);
    return infos;
}

/// Null if there is no name. Throws UserError if no row has it.
template <typename Row>
const Row* fault_named(std::span<const Row> faults, const std::optional<std::string>& name,
                       std::string_view language) {
    if (!name) return nullptr;
    const auto found =
        std::ranges::find_if(faults, [&](const Row& row) { return row.info.name == *name; });
    if (found != faults.end()) return &*found;
    throw UserError(fmt::format("there is no fault '{}': `pmc faults --language {}` lists them",
                                *name, language));
}

/// The `pmc cc` that builds the file with the project's compiler, and the run.
std::string native_by_hand(const std::string& file, const std::optional<std::string>& fault);
/// The same by way of the file's translation to C.
std::string translated_by_hand(const std::string& file, const std::vector<std::string>& compiler);

}  // namespace pmc::languages
