// Clight's type checker. The parser builds every expression through it. Each member function checks
// the types of the operands, writes out as casts the implicit conversions that can change a result,
// and returns the typed node.
#pragma once

#include "languages/clight/syntax/tree.hpp"
#include "languages/common/syntax/outline.hpp"

namespace pmc::languages::clight {

/// Each member function rejects the program if the types do not fit.
class Typing {
  public:
    Typing(Unit& unit, const Reader& reader) : unit_(unit), reader_(reader) {}

    const Expr* make(decltype(Expr::node) node, const Type* type, Span span);
    const Expr* number(std::uint32_t bits, Span span);
    const Expr* variable(Symbol& symbol, Span span);

    const Expr* deref(const Expr* pointer, Span span);
    const Expr* address(const Expr* place, Span span);
    const Expr* member(const Expr* record, const Token& name, Span span);
    const Expr* unary(Unary::Sign sign, const Expr* operand, Span span);
    const Expr* binary(Op op, const Expr* left, const Expr* right, Span span);
    const Expr* logical(Op op, const Expr* left, const Expr* right, Span span);
    const Expr* conditional(const Expr* condition, const Expr* then, const Expr* otherwise,
                            Span span);
    const Expr* cast(const Expr* operand, const Type* type, Span span);
    /// Builds `operand ? 1 : 0`.
    const Expr* truth(const Expr* operand);

    /// Requires a number or a pointer. An array or a function decays to a pointer.
    const Expr* scalar(const Expr* operand);
    const Expr* integer(const Expr* operand);
    /// Converts the operand as an assignment does. An operand that already has the type is returned
    /// unchanged.
    const Expr* as_if_assigned(const Expr* operand, const Type* type);
    const Expr* assignable(const Expr* place);

  private:
    const Expr* converted(const Expr* operand, const Type* type);
    /// The type to which both sides of a comparison or a conditional are converted.
    [[nodiscard]] const Type* common_type(const Expr* left, const Expr* right, Span span) const;
    const Expr* pointer_arithmetic(Op op, const Expr* left, const Expr* right, Span span);
    [[noreturn]] void fail_on_operands(Op op, const Expr* left, const Expr* right, Span span) const;

    Unit& unit_;
    const Reader& reader_;
};

/// Whether the expression is constant, which means that it reads no memory.
bool is_constant(const Expr& expr);
bool is_null_constant(const Expr* expr);

}  // namespace pmc::languages::clight
