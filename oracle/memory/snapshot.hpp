// The final memory, as an observation.
#pragma once

#include <optional>
#include <vector>

#include "oracle/run.hpp"

namespace pmc::oracle {

/// The words of globals and live heap blocks that every correct compiler leaves the same. Absent
/// if there are too many. If `writers` is given, it gets one entry for each word.
std::optional<std::vector<MemoryWord>> snapshot(const Run& run,
                                                std::vector<Provenance::Written>* writers);

}  // namespace pmc::oracle
