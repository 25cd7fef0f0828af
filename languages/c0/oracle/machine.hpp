// The oracle.
#pragma once

#include "core/evaluation.hpp"
#include "languages/c0/syntax/tree.hpp"
#include "languages/common/gen/reducers.hpp"

namespace pmc::languages::c0 {

inline constexpr const char* arith_exception = "arith";
inline constexpr const char* abort_exception = "abort";

/// A state to which no rule applies is Undefined. A checked tree never reaches one.
Evaluation run_machine(const Tree& tree, const Source& source, const RunOptions& options,
                       Values* values);

}  // namespace pmc::languages::c0
