// Turns the failures from marking into distinct, shrunk bugs, and searches for further bugs that
// those hide. This step changes no score.
#pragma once

#include "harness/grade/marking.hpp"
#include "harness/reduce/shrink.hpp"

namespace pmc::harness::grade {

struct SearchDeadlines {
    Clock::time_point all;
    /// The deadline for searching whole programs, which costs most and finds least.
    Clock::time_point whole_programs = all;
    /// The deadline for the patterns and twins of the bugs that have been shrunk.
    Clock::time_point patterns = all;
};

/// Gives each failed check a bug, which is left unshrunk if the deadline has passed. A shrunk
/// program is better evidence than a test's constructs, so this may change a check in `marking`
/// from failed to blocked, or the reverse.
std::vector<Bug> find_bugs(const Suite& suite, Marking& marking, TestRunner& runner,
                           std::size_t jobs, SearchDeadlines deadlines);

}  // namespace pmc::harness::grade
