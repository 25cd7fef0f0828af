// Injected faults for the translation of IMP. Each overrides one function of Translator, and has a
// row in the table below. The graded suite in suite.cpp must catch every fault.

#include <fmt/format.h>

#include "languages/imp/translator.hpp"

namespace pmc::languages::imp {
namespace {

struct AtMostIsLess final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string at_most(const AtMost& comparison) const override {
        return fmt::format("{} < {}", value(comparison.left), value(comparison.right));
    }
};

struct BothBranchesRun final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string branch(const If& choice) const override {
        return fmt::format("if ({}) {}{}", test(choice.condition), block(choice.then),
                           block(choice.otherwise));
    }
};

struct LoopTestsLate final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string loop(const While& repetition) const override {
        return block(repetition.body) + Translator::loop(repetition);
    }
};

struct LoopTurnsOnce final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string loop(const While& repetition) const override {
        return fmt::format("if ({}) {}", test(repetition.condition), block(repetition.body));
    }
};

struct ParenthesesLost final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string arithmetic(const Arithmetic& operation) const override {
        const std::string text = Translator::arithmetic(operation);
        return text.substr(1, text.size() - 2);
    }
};

struct NarrowProduct final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string arithmetic(const Arithmetic& operation) const override {
        const std::string text = Translator::arithmetic(operation);
        return operation.op == Arithmetic::Op::Times ? fmt::format("({} % 4294967296)", text)
                                                     : text;
    }
};

struct UnboundPrinted final : Translator {
    using Translator::Translator;
    [[nodiscard]] std::string report(std::size_t slot) const override { return printed(slot); }
};

}  // namespace

std::span<const imp_while::TranslationFault> faults() {
    static const std::vector<imp_while::TranslationFault> table{
        {{"at-most-is-less", "<= is compiled as <", "<= failed for equal numbers"},
         translate<AtMostIsLess>},
        {{"both-branches-run", "the first branch of an if falls into the second",
          "the else branch always ran"},
         translate<BothBranchesRun>},
        {{"loop-tests-late", "a loop's body runs before its first test",
          "a loop's body ran before its first test"},
         translate<LoopTestsLate>},
        {{"loop-turns-once", "a loop never jumps back", "a loop ran at most once"},
         translate<LoopTurnsOnce>},
        {{"parentheses-lost", "a sum inside a product loses its parentheses",
          "parentheses meant nothing"},
         translate<ParenthesesLost>},
        {{"product-32-bits", "a product keeps only its low 32 bits", "a product had 32 bits"},
         translate<NarrowProduct>},
        {{"unbound-printed", "a variable that was never assigned is printed as 0",
          "every variable of the text started as 0"},
         translate<UnboundPrinted>},
    };
    return table;
}

}  // namespace pmc::languages::imp
