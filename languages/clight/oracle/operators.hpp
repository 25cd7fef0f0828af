// The operators and casts, which the text leaves to CompCert's Clight. Each throws Stuck where it
// has no result.
#pragma once

#include <optional>
#include <string>

#include "languages/clight/oracle/value.hpp"
#include "languages/clight/syntax/tree.hpp"

namespace pmc::languages::clight {

/// The machine adds the place and the rule.
[[noreturn]] void undefined(std::string reason);

/// `use` completes "undef is ...".
void require_defined(Value value, std::string_view use);

bool is_true(Value value);
/// What is left of a word in an integer type.
std::uint32_t narrowed(std::uint32_t word, const Type& type);
Value cast(Value value, const Type& from, const Type& to);
Value apply(Unary::Sign sign, Value operand);
/// Pointers are not checked against their blocks.
Value apply(const Binary& binary, Value left, Value right);

/// The bytes by which `binary` moves its pointer.
std::int64_t displacement(const Binary& binary, Value left, Value right);
/// Whether an operation on integers treats them as unsigned.
bool is_unsigned(const Binary& binary);

/// The value of a constant number, if it is one and has one.
std::optional<Value> fold(const Expr& expr);

}  // namespace pmc::languages::clight
