#pragma once

#include "harness/grade/settings.hpp"

namespace pmc::reports {

/// Reads a teacher's config file, whose paths start from its own folder. Throws a UserError that
/// names the file and the setting.
harness::grade::Settings read_settings(const Path& file);

}  // namespace pmc::reports
