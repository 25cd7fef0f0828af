// The teacher's settings for grading. docs/teachers.md describes the config file that holds them.
#pragma once

#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

struct Settings {
    std::optional<std::string> language;
    std::optional<std::string> dialect;
    /// Fixed by default, so that two runs and all shards agree.
    std::uint64_t seed = 1;

    /// Weights by the name of a graded feature. Those not listed keep their default.
    std::map<std::string, double> weights;
    /// The rules, graded features and checks (as FEATURE/CHECK) that do not count.
    std::vector<std::string> waived;
    /// The teacher's own graded features, each with a name and a folder of programs.
    std::map<std::string, Path> own_tests;
    /// The graded features to run. Empty means all of them.
    std::vector<std::string> only;

    /// The shell command that builds a submission. If absent, pmc chooses one from the submission's
    /// build files, such as `make` for a makefile.
    std::optional<std::string> build;
    /// A path inside the submission, or a command in which `{dir}` is its folder.
    std::optional<std::string> compiler;
    /// The time limits for building a submission and for one call of its compiler. After a timeout
    /// there is a second try, three times as long.
    std::chrono::milliseconds build_time = std::chrono::seconds(90);
    std::chrono::milliseconds compile_time = std::chrono::seconds(5);
    /// The time for finding and shrinking all bugs of one submission. It changes no score.
    std::chrono::milliseconds shrink_time = std::chrono::seconds(15);
};

}  // namespace pmc::harness::grade
