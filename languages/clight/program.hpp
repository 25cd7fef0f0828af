// The `Program` of Clight: its text and its parsed translation unit.
#pragma once

#include "languages/clight/syntax/tree.hpp"
#include "languages/common/text_program.hpp"

namespace pmc::languages::clight {

class ClightProgram final : public TextProgram {
  public:
    ClightProgram(Outline outline, std::unique_ptr<const Unit> unit);

    [[nodiscard]] const Unit& unit() const { return *unit_; }

  private:
    [[nodiscard]] Evaluation run(const RunOptions& options, Values* values) const override;
    [[nodiscard]] ProgramPtr reread(std::string text) const override;

    std::unique_ptr<const Unit> unit_;
};

/// Call it on a deep stack. Throws Rejection.
ProgramPtr read_program(std::string text, const std::string& file);

inline const Unit& unit_of(const Program& program) {
    return dynamic_cast<const ClightProgram&>(program).unit();
}

}  // namespace pmc::languages::clight
