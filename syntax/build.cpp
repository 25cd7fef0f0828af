#include "syntax/build.hpp"

#include <limits>

#include "syntax/operators.hpp"

namespace pmc::syntax::build {

Expr number(std::int64_t value) {
    if (fits_a_literal(value)) return Expr(std::in_place_type<Number>, value);
    if (value != std::numeric_limits<std::int64_t>::min() && fits_a_literal(-value)) {
        return unary(UnaryOp::Minus, expr(Number{-value}));
    }
    Expr multiple = binary(BinaryOp::Multiply, number(value >> 2), number(4));
    if ((value & 3) == 0) return multiple;
    return binary(BinaryOp::Add, std::move(multiple), number(value & 3));
}

Expr string(std::string bytes) { return expr(String{std::move(bytes)}); }
Expr name(std::string text) { return expr(Name{std::move(text)}); }
Expr unary(UnaryOp op, Expr operand) { return expr(Unary{op, std::move(operand)}); }

Expr binary(BinaryOp op, Expr left, Expr right) {
    return expr(Binary{op, std::move(left), std::move(right)});
}

Expr index(Expr array, Expr position) {
    return binary(BinaryOp::Index, std::move(array), std::move(position));
}

Expr assign(Expr target, Expr value) {
    return expr(Assign{std::nullopt, std::move(target), std::move(value)});
}

Expr conditional(Expr condition, Expr if_true, Expr if_false) {
    return expr(Conditional{std::move(condition), std::move(if_true), std::move(if_false)});
}

Expr call(std::string callee, std::vector<Expr> arguments) {
    return expr(Call{{std::move(callee)}, std::move(arguments)});
}

Stmt evaluate(Expr expression) { return stmt(Evaluate{std::move(expression)}); }

Stmt declare(std::string variable, std::optional<Expr> initialiser) {
    return stmt(Declaration{{}, list(Declarator{{std::move(variable)}, std::move(initialiser)})});
}

Stmt block(std::vector<Stmt> statements) { return stmt(Block{std::move(statements)}); }
Stmt returning(Expr value) { return stmt(Return{std::move(value)}); }

Function function(std::string function_name, const std::vector<std::string>& parameters,
                  std::vector<Stmt> body) {
    Function made{.name = std::move(function_name), .body = block(std::move(body))};
    for (const std::string& parameter : parameters) made.parameters.push_back({{}, {{parameter}}});
    return made;
}

}  // namespace pmc::syntax::build
