// The generator's grammar, as three weighted tables of productions: for numbers, for addresses and
// for statements. To add a construct, write one function and give it a row in a table.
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
    /// The smallest dialect that has the construct.
    syntax::Dialect dialect;
    /// Prefixes of the names of the semantic rules that the construct fires, separated by spaces.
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
