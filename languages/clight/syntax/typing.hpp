// Makes typed expressions, with C's implicit conversions written out as casts.
#pragma once

#include "languages/clight/syntax/tree.hpp"
#include "languages/common/syntax/outline.hpp"

namespace pmc::languages::clight {

/// Each method rejects the program if the types do not fit.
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
    /// 1 or 0.
    const Expr* truth(const Expr* operand);

    /// An array or a function becomes a pointer.
    const Expr* scalar(const Expr* operand);
    const Expr* integer(const Expr* operand);
    /// Unchanged, if it has the type already.
    const Expr* as_if_assigned(const Expr* operand, const Type* type);
    const Expr* assignable(const Expr* place);

  private:
    const Expr* converted(const Expr* operand, const Type* type);
    /// That both sides of a comparison or a conditional are converted to.
    [[nodiscard]] const Type* common_type(const Expr* left, const Expr* right, Span span) const;
    const Expr* pointer_arithmetic(Op op, const Expr* left, const Expr* right, Span span);
    [[noreturn]] void fail_on_operands(Op op, const Expr* left, const Expr* right, Span span) const;

    Unit& unit_;
    const Reader& reader_;
};

/// It reads no memory.
bool is_constant(const Expr& expr);
bool is_null_constant(const Expr* expr);

}  // namespace pmc::languages::clight
