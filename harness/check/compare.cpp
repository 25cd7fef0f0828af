#include "harness/check/compare.hpp"

#include "core/conformance.hpp"
#include "harness/check/compare_output.hpp"

namespace pmc::harness {

std::optional<Mismatch> compare(const Evaluation& expected, const Observation& observed) {
    return find_mismatch(expected, observed, compare_output);
}

bool behave_alike(const Observation& left, const Observation& right) {
    if (summary_of(left.ending) != summary_of(right.ending)) return false;
    const bool ended = std::holds_alternative<Finished>(left.ending) ||
                       std::holds_alternative<Thrown>(left.ending);
    if (!ended) return true;
    return left.output == right.output &&
           !(left.memory && right.memory && compare_memory(*left.memory, *right.memory));
}

}  // namespace pmc::harness
