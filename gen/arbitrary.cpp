#include "gen/arbitrary.hpp"

#include <rapidcheck.h>

#include <ostream>

#include "core/shrink_candidates.hpp"
#include "gen/generator.hpp"
#include "gen/tree_program.hpp"
#include "syntax/print.hpp"

namespace pmc::gen {
namespace {

/// A program's shrink candidates as a lazy RapidCheck sequence, from the coarsest list to the
/// finest.
class CandidateSequence {
  public:
    explicit CandidateSequence(const ProgramPtr& program)
        : parent_{program, program->evaluate({})}, candidates_(parent_, parts_) {}

    rc::Maybe<ProgramPtr> operator()() {
        while (true) {
            while (candidates_.has_next()) {
                if (auto made = candidates_.try_next()) return std::move(made->trial.program);
            }
            if (candidates_.is_finest()) return rc::Nothing;
            parts_ *= 2;
            candidates_ = ShrinkCandidates(parent_, parts_);
        }
    }

  private:
    Trial parent_;
    std::size_t parts_ = 2;
    ShrinkCandidates candidates_;
};

}  // namespace

rc::Gen<syntax::Program> programs(syntax::Dialect dialect) {
    return [dialect](const rc::Random& source, int size) {
        Random random(rc::Random(source).next());
        ProgramPtr generated =
            std::make_shared<TreeProgram>(random_program(random, dialect, {.size = size}), dialect);
        const auto shrinks_of = [](const ProgramPtr& program) {
            return rc::Seq<ProgramPtr>(CandidateSequence(program));
        };
        return rc::shrinkable::map(rc::shrinkable::shrinkRecur(std::move(generated), shrinks_of),
                                   [](const ProgramPtr& program) { return tree_of(*program); });
    };
}

}  // namespace pmc::gen

namespace pmc::syntax {

void showValue(const Program& program, std::ostream& stream) { stream << print(program); }

}  // namespace pmc::syntax
