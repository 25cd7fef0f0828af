// C0's oracle, which runs a program on the course's abstract machine.
#pragma once

#include "core/evaluation.hpp"
#include "languages/c0/syntax/tree.hpp"
#include "languages/common/gen/reducers.hpp"

namespace pmc::languages::c0 {

/// The outcome is Undefined if the machine reaches a state to which no rule applies, which a
/// checked tree never does. Unless `values` is null, it collects the values of expressions for the
/// shrinker.
Evaluation run_machine(const Tree& tree, const Source& source, const RunOptions& options,
                       Values* values);

}  // namespace pmc::languages::c0
