#pragma once

#include <mutex>

#include "core/program.hpp"
#include "languages/common/gen/reducers.hpp"

namespace pmc::languages {

/// A program that is its text, and is shrunk by editing that and reading it again.
class TextProgram : public Program {
  public:
    TextProgram(Outline outline, const ReplacementTerms& replacement_terms)
        : outline_(std::move(outline)), replacement_terms_(replacement_terms) {}

    [[nodiscard]] const Outline& outline() const { return outline_; }

    [[nodiscard]] std::string text() const override;
    [[nodiscard]] std::size_t lines() const override;
    [[nodiscard]] const Source* source() const override { return &outline_.source(); }
    [[nodiscard]] Evaluation evaluate(const RunOptions& options) const final;
    [[nodiscard]] std::optional<Note> refusable() const override { return outline_.refusable; }
    [[nodiscard]] Features features() const override { return outline_.features; }
    [[nodiscard]] Features bug_signature() const override;
    [[nodiscard]] Complexity complexity() const override {
        return complexity_of(outline_, replacement_terms_);
    }
    [[nodiscard]] std::size_t reducer_count() const override { return reducers().size(); }
    [[nodiscard]] ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                    const RunOptions& options) const override;

  private:
    /// The oracle, called on a deep stack. It notes the values that it sees, unless that is null.
    [[nodiscard]] virtual Evaluation run(const RunOptions& options, Values* values) const = 0;
    /// Another text in this program's dialect. Gives null or throws Rejection if it will not do.
    [[nodiscard]] virtual ProgramPtr reread(std::string text) const = 0;

    [[nodiscard]] const std::vector<Edit>& edits_of(std::size_t reducer,
                                                    const RunOptions& options) const;

    Outline outline_;
    const ReplacementTerms& replacement_terms_;
    mutable std::mutex mutex_;
    mutable std::optional<Values> values_;
    mutable std::map<std::size_t, std::vector<Edit>> edits_;
};

}  // namespace pmc::languages
