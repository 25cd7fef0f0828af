// The suite by which `grade` marks a compiler. A feature consists of checks, and a check of tests.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "core/program.hpp"

namespace pmc {

struct GradedTest {
    enum class Demand : std::uint8_t {
        /// The test has small numbers and simple code. Its failure can be attributed only to the
        /// failure of another plain test.
        Plain,
        Demanding
    };
    ProgramPtr program;
    Demand demand = Demand::Plain;
    /// The constructs under test, which every spelling keeps. The rest is scaffolding.
    Features kept;
    Invocation invocation;
};

/// One thing that a compiler must get right. It passes if all its tests do.
struct Check {
    enum class Batching : std::uint8_t {
        Batched,
        /// Batching would rewrite what the check tests, such as `main`, names or spelling.
        Alone
    };
    std::string name;
    std::string description;
    /// The rules that the check tests, the most relevant first.
    std::vector<std::string> rules;
    /// If the check fails, that may explain the failure of other features' tests that use any of
    /// these constructs.
    Features constructs;
    Batching batching = Batching::Batched;
    std::vector<GradedTest> tests;
};

struct GradedFeature {
    std::string name;
    std::string description;
    std::vector<Check> checks;
};

/// Rewrites a test's scaffolding in other styles, so that a compiler bug in the scaffolding need
/// not fail the test. This base class has no styles. Safe to share between threads.
class Speller {
  public:
    virtual ~Speller() = default;

    /// What the program relies on, as `Check::constructs` names it.
    [[nodiscard]] virtual Features constructs_of(const Program& program) const {
        return program.features();
    }
    /// What is still under test in a program that tests many constructs together.
    [[nodiscard]] virtual Features kept_in_whole(const Program& program) const {
        return constructs_of(program);
    }

    [[nodiscard]] virtual std::size_t style_count() const { return 0; }
    /// The same test in one of the styles, or null if that style cannot express it.
    [[nodiscard]] virtual ProgramPtr respell(const Trial& /*test*/, const Features& /*kept*/,
                                             std::size_t /*style*/) const {
        return nullptr;
    }
};

struct GradedSuite {
    /// In order, with the most basic first.
    std::vector<GradedFeature> features;
    /// Tests of two features together. A bug in either would fail them, so they belong to neither.
    std::vector<Check> combinations;
    std::shared_ptr<const Speller> speller = std::make_shared<Speller>();
    /// Features that pmc cannot test on every correct compiler. Random programs avoid them.
    std::vector<Features> optional;
};

}  // namespace pmc
