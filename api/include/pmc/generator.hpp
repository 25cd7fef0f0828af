// Random ±C programs for RapidCheck properties. This header is installed: later versions add to it
// and take nothing away. It needs C++17.
#pragma once

#include <rapidcheck.h>

#include <iosfwd>
#include <pmc/oracle.hpp>
#include <string>

namespace pmc::api {

struct Program {
    /// A whole file, which reads no argument and no input.
    std::string source;
    /// Never ends in NoVerdict.
    Result expected;
};

/// Programs grow with RapidCheck's size, and shrink to programs that are just as defined. The
/// program that a seed gives may change from one version to the next.
rc::Gen<Program> programs(Dialect dialect = Dialect::Pmc);

/// The source, under a comment with its result.
std::ostream& operator<<(std::ostream& stream, const Program& program);

}  // namespace pmc::api
