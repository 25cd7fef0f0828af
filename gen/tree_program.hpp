// A checked ±C tree behind the language-neutral `Program` interface.
#pragma once

#include "core/program.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

class TreeProgram final : public pmc::Program {
  public:
    TreeProgram(syntax::Program tree, syntax::Dialect dialect)
        : tree_(std::move(tree)), dialect_(dialect) {}

    [[nodiscard]] const syntax::Program& tree() const { return tree_; }

    [[nodiscard]] std::string text() const override;
    [[nodiscard]] std::size_t lines() const override;
    [[nodiscard]] const Source* source() const override { return tree_.source.get(); }
    [[nodiscard]] ProgramPtr without_source() const override;
    [[nodiscard]] Evaluation evaluate(const RunOptions& options) const override;
    [[nodiscard]] std::optional<Note> refusable() const override;
    [[nodiscard]] Features features() const override;
    [[nodiscard]] Features bug_signature() const override;
    [[nodiscard]] bool must_run_alone() const override;
    [[nodiscard]] std::vector<Part> parts() const override;
    [[nodiscard]] Complexity complexity() const override;
    [[nodiscard]] ProgramPtr as_dead_code() const override;
    [[nodiscard]] std::size_t reducer_count() const override;
    [[nodiscard]] ReducerTier reducer_tier(std::size_t reducer) const override;
    [[nodiscard]] ProgramPtr reduce(std::size_t reducer, Sites& sites,
                                    const RunOptions& options) const override;

  private:
    syntax::Program tree_;
    syntax::Dialect dialect_;
};

/// Throws std::bad_cast if the program is of another language.
inline const syntax::Program& tree_of(const pmc::Program& program) {
    return dynamic_cast<const TreeProgram&>(program).tree();
}

}  // namespace pmc::gen
