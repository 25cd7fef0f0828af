// The meaning of operators and casts. The specification leaves them undefined, so they follow
// CompCert's Clight. Each function throws Stuck where the operation has no result.
#pragma once

#include <optional>
#include <string>

#include "languages/clight/oracle/value.hpp"
#include "languages/clight/syntax/tree.hpp"

namespace pmc::languages::clight {

/// Throws Stuck with the outcome Undefined. The oracle adds the source location later.
[[noreturn]] void undefined(std::string reason);

/// Throws Stuck if the value is undef or dangling. `use` completes the message "undef is ...".
void require_defined(Value value, std::string_view use);

bool is_true(Value value);
/// Truncates a word to an integer type, and extends it to 32 bits again by the type's sign.
std::uint32_t narrowed(std::uint32_t word, const Type& type);
Value cast(Value value, const Type& from, const Type& to);
Value apply(Unary::Sign sign, Value operand);
/// The caller must check pointers against the bounds of their blocks.
Value apply(const Binary& binary, Value left, Value right);

/// The bytes by which `binary` moves its pointer.
std::int64_t displacement(const Binary& binary, Value left, Value right);

/// Folds a constant expression. Returns nothing if it is not a constant number, or if its value is
/// undefined.
std::optional<Value> fold(const Expr& expr);

}  // namespace pmc::languages::clight
