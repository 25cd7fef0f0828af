// Translates one function to flat C, with one statement for each operation, in the order that the
// rules give, and with `goto` for all control flow. As a result, nothing depends on C's order of
// evaluation, no compiler's limit on nesting is reached, and C may not assume that a loop ends.
#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "backends/c/unit.hpp"

namespace pmc::backends::c {

std::string signature(const syntax::Function& source);

/// Returns a C call of one of the program's functions, which compiles with any number of arguments.
std::string direct_call(const syntax::Function& callee, std::vector<std::string> arguments);

class FunctionWriter {
  public:
    FunctionWriter(Unit& unit, const syntax::Function& source) : unit_(unit), source_(source) {}

    std::string write() &&;

  private:
    using Label = std::size_t;
    /// The number of a temporary. An expression may overwrite its own temporary and all higher
    /// ones.
    using Temporary = std::size_t;

    /// The targets of `break`, `continue` and `return` in the statement being translated.
    struct Exits {
        Label on_break = 0, on_continue = 0, on_return = 0;
    };
    struct Local {
        std::string name;
        bool address_taken = false;
    };

    // statements.cpp
    void find_locals();
    [[nodiscard]] std::string declarations() const;
    void receive_parameters();
    void statement(const syntax::Stmt& source);
    void statement_with(const Exits& exits, const syntax::Stmt& source);
    void if_else(const syntax::If& source);
    void loop(const syntax::Expr* test_before, const syntax::Stmt& body, const syntax::Expr* step,
              const syntax::Expr* test_after);
    void switch_on(const syntax::Switch& source);
    void try_statement(const syntax::Try& source);
    void handler(const syntax::Handler& source, Label completed);

    // expressions.cpp
    /// Writes the statements that compute the expression. Returns a constant or the temporary.
    std::string value(const syntax::Expr& source, Temporary into);
    void value_into(const syntax::Expr& source, Temporary into);
    /// Returns a C lvalue for the target. It stays valid until the temporary is overwritten.
    std::string place(const syntax::Expr& target, Temporary into);
    [[nodiscard]] std::string variable(const syntax::Name& name) const;
    std::string read(const syntax::Name& name, Temporary into);
    std::string unary(const syntax::Unary& source, Temporary into);
    std::string binary(const syntax::Binary& source, Temporary into);
    std::string logical(const syntax::Binary& source, Temporary into);
    std::string conditional(const syntax::Conditional& source, Temporary into);
    std::string assign(const syntax::Assign& source, Temporary into);
    std::string call(const syntax::Call& source, Temporary into);
    std::string builtin(const syntax::Call& source, Span span, Temporary into);
    void jump_unless(const syntax::Expr& condition, Label target, Temporary into = 0);
    /// Assigns the expression to the temporary, and returns the temporary's name.
    std::string set(Temporary target, const std::string& expression);

    template <typename... Values>
    void line(fmt::format_string<Values...> format, Values&&... values) {
        body_ += "    ";
        body_ += fmt::format(format, std::forward<Values>(values)...);
        body_ += '\n';
    }
    Label new_label() { return label_count_++; }
    void bind(Label label) { body_ += "L" + std::to_string(label) + ":;\n"; }
    void jump(Label label) { line("goto L{};", label); }

    Unit& unit_;
    const syntax::Function& source_;
    std::vector<Local> locals_;
    std::string body_;
    Exits exits_;
    Label label_count_ = 0;
    std::size_t temporary_count_ = 0;
    /// Each nesting depth of `try` has its own C variables, which stay in use through the handlers
    /// and `finally`.
    std::size_t try_depth_ = 0;
    std::size_t deepest_try_ = 0;
};

}  // namespace pmc::backends::c
