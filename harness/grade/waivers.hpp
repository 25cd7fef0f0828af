// Takes out of a suite what a course reads differently. The same tests go for every compiler: a
// waiver that depended on a failure would reward that failure.
#pragma once

#include <string>

#include "harness/grade/suite.hpp"

namespace pmc::harness::grade {

/// `name` is a rule, a check or a feature. Throws UserError if it is none.
void waive(Suite& suite, const Semantics& semantics, const std::string& name);

/// A feature of weight 0 must not cost marks through the programs that mix it with others.
void waive_in_whole_programs(Suite& suite, const Semantics& semantics, const SuiteFeature& feature);

}  // namespace pmc::harness::grade
