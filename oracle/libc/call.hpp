// What the model of a libc function works with. LibcCall gives it checked access to its arguments
// and to memory, and ways to return a disputed result. LibcState is what persists between calls.
#pragma once

#include <array>
#include <cstdlib>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>

#include "oracle/libc/libc.hpp"
#include "oracle/libc/streams.hpp"
#include "oracle/libc/unspecified.hpp"
#include "oracle/run.hpp"

namespace pmc::oracle {

/// The state of `rand`, which is modelled with the host's `random_r`.
struct RandomState {
    random_data data{};
    alignas(std::int32_t) std::array<char, 128> table{};
};

struct LibcState {
    explicit LibcState(Run& run) : streams(run) {}

    Streams streams;
    std::uint32_t allocations = 0;
    std::unique_ptr<RandomState> random;
    /// The results of `getenv` so far, by name.
    std::map<std::string, Value> variables;
    /// The address at which `strtok` continues.
    Value next_token;
    /// The tags of the results of `realloc(p, 0)`. Such a result may be NULL or not, and either way
    /// it can be freed.
    std::set<std::uint64_t> empty_results;
};

class LibcCall {
  public:
    LibcCall(Run& current, LibcState& shared, std::string_view called, std::span<const Value> given)
        : run(current), state(shared), name(called), arguments(given) {}

    Run& run;
    LibcState& state;
    std::string_view name;
    std::span<const Value> arguments;

    Value operator[](std::size_t index) const { return arguments[index]; }
    /// Returns the bits in `mask`, and tells the monitor that the call depends on them.
    Word bits(Value value, Word mask);
    Word word(std::size_t index) { return bits(arguments[index], all_bits); }
    std::int32_t integer(std::size_t index) {
        return static_cast<std::int32_t>(bits(arguments[index], int_bits));
    }
    char character(std::size_t index) {
        return static_cast<char>(bits(arguments[index], byte_bits));
    }

    Stream& stream(std::size_t index) { return state.streams.by_address(arguments[index]); }
    /// The stream that the variable `stdin` or `stdout` currently holds.
    Stream& standard_stream(std::uint32_t descriptor) {
        return state.streams.by_address(run.memory.variable(run.code.stream_variable(descriptor)));
    }

    /// The byte at the address, which must be known.
    char byte(Value address);
    /// Reads a string up to its terminator, but no more than `most` bytes.
    std::string string(Value address, Word most = all_bits);
    std::string bytes(Value address, Word count);
    void write(Value address, std::string_view text);
    void write_string(Value address, std::string text);
    void copy(Value to, Value from, Word size);
    void fill(Value address, Word size, Value byte);
    /// Allocates a heap block, with the next number for Region::index.
    Value allocate(Word size, Value contents = Value::unknown(Cause::Unwritten));

    std::uint32_t dispute(const LibcChoice& choice) { return run.monitor.dispute(choice, name); }
    /// Returns glibc's result, `ours`, as disputed: another libc may return any number within the
    /// bounds.
    Value one_of(std::int64_t ours, std::optional<Bounds> bounds, const LibcChoice& choice);
    /// Returns a truth value. 0 is exact, and any other number is disputed but known not to be 0.
    Value truth(std::int64_t ours);
    /// Disputes the rest of the run, because it depends on the choice.
    void depends_on(const LibcChoice& choice);

    void require_apart(Value first, Word first_size, Value second, Word second_size);
    /// Ends the run. The message is the function's name, followed by `complaint`.
    [[noreturn]] void undefined(const std::string& complaint, std::vector<Note> notes = {}) const;
    [[noreturn]] void unsupported(const std::string& complaint) const;
};

bool overlap(Value first, Word first_size, Value second, Word second_size);

inline constexpr Value no_result = Value::unknown(Cause::NoResult);
inline constexpr Value end_of_file = Value::number(-1);
inline constexpr auto variadic = LibcFunction::Arity::Variadic;

inline constexpr Bounds negative_int{{.zero = false, .positive = false}};
inline constexpr Bounds positive_int{{.negative = false, .zero = false}};
inline constexpr Bounds non_negative_int{{.negative = false}};
inline constexpr Bounds non_zero_int{{.zero = false}};

/// Wraps the model of a function that accesses nothing when its count is 0. C still requires valid
/// pointers as the arguments at `positions`, and gcc removes later tests for NULL, so passing NULL
/// is disputed.
template <Value (*model)(LibcCall&), std::size_t... positions>
Value forbidding_null(LibcCall& call) {
    const Value result = model(call);
    if ((call[positions].is_null() || ...)) call.depends_on(unspecified::null_pointer);
    return result;
}

// Each source file of models exports one table.
std::span<const LibcFunction> printing_functions();
std::span<const LibcFunction> scanning_functions();
std::span<const LibcFunction> file_functions();
std::span<const LibcFunction> string_functions();
std::span<const LibcFunction> sorting_functions();
std::span<const LibcFunction> utility_functions();

}  // namespace pmc::oracle
