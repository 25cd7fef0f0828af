// The semantics of ±C, for a compiler's own tests. This header is installed: later versions add to
// it and take nothing away. It needs C++17.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace pmc::api {

enum class Dialect : std::uint8_t { Pmc, Cmm, CmmExceptions };

/// `main` returned, or the program called `exit`.
struct Exit {
    /// From 0 to 255.
    int status = 0;
};

/// An exception left `main`. How a process shows that is the compiler's choice.
struct Uncaught {
    std::string name;
    /// Absent where it is no plain number.
    std::optional<std::int64_t> value;
};

/// No compiler can be held to this program.
struct NoVerdict {
    enum class Kind : std::uint8_t { Undefined, Disputed, Unsupported, Limit, Rejected };
    Kind kind = Kind::Undefined;
    std::string reason;
    /// From 1, or 0 if no line is at fault.
    std::size_t line = 0;
};

struct Result {
    std::variant<Exit, Uncaught, NoVerdict> ending;
    /// Standard output, as far as the program came.
    std::string output;
};

struct Options {
    Dialect dialect = Dialect::Pmc;
    /// From `argv[1]` on.
    std::vector<std::string> arguments;
    /// Standard input.
    std::string input;
    /// The most rule applications. Absent: as for `pmc run`.
    std::optional<std::uint64_t> fuel;
};

/// The program sees no file and no environment. Safe to call from many threads. Throws
/// std::runtime_error if the source has a preprocessor directive and `cpp` is missing.
Result evaluate(std::string_view source, const Options& options = {});

}  // namespace pmc::api
