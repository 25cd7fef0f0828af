// The base of every `Program` that is kept as text. A language supplies its oracle and its parser.
#pragma once

#include <mutex>

#include "core/program.hpp"
#include "languages/common/gen/reducers.hpp"

namespace pmc::languages {

/// A reducer shrinks the program by editing its text, which is then parsed again.
class TextProgram : public Program {
  public:
    TextProgram(Outline outline, const ReplacementTerms& replacement_terms)
        : outline_(std::move(outline)), replacement_terms_(replacement_terms) {}

    [[nodiscard]] const Outline& outline() const { return outline_; }

    [[nodiscard]] std::string text() const override;
    [[nodiscard]] std::size_t lines() const override;
    [[nodiscard]] const Source* source() const override { return &outline_.source(); }
    [[nodiscard]] ProgramPtr without_source() const override;
    [[nodiscard]] Evaluation evaluate(const RunOptions& options) const final;
    [[nodiscard]] std::optional<Note> refusable() const override { return outline_.refusable; }
    [[nodiscard]] Features features() const override { return outline_.features; }
    [[nodiscard]] Features bug_signature() const override;
    [[nodiscard]] std::vector<Part> parts() const override;
    [[nodiscard]] Complexity complexity() const override {
        return complexity_of(outline_, replacement_terms_);
    }
    [[nodiscard]] std::size_t reducer_count() const override { return reducers().size(); }
    [[nodiscard]] ReducerTier reducer_tier(std::size_t reducer) const override {
        return reducers()[reducer].tier;
    }
    [[nodiscard]] ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                    const RunOptions& options) const override;

  private:
    /// Runs the oracle. It is called on a deep stack, and records the value of each expression in
    /// `values` unless that is null.
    [[nodiscard]] virtual Evaluation run(const RunOptions& options, Values* values) const = 0;
    /// Parses another text in this program's dialect. Gives null or throws Rejection if that text
    /// is not an acceptable replacement for this program.
    [[nodiscard]] virtual ProgramPtr reread(std::string text) const = 0;

    /// The program with the edits applied and its layout normalised, or null if that is ill-formed.
    [[nodiscard]] ProgramPtr with_edits(std::span<const Edit* const> edits) const;
    /// Call this with `mutex_` held.
    [[nodiscard]] const Values& values(const RunOptions& options) const;
    [[nodiscard]] const std::vector<Edit>& edits_of(std::size_t reducer,
                                                    const RunOptions& options) const;

    Outline outline_;
    const ReplacementTerms& replacement_terms_;
    /// Guards the two caches below.
    mutable std::mutex mutex_;
    mutable std::optional<Values> values_;
    mutable std::map<std::size_t, std::vector<Edit>> edits_;
};

}  // namespace pmc::languages
