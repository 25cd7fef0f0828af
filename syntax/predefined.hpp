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
    /// Whether the specification's author predefines it too. pmc generates only portable constants.
    bool portable = true;
};

std::span<const Constant> predefined_constants();

/// The C type that a library function returns, which decides how the result is widened to a word.
enum class ResultType : std::uint8_t { Int, Unsigned, Word, Void };

/// Returns a library function's result type, if pmc knows it. Only those functions can be used as
/// values.
std::optional<ResultType> library_result(std::string_view name);

/// Whether the C library has a function of this name. If `library_result` does not know the
/// function, it returns `int`, as an undeclared function does in C.
bool is_library_function(std::string_view name);

/// Whether the C library has a variable of this name, such as `stdout`, `errno` or `optind`.
bool is_library_variable(std::string_view name);

}  // namespace pmc::syntax
