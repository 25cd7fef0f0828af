// The graded suite for Clight.
#pragma once

#include "languages/common/suite/text_suite.hpp"

namespace pmc::languages::clight {

TextSuite sequential_tests();
TextFeature thread_tests();

}  // namespace pmc::languages::clight
