// Programs with their expected results, and how a compiler is held to them.
#pragma once

#include <gtest/gtest.h>

#include <chrono>
#include <ostream>
#include <string>
#include <vector>

#include "backends/native/native.hpp"

namespace pmc::backends::testing {

/// How a run ended, in the words of a case's header ("exit 3", "uncaught E 4"), or "crash",
/// "timeout" or "build"; and what it printed.
struct Result {
    std::string ending;
    std::string output;

    bool operator==(const Result&) const = default;
    friend std::ostream& operator<<(std::ostream& stream, const Result& result) {
        return stream << result.ending << ", printing " << ::testing::PrintToString(result.output);
    }
};

struct Case {
    std::string name;
    std::string source;
    Result expected;
};

/// The `exit` and `uncaught` cases in a folder of the checkout.
std::vector<Case> cases_in(const Path& folder);

/// Encodes the program and runs it in a child process, with the real C library.
Result run_in_memory(const syntax::Program& program, const native::Fault* fault = nullptr);

Result build_and_run(const Compiler& compiler, const syntax::Program& program,
                     std::chrono::milliseconds time = std::chrono::seconds(60));

}  // namespace pmc::backends::testing
