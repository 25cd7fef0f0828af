#pragma once

#include "core/program.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::languages::plus_minus_c {

/// A checked ±C tree, behind the interface that the harness knows.
class TreeProgram final : public Program {
  public:
    TreeProgram(syntax::Program tree, syntax::Dialect dialect)
        : tree_(std::move(tree)), dialect_(dialect) {}

    [[nodiscard]] const syntax::Program& tree() const { return tree_; }

    [[nodiscard]] std::string text() const override;
    [[nodiscard]] std::size_t lines() const override;
    [[nodiscard]] const Source* source() const override { return tree_.source.get(); }
    [[nodiscard]] Evaluation evaluate(const RunOptions& options) const override;
    [[nodiscard]] std::optional<Note> refusable() const override;
    [[nodiscard]] Features features() const override;
    [[nodiscard]] Features bug_signature() const override;
    [[nodiscard]] Complexity complexity() const override;
    [[nodiscard]] ProgramPtr dormant() const override;
    [[nodiscard]] std::size_t reducer_count() const override;
    [[nodiscard]] ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                    const RunOptions& options) const override;

  private:
    syntax::Program tree_;
    syntax::Dialect dialect_;
};

/// Of a program that this language made.
inline const syntax::Program& tree_of(const Program& program) {
    return dynamic_cast<const TreeProgram&>(program).tree();
}

}  // namespace pmc::languages::plus_minus_c
