// Turns the failures that marking met into distinct, shrunk bugs, and looks for more behind them.
// No mark depends on it.
#pragma once

#include "harness/grade/marking.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness::grade {

struct SearchDeadlines {
    Clock::time_point all;
    /// For the search in whole programs, which costs most and finds least.
    Clock::time_point whole_programs = all;
};

/// Each failed check gets a bug, unshrunk if the deadline has passed. A shrunk program says more
/// than a test's constructs do, so a check may turn from failed to blocked here, or back.
std::vector<Bug> find_bugs(const Suite& suite, Marking& marking, TestRunner& runner,
                           std::size_t jobs, SearchDeadlines deadlines);

}  // namespace pmc::harness::grade
