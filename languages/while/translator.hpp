// Translates While to ±C text. Nothing catches `Err`, so it becomes a call of `exit`, and a
// statement can check all the variables that it reads before it starts. Each construct has its own
// virtual function, so that a fault can override it.
#pragma once

#include "languages/imp_while/translator.hpp"
#include "languages/while/while.hpp"

namespace pmc::languages::while_procedures {

class Translator : public imp_while::StoreTranslator {
  public:
    explicit Translator(const imp_while::StoreProgram& program)
        : StoreTranslator(program), tree(tree_of(program)) {}

    [[nodiscard]] std::string program();

  protected:
    /// Returns the declaration that a call of `name` runs, or null if there is none.
    [[nodiscard]] virtual const Procedure* declaration_of(std::string_view name) const;
    /// Returns the code that runs before a procedure's body.
    [[nodiscard]] virtual std::string prologue(const Procedure& /*procedure*/) const { return {}; }
    [[nodiscard]] virtual std::string require_bound(std::size_t slot) const;
    [[nodiscard]] virtual std::string test(const Expr& condition) const { return value(condition); }
    [[nodiscard]] virtual std::string assignment(const Assign& assign) const;
    [[nodiscard]] virtual std::string call(const Call& invocation) const;
    [[nodiscard]] virtual std::string abort() const { return error(); }

    [[nodiscard]] static std::string error();
    [[nodiscard]] std::string value(const Expr& expression) const;

    const Tree& tree;
    /// The slot of the current procedure's parameter, which the ±C code calls `argument`.
    std::optional<std::size_t> parameter;

  private:
    [[nodiscard]] std::string checks(const Expr& expression) const;
    [[nodiscard]] std::string block(const Sequence& statements) const;
};

template <typename Kind = Translator>
std::string translate(const imp_while::StoreProgram& program) {
    return Kind(program).program();
}

std::span<const imp_while::TranslationFault> faults();

}  // namespace pmc::languages::while_procedures
