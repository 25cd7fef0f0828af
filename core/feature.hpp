// The suite by which `grade` marks a compiler. A feature is a few checks, and a check a few tests.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace pmc {

struct FeatureTest {
    enum class Demand : std::uint8_t {
        /// Small numbers and simple shapes. Only another plain test's failure can excuse it.
        Plain,
        Demanding
    };
    ProgramPtr program;
    Demand demand = Demand::Plain;
    /// The constructs in it, as `Check::constructs` names them.
    Traits uses;
    Invocation invocation;
};

/// One thing that a compiler must get right. It passes if all its tests do.
struct Check {
    enum class Company : std::uint8_t {
        Batched,
        /// A batch would rewrite what it tests, such as `main`, names or spelling.
        Alone
    };
    std::string name;
    std::string description;
    /// The rules that it is about, the most telling first.
    std::vector<std::string> rules;
    /// If it fails, that excuses the tests of later features that use any of these.
    Traits constructs;
    Company company = Company::Batched;
    std::vector<FeatureTest> tests;
};

/// Its tests use no construct that a later feature checks.
struct Feature {
    std::string name;
    std::string description;
    std::vector<Check> checks;
};

}  // namespace pmc
