// Whether a program may run for ever although no thread and no buffer is starved.
#pragma once

#include <vector>

#include "languages/clight/oracle/machine.hpp"

namespace pmc::languages::clight {

struct StateGraph {
    struct Edge {
        std::uint32_t from = 0;
        std::uint32_t to = 0;
        Move move;
    };
    /// Sorted by `from`.
    std::vector<Edge> edges;
    /// For each state, a bit for each thread whose buffer is empty.
    std::vector<std::uint32_t> empty_buffers;
};

/// Whether some set of states can be toured for ever, making each move that would also leave it.
bool has_fair_cycle(const StateGraph& graph);

}  // namespace pmc::languages::clight
