// The JSON fields that a finding has in every report. Include this only in source files, since the
// JSON type is slow to compile.
#pragma once

#include <optional>
#include <vector>

#include "corpus/twin.hpp"
#include "reports/common/json_value.hpp"

namespace pmc::reports {

/// Adds `cut_short`, and those of `pattern`, `refused_line` and `assembly` that the finding has.
void add_evidence(Json& object, const corpus::Case& stored,
                  const std::optional<corpus::Twin>& twin);

/// Reads the field `assembly`, which may be absent. Returns nothing if a line has an unknown side.
std::optional<std::vector<corpus::AssemblyLine>> assembly_in(const Json& object);

}  // namespace pmc::reports
