// Injected faults for the translation of While. Each overrides one function of Translator, and has
// a row in the table below. The graded suite in suite.cpp must catch every fault.

#include <fmt/format.h>

#include "languages/while/translator.hpp"

namespace pmc::languages::while_procedures {
namespace {

struct AbortIgnored final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string abort() const override { return {}; }
};

struct FirstDeclarationWins final : Translator {
    using Translator::Translator;
    [[nodiscard]] const Procedure* declaration_of(std::string_view name) const override {
        const auto first = std::ranges::find(tree.procedures, name, &Procedure::name);
        return first == tree.procedures.end() ? nullptr : &*first;
    }
};

struct NegativeIsFalse final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string test(const Expr& condition) const override {
        return value(condition) + " > 0";
    }
};

struct ParameterAssignable final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string assignment(const Assign& assign) const override {
        if (assign.slot != parameter) return Translator::assignment(assign);
        return fmt::format("argument = {};\n", value(assign.value));
    }
};

struct ParameterLeaks final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string prologue(const Procedure& procedure) const override {
        return stored(procedure.parameter, "argument");
    }
};

struct UnboundIsZero final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string require_bound(std::size_t /*slot*/) const override { return {}; }
};

struct UnknownCallSkipped final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string call(const Call& invocation) const override {
        return declaration_of(invocation.name) == nullptr ? "" : Translator::call(invocation);
    }
};

}  // namespace

std::span<const imp_while::TranslationFault> faults() {
    static const std::vector<imp_while::TranslationFault> table{
        {{"abort-ignored", "abort does nothing", "abort were skip"}, translate<AbortIgnored>},
        {{"first-declaration-wins", "a procedure's second declaration is ignored",
          "the first declaration of a procedure counted"},
         translate<FirstDeclarationWins>},
        {{"negative-is-false", "a condition must be above 0 to hold",
          "a negative condition were false"},
         translate<NegativeIsFalse>},
        {{"parameter-assignable", "assigning to a parameter is no error",
          "a parameter could be assigned to"},
         translate<ParameterAssignable>},
        {{"parameter-leaks", "a call also stores its argument in the variable of that name",
          "a parameter were a shared variable"},
         translate<ParameterLeaks>},
        {{"unbound-is-zero", "reading an unbound variable is no error",
          "an unbound variable were 0"},
         translate<UnboundIsZero>},
        {{"unknown-call-skipped", "calling an unknown procedure is no error",
          "an unknown procedure did nothing"},
         translate<UnknownCallSkipped>},
    };
    return table;
}

}  // namespace pmc::languages::while_procedures
