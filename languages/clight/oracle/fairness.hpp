// Decides whether a program may run for ever under a fair schedule, which starves no thread and no
// store buffer.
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
    /// The edges must be sorted by `from`.
    std::vector<Edge> edges;
    /// For each state, a bit for each thread whose buffer is empty.
    std::vector<std::uint32_t> empty_buffers;
};

/// Whether a run can stay in some set of states for ever without starving any move that could leave
/// the set.
bool has_fair_cycle(const StateGraph& graph);

}  // namespace pmc::languages::clight
