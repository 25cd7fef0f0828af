// Translates IMP to ±C text. Each construct has its own virtual function, so that a fault can
// override it.
#pragma once

#include "languages/imp/imp.hpp"
#include "languages/imp_while/translator.hpp"

namespace pmc::languages::imp {

class Translator : public imp_while::StoreTranslator {
  public:
    using StoreTranslator::StoreTranslator;

    [[nodiscard]] std::string program(const Sequence& commands) const {
        return whole("", block(commands));
    }

  protected:
    [[nodiscard]] virtual std::string arithmetic(const Arithmetic& operation) const;
    [[nodiscard]] virtual std::string at_most(const AtMost& comparison) const;
    [[nodiscard]] virtual std::string branch(const If& choice) const;
    [[nodiscard]] virtual std::string loop(const While& repetition) const;

    [[nodiscard]] std::string value(const Aexp& expression) const;
    [[nodiscard]] std::string test(const Bexp& condition) const;
    [[nodiscard]] std::string block(const Sequence& commands) const;
};

template <typename Kind = Translator>
std::string translate(const imp_while::StoreProgram& program) {
    return Kind(program).program(commands_of(program));
}

std::span<const imp_while::TranslationFault> faults();

}  // namespace pmc::languages::imp
