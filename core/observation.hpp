// The observable result of a run (Observation), and the inputs of a run (Invocation). The oracle
// and every backend use the same types.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

namespace pmc {

/// The process ended by itself. Only observing code can tell `Returned` from `CalledExit`.
struct Finished {
    enum class Via : std::uint8_t { Unknown, Returned, CalledExit };
    Via via = Via::Unknown;
    /// From 0 to 255.
    int status = 0;
};

/// An exception left `main`.
struct Thrown {
    std::string name;
    /// Absent if the value is an address, has unwritten bits, or does not exist.
    std::optional<std::int64_t> value;
};

struct Crashed {
    int signal = 0;
};

struct TimedOut {};

/// The process was killed for writing far more output than the oracle did.
struct Flooded {};

struct BuildFailed {
    std::string log;
};

/// The compiler accepted a program that is ill-formed or not meant to run. The result is not run.
struct Accepted {};

using Ending = std::variant<Finished, Thrown, Crashed, TimedOut, Flooded, BuildFailed, Accepted>;

/// Identifies a block of memory independently of its address, so that the oracle and a backend can
/// be compared.
struct Region {
    enum class Kind : std::uint8_t { Global, Heap, Function };
    Kind kind = Kind::Global;
    /// Globals and functions count in source order. Heap blocks count in order of allocation:
    /// each call of malloc, calloc, realloc, strdup or strndup takes one number, even if it fails.
    std::uint32_t index = 0;

    bool operator==(const Region&) const = default;
};

/// A word of the final memory.
struct MemoryWord {
    Region region;
    /// The offset from the region's start, in words.
    std::uint32_t index = 0;
    /// If the word is an address: the region that it points into, and `value` is the offset.
    std::optional<Region> target;
    std::int64_t value = 0;
    /// The bits that were written and lie inside the block. The others are 0 in `value`.
    std::uint64_t known_bits = ~std::uint64_t{0};
};

/// Such as "exit 3", "uncaught E 4" or "crash SIGSEGV".
std::string summary_of(const Ending& ending);

/// One way in which a program with threads was seen to run.
struct ObservedOutcome {
    std::string output;
    Ending ending;
    std::uint64_t times = 0;
};

struct Observation {
    std::string output;
    /// Standard error, which is reported but never compared.
    std::string errors;
    Ending ending;
    /// Whether an uncaught exception would have been seen as `Thrown`. Without observing code, it
    /// cannot be told from other endings.
    bool flag_observed = false;
    /// Absent if memory was not observed. Globals come first, then the heap, each in order.
    std::optional<std::vector<MemoryWord>> memory;
    /// For a program that was run many times, every outcome that was seen. The fields above then
    /// hold an outcome that the semantics forbids, if there is one.
    std::vector<ObservedOutcome> observed_outcomes;
    /// The assembly that the compiler left in a run by hand, even if it did not build. Empty if it
    /// left none.
    std::string assembly;
};

/// Everything outside a program that its run depends on.
struct Invocation {
    struct File {
        /// The path by which the program opens the file.
        std::string path;
        std::string contents;
    };
    /// The oracle and every backend pass this as `argv[0]`.
    static constexpr const char* program_name = "./prog";

    std::vector<std::string> arguments;
    std::string input;
    /// NAME=VALUE entries.
    std::vector<std::string> environment;
    /// The files that exist when the program starts.
    std::vector<File> files;
    /// The files that the program creates, whose folders must therefore exist.
    std::vector<std::string> created_files;

    [[nodiscard]] bool is_empty() const {
        return arguments.empty() && input.empty() && environment.empty() && files.empty() &&
               created_files.empty();
    }
};

}  // namespace pmc
