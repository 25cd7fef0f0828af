// One call of a library function: its arguments, read as C reads them.
#pragma once

#include <array>
#include <cstdlib>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "oracle/library/library.hpp"
#include "oracle/library/streams.hpp"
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

    void require_apart(Value first, Word first_size, Value second, Word second_size);
    /// The message follows the function's name.
    [[noreturn]] void undefined(const std::string& complaint, std::vector<Note> notes = {}) const;
    [[noreturn]] void unsupported(const std::string& complaint) const;
};

inline constexpr Value no_result = Value::unknown(Cause::NoResult);
inline constexpr Value end_of_file = Value::number(-1);
inline constexpr auto variadic = LibraryFunction::Arity::Variadic;

// One table for each source file.
std::span<const LibraryFunction> printing_functions();
std::span<const LibraryFunction> scanning_functions();
std::span<const LibraryFunction> file_functions();
std::span<const LibraryFunction> string_functions();
std::span<const LibraryFunction> utility_functions();

}  // namespace pmc::oracle
