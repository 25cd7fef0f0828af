// Turns the failures that marking met into a list of distinct, shrunk bugs. No mark depends on it.
#pragma once

#include "harness/grade/marking.hpp"
#include "harness/shrink.hpp"

namespace pmc::harness::grade {

/// Each failed check gets a bug, unshrunk if `deadline` has passed. The time that is left goes to
/// the suspects that look like none of those.
std::vector<Bug> find_bugs(const Marking& marking, const Language& language, const Backend& backend,
                           std::size_t jobs, Clock::time_point deadline);

}  // namespace pmc::harness::grade
