// Extracts the final memory of a run, for comparison with that of a compiled program.
#pragma once

#include <optional>
#include <vector>

#include "oracle/run.hpp"

namespace pmc::oracle {

/// Returns the words of globals and live heap blocks that every correct compiler leaves the same,
/// or nothing if there are too many. If `writers` is not null, it gets one entry for each word.
std::optional<std::vector<MemoryWord>> snapshot(const Run& run,
                                                std::vector<Provenance::Written>* writers);

}  // namespace pmc::oracle
