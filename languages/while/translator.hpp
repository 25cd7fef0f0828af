// While to ±C. Nothing catches `Err`, so it is a call of exit, and a statement can check all that
// it reads before it starts. Each construct has a function of its own, for a fault to replace.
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
    /// Null if there is none.
    [[nodiscard]] virtual const Procedure* declaration_of(std::string_view name) const;
    /// What runs before a procedure's body.
    [[nodiscard]] virtual std::string prologue(const Procedure& /*procedure*/) const { return {}; }
    [[nodiscard]] virtual std::string require_bound(std::size_t slot) const;
    [[nodiscard]] virtual std::string test(const Expr& condition) const { return value(condition); }
    [[nodiscard]] virtual std::string assignment(const Assign& assign) const;
    [[nodiscard]] virtual std::string call(const Call& invocation) const;
    [[nodiscard]] virtual std::string abort() const { return error(); }

    [[nodiscard]] static std::string error();
    [[nodiscard]] std::string value(const Expr& expression) const;

    const Tree& tree;
    /// Of the procedure that is being translated, where it is called `argument`.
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
