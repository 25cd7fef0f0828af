// Joins the reports of a class's shards.
#pragma once

#include "harness/grade/report.hpp"

namespace pmc::harness::grade {

struct ShardGrades {
    Path folder;
    ClassReport report;
};

/// Joins the shards that share the commonest suite, weights and roster, and adds a sentence to
/// `problems` for each that does not, or is missing. There must be at least one.
ClassReport merge_grades(const std::vector<ShardGrades>& shards,
                         std::vector<std::string>& problems);

}  // namespace pmc::harness::grade
