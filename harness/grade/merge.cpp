#include "harness/grade/merge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace pmc::harness::grade {

ClassReport merge_grades(const std::vector<ShardGrades>& shards,
                         std::vector<std::string>& problems) {
    const auto match = [](const ClassReport& left, const ClassReport& right) {
        return left.scoring == right.scoring && left.suite == right.suite &&
               left.roster == right.roster;
    };
    const auto matching_shards = [&](const ShardGrades& shard) {
        return std::ranges::count_if(
            shards, [&](const ShardGrades& other) { return match(shard.report, other.report); });
    };
    const ClassReport& reference = std::ranges::max_element(shards, {}, matching_shards)->report;
    ClassReport merged = reference;
    merged.shard = {};
    merged.grades.clear();
    for (const ShardGrades& shard : shards) {
        if (!match(shard.report, reference)) {
            const char* const difference =
                shard.report.scoring != reference.scoring
                    ? "kind of score, from another version of pmc: grade it again"
                : shard.report.suite != reference.suite
                    ? "suite (seed, dialect, settings or version of pmc)"
                    : "list of submissions";
            problems.push_back(fmt::format("'{}' is left out: it has another {}",
                                           shard.folder.string(), difference));
            continue;
        }
        for (const Grade& grade : shard.report.grades) {
            const bool known = std::ranges::count(merged.grades, grade.name, &Grade::name) > 0;
            if (!known || grade.state != Grade::State::Ungraded) merged.add(grade);
        }
    }
    const std::vector<std::string> outstanding = merged.outstanding();
    std::set<std::uint64_t> lacking;
    for (std::size_t place = 0; place < merged.roster.size(); ++place) {
        if (std::ranges::count(outstanding, merged.roster[place]) > 0)
            lacking.insert(place % reference.shard.count + 1);
    }
    for (const std::uint64_t index : lacking) {
        problems.push_back(
            fmt::format("shard {}/{} is missing or unfinished", index, reference.shard.count));
    }
    return merged;
}

}  // namespace pmc::harness::grade
