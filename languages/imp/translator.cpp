#include "languages/imp/translator.hpp"

#include <fmt/format.h>

#include "support/match.hpp"

namespace pmc::languages::imp {

std::string Translator::arithmetic(const Arithmetic& operation) const {
    return fmt::format("({} {} {})", value(*operation.left),
                       operation.op == Arithmetic::Op::Plus ? '+' : '*', value(*operation.right));
}

std::string Translator::value(const Aexp& expression) const {
    return match(
        expression.node, [&](const Number& number) { return literal(number.value); },
        [&](const Variable& variable) { return value_of(variable.slot); },
        [&](const Arithmetic& operation) { return arithmetic(operation); });
}

std::string Translator::at_most(const AtMost& comparison) const {
    return fmt::format("{} <= {}", value(comparison.left), value(comparison.right));
}

std::string Translator::test(const Bexp& condition) const {
    return match(
        condition.node,
        [](const Boolean& constant) { return std::string(constant.value ? "1" : "0"); },
        [&](const AtMost& comparison) { return at_most(comparison); });
}

std::string Translator::branch(const If& choice) const {
    return fmt::format("if ({}) {} else {}", test(choice.condition), block(choice.then),
                       block(choice.otherwise));
}

std::string Translator::loop(const While& repetition) const {
    return fmt::format("while ({}) {}", test(repetition.condition), block(repetition.body));
}

std::string Translator::block(const Sequence& commands) const {
    std::string text = "{\n";
    for (const Com& command : commands) {
        text += match(
            command.node, [](const Skip&) { return std::string(); },
            [&](const Assign& assignment) {
                return stored(assignment.slot, value(assignment.value));
            },
            [&](const If& choice) { return branch(choice); },
            [&](const While& repetition) { return loop(repetition); });
    }
    return text + "}\n";
}

}  // namespace pmc::languages::imp
