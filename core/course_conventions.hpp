// What a course decides beyond the specification: how it calls its compilers, how it judges them
// from outside, and how its test files state their results.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/evaluation.hpp"

namespace pmc {

/// The result that a course's test file claims for itself.
struct Claim {
    /// As after `expect:` in a case, or "accepted" for a program that is only well-formed.
    std::string expect;
    std::string output;
};

struct CourseConventions {
    /// An exception that ends the process by a signal.
    struct Trap {
        std::string_view exception;
        int signal = 0;
    };
    /// How to write and read the comment with which the course's test files begin.
    struct HeadingFormat {
        std::string (*write)(const Evaluation&) = nullptr;
        std::optional<Claim> (*read)(std::string_view text) = nullptr;
    };

    /// Where a submission keeps its compiler once it is built.
    std::string_view compiler;
    /// These go between the compiler's path and the source's name.
    std::vector<std::string> flags;
    /// C source that is linked with the compiler's assembly.
    std::string runtime;
    std::vector<Trap> traps;
    std::optional<HeadingFormat> heading_format;

    [[nodiscard]] std::optional<int> signal_for(const Ending& ending) const;
    /// Without its line end. Empty if the course has no headings.
    [[nodiscard]] std::string heading(const Evaluation& evaluation) const;
    [[nodiscard]] std::optional<Claim> claim_in(std::string_view text) const;
};

}  // namespace pmc
