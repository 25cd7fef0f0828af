// Compiles statements other than `try`. No value stays on the stack from one statement to the next,
// so `break`, `continue` and `return` are plain jumps to the labels in `exits_`.
#include <utility>

#include "backends/native/generator.hpp"
#include "support/match.hpp"

namespace pmc::backends::native {

using namespace syntax;

void Generator::statement(const Stmt& source) {
    match(
        source.node(),
        [&](const Evaluate& node) {
            if (node.expression) expression(*node.expression);
        },
        [&](const Declaration& node) {
            for (const Declarator& declarator : node.declarators) declare(declarator);
        },
        [&](const Block& node) { statements(node.statements); },
        [&](const If& node) { if_else(node); },
        [&](const While& node) { loop({.condition = &node.condition, .body = &node.body}); },
        [&](const DoWhile& node) {
            loop({.condition = &node.condition, .body = &node.body, .tests_first = false});
        },
        [&](const For& node) {
            statement(node.start);
            loop({.condition = node.condition ? &*node.condition : nullptr,
                  .body = &node.body,
                  .step = node.step ? &*node.step : nullptr});
        },
        [&](const Switch& node) { switch_on(node); }, [&](const Break&) { jump(exits_.on_break); },
        [&](const Continue&) { jump(exits_.on_continue); },
        [&](const Return& node) {
            value_or_zero(node.value);
            jump(exits_.on_return);
        },
        [&](const Throw& node) {
            value_or_zero(node.value);
            raise(node.exception);
        },
        [&](const Try& node) { try_statement(node); });
}

void Generator::statements(std::span<const Stmt> sources) {
    for (const Stmt& source : sources) statement(source);
}

void Generator::statement_with(const Exits& exits, const Stmt& source) {
    const Exits outer = std::exchange(exits_, exits);
    statement(source);
    exits_ = outer;
}

void Generator::value_or_zero(const std::optional<Expr>& source) {
    if (source) {
        expression(*source);
    } else {
        move(Rax, immediate(0));
    }
}

void Generator::declare(const Declarator& source) {
    if (!source.initialiser) return;
    expression(*source.initialiser);
    store(variable(source.name));
}

void Generator::if_else(const If& source) {
    const Label otherwise = new_label();
    branch(source.condition, Condition::Equal, otherwise);
    statement(source.then);
    if (!source.otherwise) return bind(otherwise);
    const Label end = new_label();
    jump(end);
    bind(otherwise);
    statement(*source.otherwise);
    bind(end);
}

void Generator::loop(const Loop& source) {
    const LoopLabels labels{new_label(), new_label(), new_label(), new_label()};
    if (source.tests_first) jump(labels.test);
    bind(labels.body);
    loop_body(source, labels);
    bind(labels.step);
    if (source.step != nullptr) expression(*source.step);
    bind(labels.test);
    if (source.condition != nullptr) {
        branch(*source.condition, Condition::NotEqual, labels.body);
    } else {
        jump(labels.body);
    }
    bind(labels.end);
}

void Generator::loop_body(const Loop& source, const LoopLabels& labels) {
    statement_with({labels.end, labels.step, exits_.on_return}, *source.body);
}

void Generator::switch_on(const Switch& source) {
    const Label end = new_label();
    Label otherwise = end;
    std::vector<Label> starts;
    starts.reserve(source.arms.size());

    expression(source.subject);
    for (const Arm& arm : source.arms) {
        starts.push_back(new_label());
        if (arm.label) {
            jump_if_case(arm.label->value, starts.back());
        } else {
            otherwise = starts.back();
        }
    }
    jump(otherwise);
    for (std::size_t index = 0; index < starts.size(); ++index) {
        switch_arm(source.arms[index], starts[index], end);
    }
    bind(end);
}

void Generator::jump_if_case(std::int64_t value, Label arm) {
    move(Rcx, immediate(value));
    emit(Op::Compare, Rax, Rcx);
    jump_if(Condition::Equal, arm);
}

void Generator::switch_arm(const Arm& source, Label start, Label end) {
    bind(start);
    const Label outer = std::exchange(exits_.on_break, end);
    statements(source.statements);
    exits_.on_break = outer;
}

}  // namespace pmc::backends::native
