#include "languages/while/translator.hpp"

#include <fmt/format.h>

#include "support/match.hpp"

namespace pmc::languages::while_procedures {

std::string Translator::error() { return fmt::format("exit({});\n", imp_while::error_status); }

const Procedure* Translator::declaration_of(std::string_view name) const {
    const Procedure* last = nullptr;
    for (const Procedure& procedure : tree.procedures) {
        if (procedure.name == name) last = &procedure;
    }
    return last;
}

std::string Translator::require_bound(std::size_t slot) const {
    return fmt::format("if ({} == 0) {}", is_bound(slot), error());
}

std::string Translator::checks(const Expr& expression) const {
    if (const auto* sum = expression.as<Sum>()) return checks(*sum->left) + checks(*sum->right);
    const auto* variable = expression.as<Variable>();
    return variable != nullptr && variable->slot != parameter ? require_bound(variable->slot) : "";
}

std::string Translator::value(const Expr& expression) const {
    return match(
        expression.node, [&](const Constant& constant) { return literal(constant.value); },
        [&](const Variable& variable) {
            return variable.slot == parameter ? "argument" : value_of(variable.slot);
        },
        [&](const Sum& sum) {
            return fmt::format("({} + {})", value(*sum.left), value(*sum.right));
        });
}

std::string Translator::assignment(const Assign& assign) const {
    return assign.slot == parameter ? error() : stored(assign.slot, value(assign.value));
}

std::string Translator::call(const Call& invocation) const {
    if (declaration_of(invocation.name) == nullptr) return error();
    return fmt::format("p_{}({});\n", invocation.name, value(invocation.argument));
}

// A bound variable stays bound, so the variables of a loop's condition are checked only once.
std::string Translator::block(const Sequence& statements) const {
    std::string text = "{\n";
    for (const Stmt& statement : statements) {
        text += match(
            statement.node, [](const Skip&) { return std::string(); },
            [&](const Abort&) { return abort(); },
            [&](const Assign& assign) { return checks(assign.value) + assignment(assign); },
            [&](const Call& invocation) { return checks(invocation.argument) + call(invocation); },
            [&](const If& branch) {
                return fmt::format("{}if ({}) {} else {}", checks(branch.condition),
                                   test(branch.condition), block(branch.then),
                                   block(branch.otherwise));
            },
            [&](const While& loop) {
                return fmt::format("{}while ({}) {}", checks(loop.condition), test(loop.condition),
                                   block(loop.body));
            });
    }
    return text + "}\n";
}

std::string Translator::program() {
    std::string functions;
    for (const Procedure& procedure : tree.procedures) {
        if (declaration_of(procedure.name) != &procedure) continue;
        parameter = procedure.parameter;
        functions += fmt::format("int p_{}(int argument) {{\n{}{}return 0;\n}}\n", procedure.name,
                                 prologue(procedure), block(procedure.body));
    }
    parameter.reset();
    return whole(functions, block(tree.main));
}

}  // namespace pmc::languages::while_procedures
