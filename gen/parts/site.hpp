// A place in a ±C program for which replacements are being written. parts.cpp walks the program,
// and expressions.cpp and statements.cpp write the replacements.
#pragma once

#include <string>
#include <string_view>

#include "core/parts.hpp"
#include "oracle/oracle.hpp"
#include "support/text/edits.hpp"
#include "syntax/dialect.hpp"
#include "syntax/tree.hpp"

namespace pmc::gen::parts {

using Kind = Replacement::Kind;

struct Site {
    const syntax::Program& program;
    syntax::Dialect dialect;
    const oracle::Profile& profile;
    /// A variable's name and a function's name that the program does not use.
    std::string new_variable;
    std::string new_function;
    /// Both are null in the initialiser of a global.
    const syntax::Function* function = nullptr;
    const syntax::Stmt* statement = nullptr;

    [[nodiscard]] std::string_view text(Span span) const { return program.source->text(span); }
    /// Adds a replacement to the part.
    Replacement& offer(Part& part, Kind kind, std::string_view label, Edit edit) const;
    /// The change that declares a local at the start of the function.
    [[nodiscard]] Change declare_local(std::string_view name) const;
    /// The change that runs a statement as early in the function as the dialect allows.
    [[nodiscard]] Change run_first(std::string_view code) const;
};

inline Change at_top(std::string definition) { return {{}, std::move(definition) + "\n"}; }

/// The value of a literal, which may have a minus sign.
std::optional<std::int64_t> literal_value(const syntax::Expr& expression);

/// An expression that is used for its value.
void offer_for_value(const Site& site, const syntax::Expr& expression, Part& part);
/// An expression that is assigned, incremented, or has its address taken.
void offer_for_place(const Site& site, const syntax::Expr& expression, Part& part);
void offer_for_statement(const Site& site, const syntax::Stmt& statement, Part& part);
void offer_for_declaration(const Site& site, const syntax::Declaration& declaration, Part& part);
/// Offers plain names for the function and its parameters, and a final `return` if it has none.
void offer_for_function(const Site& site, Part& part);

}  // namespace pmc::gen::parts
