// An observation conforms if it matches any one of the oracle's behaviours, or if it is a hang that
// the oracle allows. `compare_with_behaviour` checks the parts of one behaviour in a fixed order,
// which decides the kind of the mismatch: the build, a timeout or a crash, the output, the ending,
// and the memory.

#include "core/conformance.hpp"

#include <algorithm>
#include <tuple>

namespace pmc {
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

std::optional<Mismatch> compare_with_behaviour(const Observation& expected, const Doubt& doubt,
                                               const Observation& observed,
                                               CompareOutput compare_output) {
    const Ending& ending = observed.ending;
    const bool is_refused = std::holds_alternative<BuildFailed>(ending);
    if (std::holds_alternative<BuildFailed>(expected.ending) != is_refused)
        return Mismatch{MismatchKind::Build};
    if (is_refused) return std::nullopt;
    // If the path through the program is in doubt, only the start of the output is certain.
    if (doubt.control) return compare_output(expected.output, observed.output, doubt);

    // How a process reports an uncaught exception is not specified: not its status, not its
    // message, whether it flushes its output first, or whether it ends at all.
    if (std::holds_alternative<Thrown>(expected.ending) && !observed.flag_observed)
        return std::nullopt;
    if (std::holds_alternative<TimedOut>(ending)) return Mismatch{MismatchKind::Timeout};
    if (std::holds_alternative<Crashed>(ending)) return Mismatch{MismatchKind::Crash};
    // A wildcard of unlimited length can account for any amount of output.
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

std::optional<Mismatch> find_mismatch(const Evaluation& expected, const Observation& observed,
                                      CompareOutput compare_output) {
    const bool may_hang = expected.exploration && expected.exploration->may_hang;
    if (may_hang && std::holds_alternative<TimedOut>(observed.ending)) return std::nullopt;
    std::optional<Mismatch> first;
    for (const Observation& allowed : expected.behaviours) {
        const auto mismatch =
            compare_with_behaviour(allowed, expected.doubt, observed, compare_output);
        if (!mismatch) return std::nullopt;
        if (!first) first = mismatch;
    }
    return first;
}

}  // namespace pmc
