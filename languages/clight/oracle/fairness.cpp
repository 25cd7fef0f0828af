// An endless run stays within one strongly connected component of the state graph. The run can be
// fair if every move that could leave the component is also made somewhere inside it. A Drain also
// counts as made if the buffer is empty in some state of the component.

#include "languages/clight/oracle/fairness.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

namespace pmc::languages::clight {
namespace {

std::vector<std::uint32_t> components_of(const StateGraph& graph) {
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    pairs.reserve(graph.edges.size());
    for (const StateGraph::Edge& edge : graph.edges) pairs.emplace_back(edge.from, edge.to);
    std::vector<std::uint32_t> components(graph.empty_buffers.size());
    const boost::compressed_sparse_row_graph<> rows(boost::edges_are_sorted, pairs.begin(),
                                                    pairs.end(), components.size());
    boost::strong_components(rows, boost::make_iterator_property_map(
                                       components.begin(), get(boost::vertex_index, rows)));
    return components;
}

}  // namespace

bool has_fair_cycle(const StateGraph& graph) {
    /// Each field is a set of moves, with a bit for each thread's Step and, above those, a bit for
    /// each thread's Drain.
    struct Component {
        std::uint64_t inside = 0;
        std::uint64_t leaving = 0;
        std::uint64_t drained = 0;
    };
    const std::vector<std::uint32_t> numbers = components_of(graph);
    std::vector<Component> components(numbers.size());
    for (const StateGraph::Edge& edge : graph.edges) {
        Component& component = components[numbers[edge.from]];
        const std::size_t bit =
            edge.move.thread + (edge.move.kind == Move::Kind::Drain ? most_threads : 0);
        (numbers[edge.from] == numbers[edge.to] ? component.inside : component.leaving) |=
            std::uint64_t{1} << bit;
        component.drained |= std::uint64_t{graph.empty_buffers[edge.from]} << most_threads;
    }
    return std::ranges::any_of(components, [](const Component& each) {
        return each.inside != 0 && (each.leaving & ~(each.inside | each.drained)) == 0;
    });
}

}  // namespace pmc::languages::clight
