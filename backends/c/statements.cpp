// Translates a function's frame and statements. `write` translates the body first, because the
// declarations depend on how many temporaries and nested `try` statements the body needs.
// Exceptions use setjmp and longjmp, with the runtime in unit.cpp.
#include <fmt/format.h>

#include <algorithm>

#include "backends/c/function.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/walk.hpp"

namespace pmc::backends::c {

using namespace syntax;

std::string signature(const Function& source) {
    std::vector<std::string> parameters;
    if (source.arity == Function::Arity::Variadic) {
        parameters = {"word first", "..."};
    } else {
        for (std::size_t index = 0; index < source.parameters.size(); ++index) {
            parameters.push_back(fmt::format("word p{}", index));
        }
    }
    return fmt::format("static word f_{}({})", source.name,
                       parameters.empty() ? "void" : join(parameters, ", "));
}

std::string FunctionWriter::write() && {
    find_locals();
    exits_.on_return = new_label();
    receive_parameters();
    statement(source_.body);
    line("result = 0;");
    bind(exits_.on_return);
    line("return result;");
    return signature(source_) + " {\n" + declarations() + body_ + "}\n\n";
}

void FunctionWriter::find_locals() {
    locals_.resize(source_.slot_count);
    const auto add = [&](const Name& name) {
        locals_[name.binding.index].name = fmt::format("v{}_{}", name.binding.index, name.text);
    };
    for (const Parameter& parameter : source_.parameters) add(parameter.declarator.name);
    walk(source_.body, [&](const Stmt& source) {
        if (const auto* declaration = source.as<Declaration>()) {
            for (const Declarator& declarator : declaration->declarators) add(declarator.name);
        } else if (const auto* attempt = source.as<Try>()) {
            for (const Handler& next : attempt->handlers) {
                if (next.variable && next.binds()) add(*next.variable);
            }
        }
    });
    walk(source_.body, [&](const Expr& source) {
        const auto* node = source.as<Unary>();
        if (node == nullptr || node->op != UnaryOp::AddressOf) return;
        const auto* name = node->operand.as<Name>();
        if (name != nullptr && name->binding.kind == Binding::Kind::Local) {
            locals_[name->binding.index].address_taken = true;
        }
    });
}

// Everything starts at 0, since C does not let an unwritten variable be copied. A variable whose
// address is taken has a second word, for a load that starts inside the first.
std::string FunctionWriter::declarations() const {
    // Only volatile variables keep their values through longjmp.
    const std::string_view type = deepest_try_ > 0 ? "volatile word" : "word";
    std::string text = fmt::format("    {} result = 0;\n", type);
    for (const Local& local : locals_) {
        if (local.address_taken) {
            text += fmt::format("    volatile word {}[2] = {{0, 0}};\n", local.name);
        } else if (!local.name.empty()) {
            text += fmt::format("    {} {} = 0;\n", type, local.name);
        }
    }
    for (std::size_t index = 0; index < temporary_count_; ++index) {
        text += fmt::format("    word t{};\n", index);
    }
    for (std::size_t depth = 0; depth < deepest_try_; ++depth) {
        text += fmt::format(
            "    struct handler h{0};\n    volatile word way{0}, name{0}, value{0};\n", depth);
    }
    return text;
}

void FunctionWriter::receive_parameters() {
    const bool is_variadic = source_.arity == Function::Arity::Variadic;
    if (is_variadic) {
        // A ±C variable-argument list is a pointer into this copy of the arguments.
        line("volatile word arguments[{}] = {{0}};", unit_.most_arguments() + 1);
        line("word count = argument_count;");
        line("va_list rest;");
        line("va_start(rest, first);");
        line("arguments[0] = first;");
        line("for (word i = 1; i < count; ++i) arguments[i] = va_arg(rest, word);");
        line("va_end(rest);");
    }
    for (std::size_t index = 0; index < source_.parameters.size(); ++index) {
        line("{} = {};", variable(source_.parameters[index].declarator.name),
             is_variadic ? fmt::format("arguments[{}]", index) : fmt::format("p{}", index));
    }
}

void FunctionWriter::statement(const Stmt& source) {
    match(
        source.node(),
        [&](const Evaluate& node) {
            if (node.expression) value(*node.expression, 0);
        },
        [&](const Declaration& node) {
            for (const Declarator& declarator : node.declarators) {
                if (!declarator.initialiser) continue;
                line("{} = {};", variable(declarator.name), value(*declarator.initialiser, 0));
            }
        },
        [&](const Block& node) {
            for (const Stmt& next : node.statements) statement(next);
        },
        [&](const If& node) { if_else(node); },
        [&](const While& node) { loop(&node.condition, node.body, nullptr, nullptr); },
        [&](const DoWhile& node) { loop(nullptr, node.body, nullptr, &node.condition); },
        [&](const For& node) {
            statement(node.start);
            loop(node.condition ? &*node.condition : nullptr, node.body,
                 node.step ? &*node.step : nullptr, nullptr);
        },
        [&](const Switch& node) { switch_on(node); }, [&](const Break&) { jump(exits_.on_break); },
        [&](const Continue&) { jump(exits_.on_continue); },
        [&](const Return& node) {
            line("result = {};", node.value ? value(*node.value, 0) : "0");
            jump(exits_.on_return);
        },
        [&](const Throw& node) {
            const std::string thrown = node.value ? value(*node.value, 0) : "0";
            line("throw_exception({}, {});", unit_.exception(node.exception), thrown);
        },
        [&](const Try& node) { try_statement(node); });
}

void FunctionWriter::statement_with(const Exits& exits, const Stmt& source) {
    const Exits outer = std::exchange(exits_, exits);
    statement(source);
    exits_ = outer;
}

void FunctionWriter::if_else(const If& source) {
    const Label otherwise = new_label();
    jump_unless(source.condition, otherwise);
    statement(source.then);
    if (!source.otherwise) return bind(otherwise);
    const Label end = new_label();
    jump(end);
    bind(otherwise);
    statement(*source.otherwise);
    bind(end);
}

void FunctionWriter::loop(const Expr* test_before, const Stmt& body, const Expr* step,
                          const Expr* test_after) {
    const Label top = new_label();
    const Label next = new_label();
    const Label end = new_label();
    bind(top);
    if (test_before != nullptr) jump_unless(*test_before, end);
    statement_with({end, next, exits_.on_return}, body);
    bind(next);
    if (step != nullptr) value(*step, 0);
    if (test_after != nullptr) jump_unless(*test_after, end);
    jump(top);
    bind(end);
}

void FunctionWriter::switch_on(const Switch& source) {
    const Label end = new_label();
    const Label first_arm = label_count_;
    label_count_ += source.arms.size();

    const std::string subject = value(source.subject, 0);
    Label otherwise = end;
    for (Label start = first_arm; const Arm& arm : source.arms) {
        if (arm.label) {
            line("if ({} == {}) goto L{};", subject,
                 word_literal(static_cast<std::uint64_t>(arm.label->value)), start);
        } else {
            otherwise = start;
        }
        ++start;
    }
    jump(otherwise);
    for (Label start = first_arm; const Arm& arm : source.arms) {
        bind(start++);
        for (const Stmt& next : arm.statements) {
            statement_with({end, exits_.on_continue, exits_.on_return}, next);
        }
    }
    bind(end);
}

// The C variable `way` records how execution continues after `finally`. Handlers run with the
// handler record unlinked, so a jump or throw out of a handler skips `finally`.
void FunctionWriter::try_statement(const Try& source) {
    const std::size_t depth = try_depth_++;
    deepest_try_ = std::max(deepest_try_, try_depth_);
    const Label landing = new_label();
    const Label returning = new_label();
    const Label completed = new_label();
    const Label finally = new_label();

    line("h{0}.previous = handlers; handlers = &h{0};", depth);
    line("if (setjmp(h{}.landing)) goto L{};", depth, landing);
    statement_with({exits_.on_break, exits_.on_continue, returning}, source.body);
    line("handlers = h{}.previous;", depth);
    jump(completed);

    bind(returning);
    line("handlers = h{0}.previous; way{0} = RETURNING; value{0} = result;", depth);
    jump(finally);

    bind(landing);
    for (const Handler& next : source.handlers) {
        if (next.exception != wildcard) handler(next, completed);
    }
    for (const Handler& next : source.handlers) {
        if (next.exception == wildcard) handler(next, completed);
    }
    line("way{0} = THROWING; name{0} = thrown_name; value{0} = thrown_value;", depth);
    jump(finally);

    bind(completed);
    line("way{} = COMPLETED;", depth);
    bind(finally);
    if (source.finally) statement(*source.finally);
    line("if (way{0} == THROWING) throw_exception(name{0}, value{0});", depth);
    line("if (way{0} == RETURNING) {{ result = value{0}; goto L{1}; }}", depth, exits_.on_return);
    --try_depth_;
}

void FunctionWriter::handler(const Handler& source, Label completed) {
    const Label next = new_label();
    if (source.exception != wildcard) {
        line("if (thrown_name != {}) goto L{};", unit_.exception(source.exception), next);
    }
    if (source.variable && source.binds()) line("{} = thrown_value;", variable(*source.variable));
    statement(source.body);
    jump(completed);
    bind(next);
}

}  // namespace pmc::backends::c
