// Helpers that construct tree nodes, for code that generates or transforms programs.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "syntax/tree.hpp"

namespace pmc::syntax::build {

template <typename T>
Expr expr(T&& node, Span span = {}) {
    return {std::forward<T>(node), span};
}

template <typename T>
Stmt stmt(T&& node, Span span = {}) {
    return {std::forward<T>(node), span};
}

/// Moves its arguments into a vector. A braced list would copy whole trees.
template <typename First, typename... Rest>
std::vector<First> list(First first, Rest... rest) {
    std::vector<First> values;
    values.reserve(1 + sizeof...(rest));
    values.push_back(std::move(first));
    (values.push_back(std::move(rest)), ...);
    return values;
}

/// Builds an expression for any 64-bit value, from literals that the course's parser can read.
Expr number(std::int64_t value);
Expr string(std::string bytes);
Expr name(std::string text);
Expr unary(UnaryOp op, Expr operand);
Expr binary(BinaryOp op, Expr left, Expr right);
Expr index(Expr array, Expr position);
Expr assign(Expr target, Expr value);
Expr conditional(Expr condition, Expr if_true, Expr if_false);
Expr call(std::string callee, std::vector<Expr> arguments = {});

Stmt evaluate(Expr expression);
Stmt declare(std::string variable, std::optional<Expr> initialiser = std::nullopt);
Stmt block(std::vector<Stmt> statements = {});
Stmt returning(Expr value);
Function function(std::string function_name, const std::vector<std::string>& parameters,
                  std::vector<Stmt> body);

}  // namespace pmc::syntax::build
