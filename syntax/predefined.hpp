// The names that a program may use without declaring them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace pmc::syntax {

struct Constant {
    std::string_view name;
    std::int64_t value = 0;
    /// Whether the specification's author predefines it too. pmc never writes the others.
    bool portable = true;
};

std::span<const Constant> predefined_constants();

/// The C type that a library function returns, which says how it is widened to a word.
enum class ResultType : std::uint8_t { Int, Unsigned, Word, Void };

/// For the functions whose result type pmc knows. Only these can be named outside a call.
std::optional<ResultType> library_result(std::string_view name);

/// Whether the C library has a function of this name. A call of one that `library_result` does not
/// know returns `int`, as in C.
bool is_library_function(std::string_view name);

/// Such as `stdout`, `errno` or `optind`.
bool is_library_variable(std::string_view name);

}  // namespace pmc::syntax
