// Reads the config file of `pmc grade`.
#pragma once

#include "harness/grade/settings.hpp"

namespace pmc::reports {

/// Paths in the file are relative to its folder. Throws a UserError that names the file and the
/// setting.
harness::grade::Settings read_settings(const Path& file);

}  // namespace pmc::reports
