// The graded suite for C0.
#pragma once

#include "languages/c0/syntax/tree.hpp"
#include "languages/common/suite/text_suite.hpp"

namespace pmc::languages::c0 {

/// The tests for `level`, which include those of the lower levels.
TextSuite graded_tests(Tier level);

}  // namespace pmc::languages::c0
