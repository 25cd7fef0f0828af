// The three tables of the generator. A new construct is one function and one row.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "gen/random/sorts.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen {

class Builder;

/// `make` gives nothing where the construct cannot stand or cannot fit the wanted sort.
template <typename Make>
struct Production {
    Make* make;
    int weight;
    /// The smallest that has it.
    syntax::Dialect dialect;
    /// The beginnings of the names of the rules that it fires, with spaces between.
    std::string_view rules;
};

using MaybeExpr = std::optional<syntax::Expr>;
using MaybeStmt = std::optional<syntax::Stmt>;

using NumberProduction = Production<MaybeExpr(Builder&, Range)>;
using AddressProduction = Production<MaybeExpr(Builder&, const Sort&)>;
using StatementProduction = Production<MaybeStmt(Builder&)>;

std::span<const NumberProduction> number_productions();
std::span<const AddressProduction> address_productions();
std::span<const StatementProduction> statement_productions();

/// A `throw` or a call of `exit` that the context allows, mostly under a condition.
MaybeStmt escape_statement(Builder& builder);

}  // namespace pmc::gen
