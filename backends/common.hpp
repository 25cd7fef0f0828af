// Helpers that the native and C backends share. Arithmetic does not belong here, because the two
// backends must be able to disagree.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "syntax/tree.hpp"

namespace pmc::backends {

inline constexpr std::string_view assertion_failure = "AssertionFailure";
inline constexpr int uncaught_status = 111;

/// "file:line", the value of a failed `assert`.
std::string assertion_site(const syntax::Program& program, Span span);

/// Throws a Rejection that points at the span, if the program has a source.
[[noreturn]] void reject(const syntax::Program& program, Span span, const std::string& reason);

/// The index of `main` among the functions. Throws a Rejection if there is none.
std::uint32_t main_index(const syntax::Program& program);

/// A string literal that both C and the GNU assembler read as these bytes.
std::string literal(std::string_view bytes);

}  // namespace pmc::backends
