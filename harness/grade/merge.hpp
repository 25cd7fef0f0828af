// Joins the reports of a class's shards.
#pragma once

#include "harness/grade/report.hpp"

namespace pmc::harness::grade {

struct ShardGrades {
    Path folder;
    ClassReport report;
};

/// Joins the shards that have the most common suite, weights and roster. Adds a sentence to
/// `problems` for each shard that differs or is missing. `shards` must not be empty.
ClassReport merge_grades(const std::vector<ShardGrades>& shards,
                         std::vector<std::string>& problems);

}  // namespace pmc::harness::grade
