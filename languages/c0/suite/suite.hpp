#pragma once

#include "languages/c0/syntax/tree.hpp"
#include "languages/common/text_suite.hpp"

namespace pmc::languages::c0 {

TextSuite graded_tests(Tier level);

}  // namespace pmc::languages::c0
