#include "harness/check/compare.hpp"

#include <algorithm>
#include <tuple>

#include "harness/check/compare_output.hpp"

namespace pmc::harness {
namespace {

std::optional<Mismatch> compare_endings(const Ending& expected, const Ending& observed,
                                        const Doubt& doubt) {
    if (expected.index() != observed.index()) return Mismatch{MismatchKind::Flag};
    if (const auto* thrown = std::get_if<Thrown>(&expected)) {
        const auto& seen = std::get<Thrown>(observed);
        const bool value_differs = thrown->value && seen.value && thrown->value != seen.value;
        if (thrown->name != seen.name || (value_differs && !doubt.ending_value))
            return Mismatch{MismatchKind::Flag};
    } else if (const auto* finished = std::get_if<Finished>(&expected)) {
        const auto& seen = std::get<Finished>(observed);
        const bool both_known =
            seen.via != Finished::Via::Unknown && finished->via != Finished::Via::Unknown;
        if (both_known && seen.via != finished->via) return Mismatch{MismatchKind::Flag};
        if (seen.status != finished->status && !doubt.ending_value)
            return Mismatch{MismatchKind::Status};
    }
    return std::nullopt;
}

/// Either side may lack words that the other has.
std::optional<Mismatch> compare_memory(const std::vector<MemoryWord>& expected,
                                       const std::vector<MemoryWord>& observed) {
    const auto place = [](const MemoryWord& word) {
        return std::tuple(word.region.kind, word.region.index, word.index);
    };
    std::size_t at = 0;
    for (std::size_t seen = 0; seen < observed.size(); ++seen) {
        while (at < expected.size() && place(expected[at]) < place(observed[seen])) ++at;
        if (at < expected.size() && place(expected[at]) == place(observed[seen]) &&
            expected[at].value != observed[seen].value) {
            return Mismatch{MismatchKind::Memory, at, seen};
        }
    }
    return std::nullopt;
}

std::optional<Mismatch> compare_with(const Observation& expected, const Doubt& doubt,
                                     const Observation& observed) {
    const Ending& ending = observed.ending;
    const bool is_refused = std::holds_alternative<BuildFailed>(ending);
    if (std::holds_alternative<BuildFailed>(expected.ending) != is_refused)
        return Mismatch{MismatchKind::Build};
    if (is_refused) return std::nullopt;
    if (doubt.control) return compare_output(expected.output, observed.output, doubt);

    // How a process reports an uncaught exception is not specified: not its status, not its
    // message, whether it flushes its output first, or whether it ends at all.
    if (std::holds_alternative<Thrown>(expected.ending) && !observed.flag_observed)
        return std::nullopt;
    if (std::holds_alternative<TimedOut>(ending)) return Mismatch{MismatchKind::Timeout};
    if (std::holds_alternative<Crashed>(ending)) return Mismatch{MismatchKind::Crash};
    const auto is_unlimited = [](const Wildcard& wildcard) { return !wildcard.longest; };
    if (std::holds_alternative<Flooded>(ending) &&
        std::ranges::any_of(doubt.wildcards, is_unlimited))
        return std::nullopt;
    if (auto mismatch = compare_output(expected.output, observed.output, doubt)) return mismatch;
    if (std::holds_alternative<Flooded>(ending))
        return Mismatch{MismatchKind::Stdout, expected.output.size(), expected.output.size()};
    if (auto mismatch = compare_endings(expected.ending, ending, doubt)) return mismatch;
    if (!expected.memory || !observed.memory) return std::nullopt;
    return compare_memory(*expected.memory, *observed.memory);
}

}  // namespace

std::optional<Mismatch> compare(const Evaluation& expected, const Observation& observed) {
    const bool may_hang = expected.exploration && expected.exploration->may_hang;
    if (may_hang && std::holds_alternative<TimedOut>(observed.ending)) return std::nullopt;
    std::optional<Mismatch> first;
    for (const Observation& allowed : expected.behaviours) {
        const auto mismatch = compare_with(allowed, expected.doubt, observed);
        if (!mismatch) return std::nullopt;
        if (!first) first = mismatch;
    }
    return first;
}

bool look_alike(const Observation& left, const Observation& right) {
    if (summary_of(left.ending) != summary_of(right.ending)) return false;
    const bool ended = std::holds_alternative<Finished>(left.ending) ||
                       std::holds_alternative<Thrown>(left.ending);
    if (!ended) return true;
    return left.output == right.output &&
           !(left.memory && right.memory && compare_memory(*left.memory, *right.memory));
}

}  // namespace pmc::harness
