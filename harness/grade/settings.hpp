// What a teacher decides. docs/teachers.md describes the file that holds it.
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

    /// By feature. The others keep their default.
    std::map<std::string, double> weights;
    /// Rules, and checks as FEATURE/CHECK.
    std::vector<std::string> waived;
    /// A further feature for each, with a folder of programs.
    std::map<std::string, Path> own_tests;
    /// If there are any, the other features are not run.
    std::vector<std::string> only;

    /// A shell command. Absent: `make`, if there is a makefile.
    std::optional<std::string> build;
    /// A path inside the submission, or a command in which `{dir}` is its folder.
    std::optional<std::string> compiler;
    /// For the submission's build, and for one call of its compiler. What runs out of time gets a
    /// second try, three times as long.
    std::chrono::milliseconds build_time = std::chrono::seconds(90);
    std::chrono::milliseconds compile_time = std::chrono::seconds(5);
    /// For all the bugs of one submission. It changes no score.
    std::chrono::milliseconds shrink_time = std::chrono::seconds(15);
};

}  // namespace pmc::harness::grade
