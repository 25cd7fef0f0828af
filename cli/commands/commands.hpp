// Each command declares its arguments, parses them, and does its work.
#pragma once

#include <string>
#include <vector>

#include "cli/arguments.hpp"

namespace pmc::cli {

/// The statuses that scripts rely on.
enum Status : int { Success = 0, Mismatched = 1, Misused = 2, NoVerdict = 3 };

int run_command(Arguments& arguments);
int explain_command(Arguments& arguments);
int cc_command(Arguments& arguments);
int diff_command(Arguments& arguments);
int gen_command(Arguments& arguments);
int fuzz_command(Arguments& arguments);
int grade_command(Arguments& arguments);
int merge_command(Arguments& arguments);
int shrink_command(Arguments& arguments);
int replay_command(Arguments& arguments);
int faults_command(Arguments& arguments);
int doctor_command(Arguments& arguments);

/// The whole of `main`. The first word names the command.
int dispatch(std::vector<std::string> words);

}  // namespace pmc::cli
