// Waives the tests on which a course's reading of the language differs. The same tests are waived
// for every compiler, because a waiver that depended on a failure would reward that failure.
#pragma once

#include <string>

#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// `name` is a rule, a check or a graded feature. Throws UserError if it is none of these.
void waive(Suite& suite, const Semantics& semantics, const std::string& name);

/// Waives the whole programs that use a graded feature, so that one with weight 0 cannot cost marks
/// through them.
void waive_in_whole_programs(Suite& suite, const Semantics& semantics, const SuiteFeature& feature);

}  // namespace pmc::harness::grade
