// One call of a library function: its arguments, read as C reads them.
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

/// The state of `rand`, which is the host's own generator.
struct RandomState {
    random_data data{};
    alignas(std::int32_t) std::array<char, 128> table{};
};

struct LibraryState {
    explicit LibraryState(Run& run) : streams(run) {}

    Streams streams;
    std::uint32_t allocations = 0;
    std::unique_ptr<RandomState> random;
    /// What `getenv` has given, by name.
    std::map<std::string, Value> variables;
    /// Where `strtok` goes on.
    Value next_token;
    /// The tags of what `realloc` has given for no bytes. Every reading of these can be freed.
    std::set<std::uint64_t> empty_results;
};

class Request {
  public:
    Request(Run& current, LibraryState& shared, std::string_view called,
            std::span<const Value> given)
        : run(current), state(shared), name(called), arguments(given) {}

    Run& run;
    LibraryState& state;
    std::string_view name;
    std::span<const Value> arguments;

    Value operator[](std::size_t index) const { return arguments[index]; }
    /// These bits of the value decide what the function does.
    Word bits(Value value, Word mask);
    Word word(std::size_t index) { return bits(arguments[index], all_bits); }
    std::int32_t integer(std::size_t index) {
        return static_cast<std::int32_t>(bits(arguments[index], int_bits));
    }
    char character(std::size_t index) {
        return static_cast<char>(bits(arguments[index], byte_bits));
    }

    Stream& stream(std::size_t index) { return state.streams.by_address(arguments[index]); }
    /// What the variable `stdin` or `stdout` holds now.
    Stream& standard_stream(std::uint32_t descriptor) {
        return state.streams.by_address(run.memory.variable(run.code.stream_variable(descriptor)));
    }

    /// The byte at the address, which must be known.
    char byte(Value address);
    /// The bytes up to the terminator, or `most` of them.
    std::string string(Value address, Word most = all_bits);
    std::string bytes(Value address, Word count);
    void write(Value address, std::string_view text);
    void write_string(Value address, std::string text);
    void copy(Value to, Value from, Word size);
    void fill(Value address, Word size, Value byte);
    /// A block that `free` takes. Uses up one of the numbers that Region::index counts.
    Value allocate(Word size, Value contents = Value::unknown(Cause::Unwritten));

    std::uint32_t dispute(const LibraryChoice& choice) { return run.judge.dispute(choice, name); }
    /// glibc's result, where another library may give any other within the bounds.
    Value one_of(std::int64_t ours, std::optional<Bounds> bounds, const LibraryChoice& choice);
    /// 0 is exact. Any other number stands for all that are not 0.
    Value truth(std::int64_t ours);
    /// The rest of the run depends on the choice.
    void depends_on(const LibraryChoice& choice);

    void require_apart(Value first, Word first_size, Value second, Word second_size);
    /// The message follows the function's name.
    [[noreturn]] void undefined(const std::string& complaint, std::vector<Note> notes = {}) const;
    [[noreturn]] void unsupported(const std::string& complaint) const;
};

bool overlap(Value first, Word first_size, Value second, Word second_size);

inline constexpr Value no_result = Value::unknown(Cause::NoResult);
inline constexpr Value end_of_file = Value::number(-1);
inline constexpr auto variadic = LibraryFunction::Arity::Variadic;

inline constexpr Bounds negative_int{{.zero = false, .positive = false}};
inline constexpr Bounds positive_int{{.negative = false, .zero = false}};
inline constexpr Bounds non_negative_int{{.negative = false}};
inline constexpr Bounds non_zero_int{{.zero = false}};

/// The model, for a function that touches nothing when its count is 0. C still wants valid pointers
/// at these positions, and gcc drops a later test for NULL.
template <Value (*model)(Request&), std::size_t... positions>
Value forbidding_null(Request& request) {
    const Value result = model(request);
    if ((request[positions].is_null() || ...)) request.depends_on(unspecified::null_pointer);
    return result;
}

// One table for each source file.
std::span<const LibraryFunction> printing_functions();
std::span<const LibraryFunction> scanning_functions();
std::span<const LibraryFunction> file_functions();
std::span<const LibraryFunction> string_functions();
std::span<const LibraryFunction> sorting_functions();
std::span<const LibraryFunction> utility_functions();

}  // namespace pmc::oracle
