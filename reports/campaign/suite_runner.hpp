// The run.sh script, which runs a generated suite without pmc.
#pragma once

#include <string>
#include <string_view>

#include "core/language.hpp"

namespace pmc::reports {

/// The shell script that `pmc gen --out` puts beside its programs, which have this extension.
std::string suite_runner(std::string_view extension, const CourseConventions& conventions);

}  // namespace pmc::reports
