// Translates expressions to three-address code in C. Each function writes the statements that
// compute its expression, and returns a constant or a temporary, which no later side effect can
// change. `into` is the first temporary that the function may overwrite.
#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "backends/c/function.hpp"
#include "backends/common.hpp"
#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/print.hpp"

namespace pmc::backends::c {

using namespace syntax;

namespace {

std::string temporary_name(std::size_t number) { return "t" + std::to_string(number); }

std::string operation(BinaryOp op, const std::string& left, const std::string& right) {
    switch (op) {
    case BinaryOp::Divide: return fmt::format("divide({}, {})", left, right);
    case BinaryOp::Remainder: return fmt::format("modulo({}, {})", left, right);
    case BinaryOp::ShiftLeft: return fmt::format("{} << ({} & 63)", left, right);
    case BinaryOp::ShiftRight: return fmt::format("shift_right({}, {})", left, right);
    case BinaryOp::Index: return fmt::format("AT({} + 8 * {})", left, right);
    case BinaryOp::Less:
    case BinaryOp::LessEqual:
    case BinaryOp::Greater:
    case BinaryOp::GreaterEqual:
        return fmt::format("(sword){} {} (sword){}", left, spelling(op), right);
    default: return fmt::format("{} {} {}", left, spelling(op), right);
    }
}

/// Formats the arguments for a callee of the C type `function`, which needs at least one argument.
std::string argument_list(const std::vector<std::string>& arguments) {
    return arguments.empty() ? "(0UL)" : "(" + join(arguments, ", ") + ")";
}

}  // namespace

// A wrong number of arguments is undefined only if the call runs, so it must still compile.
std::string direct_call(const Function& callee, std::vector<std::string> arguments) {
    if (callee.arity == Function::Arity::Variadic) {
        return fmt::format("(argument_count = {}, f_{}{})", arguments.size(), callee.name,
                           argument_list(arguments));
    }
    arguments.resize(callee.parameters.size(), "0UL");
    return fmt::format("f_{}({})", callee.name, join(arguments, ", "));
}

std::string FunctionWriter::set(Temporary target, const std::string& expression) {
    temporary_count_ = std::max(temporary_count_, target + 1);
    std::string name = temporary_name(target);
    if (expression != name) line("{} = {};", name, expression);
    return name;
}

std::string FunctionWriter::value(const Expr& source, Temporary into) {
    return match(
        source.node(),
        [](const Number& node) { return word_literal(static_cast<std::uint64_t>(node.value)); },
        [&](const String& node) { return unit_.string(node.bytes); },
        [&](const Name& node) { return read(node, into); },
        [&](const Unary& node) { return unary(node, into); },
        [&](const Binary& node) { return binary(node, into); },
        [&](const Assign& node) { return assign(node, into); },
        [&](const Conditional& node) { return conditional(node, into); },
        [&](const Call& node) {
            const bool is_builtin = node.callee.binding.kind == Binding::Kind::Builtin;
            return is_builtin ? builtin(node, source.span, into) : call(node, into);
        });
}

void FunctionWriter::value_into(const Expr& source, Temporary into) {
    set(into, value(source, into));
}

void FunctionWriter::jump_unless(const Expr& condition, Label target, Temporary into) {
    line("if (!{}) goto L{};", value(condition, into), target);
}

std::string FunctionWriter::variable(const Name& name) const {
    const std::uint32_t index = name.binding.index;
    switch (name.binding.kind) {
    case Binding::Kind::Local:
        return locals_[index].name + (locals_[index].address_taken ? "[0]" : "");
    case Binding::Kind::Global: return fmt::format("g_{}[0]", name.text);
    case Binding::Kind::Stream: return fmt::format("stream{}", index);
    default: throw std::logic_error("the tree is not checked: " + name.text + " is no variable");
    }
}

std::string FunctionWriter::read(const Name& name, Temporary into) {
    switch (name.binding.kind) {
    case Binding::Kind::Constant:
        return word_literal(
            static_cast<std::uint64_t>(predefined_constants()[name.binding.index].value));
    case Binding::Kind::Function: return set(into, "(word)f_" + name.text);
    case Binding::Kind::Library: return set(into, unit_.library_value(name.text));
    default: return set(into, variable(name));
    }
}

std::string FunctionWriter::place(const Expr& target, Temporary into) {
    if (const auto* name = target.as<Name>()) return variable(*name);
    if (const auto* index = target.as<Binary>()) {
        const std::string position = value(index->right, into);
        const std::string array = value(index->left, into + 1);
        return "AT(" + set(into, fmt::format("{} + 8 * {}", array, position)) + ")";
    }
    return "AT(" + value(std::get<Unary>(target.node()).operand, into) + ")";
}

std::string FunctionWriter::unary(const Unary& source, Temporary into) {
    const Expr& operand = source.operand;
    const auto increment = [&](std::string_view before, std::string_view after) {
        return set(into, fmt::format("{}{}{}", before, place(operand, into + 1), after));
    };
    switch (source.op) {
    case UnaryOp::Plus: return value(operand, into);
    case UnaryOp::Minus: return set(into, "-" + value(operand, into));
    case UnaryOp::Complement: return set(into, "~" + value(operand, into));
    case UnaryOp::Not: return set(into, "!" + value(operand, into));
    case UnaryOp::Dereference: return set(into, "AT(" + value(operand, into) + ")");
    case UnaryOp::PreIncrement: return increment("++", "");
    case UnaryOp::PreDecrement: return increment("--", "");
    case UnaryOp::PostIncrement: return increment("", "++");
    case UnaryOp::PostDecrement: return increment("", "--");
    case UnaryOp::AddressOf: break;
    }

    // Use plain arithmetic where possible, because `&a[i]` is defined even where there is no
    // object.
    if (const auto* index = operand.as<Binary>()) {
        const std::string position = value(index->right, into);
        return set(into, fmt::format("{} + 8 * {}", value(index->left, into + 1), position));
    }
    if (const auto* dereference = operand.as<Unary>()) return value(dereference->operand, into);
    const auto& name = std::get<Name>(operand.node());
    if (name.binding.kind == Binding::Kind::Function ||
        name.binding.kind == Binding::Kind::Library) {
        return read(name, into);
    }
    return set(into, "address_of(&" + variable(name) + ")");
}

std::string FunctionWriter::binary(const Binary& source, Temporary into) {
    if (source.op == BinaryOp::LogicalAnd || source.op == BinaryOp::LogicalOr) {
        return logical(source, into);
    }
    if (source.op == BinaryOp::Comma) {
        value(source.left, into);
        return value(source.right, into);
    }
    // `a > b` means `b < a`, so here the left operand runs first.
    if (source.op == BinaryOp::Greater || source.op == BinaryOp::GreaterEqual) {
        const std::string left = value(source.left, into);
        return set(into, operation(source.op, left, value(source.right, into + 1)));
    }
    const std::string right = value(source.right, into);
    return set(into, operation(source.op, value(source.left, into + 1), right));
}

// `a && b` is `a ? b : 0`, and `a || b` is `a ? 1 : b`.
std::string FunctionWriter::logical(const Binary& source, Temporary into) {
    const Label end = new_label();
    std::string result = set(into, value(source.left, into) + " != 0");
    line("if ({}{}) goto L{};", source.op == BinaryOp::LogicalAnd ? "!" : "", result, end);
    value_into(source.right, into);
    bind(end);
    return result;
}

std::string FunctionWriter::conditional(const Conditional& source, Temporary into) {
    const Label otherwise = new_label();
    const Label end = new_label();
    jump_unless(source.condition, otherwise, into);
    value_into(source.if_true, into);
    jump(end);
    bind(otherwise);
    value_into(source.if_false, into);
    bind(end);
    return temporary_name(into);
}

// The value runs first, then the target's address; `op=` reads the old value last.
std::string FunctionWriter::assign(const Assign& source, Temporary into) {
    std::string result = value(source.value, into);
    const std::string target = place(source.target, into + 1);
    if (source.op) result = set(into, operation(*source.op, target, result));
    line("{} = {};", target, result);
    return result;
}

std::string FunctionWriter::call(const Call& source, Temporary into) {
    const Name& callee = source.callee;
    std::vector<std::string> arguments(source.arguments.size());
    Temporary next = into;
    for (std::size_t index = arguments.size(); index-- > 0;) {
        arguments[index] = value(source.arguments[index], next++);
    }
    if (callee.binding.kind == Binding::Kind::Function) {
        return set(into, direct_call(*unit_.functions()[callee.binding.index], arguments));
    }
    if (callee.binding.kind == Binding::Kind::Library) {
        return set(into, widened(callee.text,
                                 unit_.library_function(callee.text) + argument_list(arguments)));
    }
    // Hide the address from the optimiser, which could exploit the mismatch between the pointer's C
    // type and the function's.
    const std::string address = set(next, "address_of((void*)" + read(callee, next) + ")");
    if (unit_.has_variadics()) line("argument_count = {};", arguments.size());
    return set(into,
               fmt::format("widen({0}, ((function){0}){1})", address, argument_list(arguments)));
}

std::string FunctionWriter::builtin(const Call& source, Span span, Temporary into) {
    const Expr& argument = source.arguments.at(0);
    switch (static_cast<Builtin>(source.callee.binding.index)) {
    case Builtin::Assert: {
        const std::string holds = value(argument, into);
        const std::string name = unit_.exception(assertion_failure);
        line("if (!{}) throw_exception({}, {});", holds, name,
             unit_.string(assertion_site(unit_.program(), span)));
        break;
    }
    case Builtin::VaStart:
        line("{} = address_of(&arguments[{}]);", place(argument, into), source_.parameters.size());
        break;
    case Builtin::VaArg: {
        const std::string list = place(argument, into + 1);
        const std::string address = set(into, list);
        line("{} = {} + 8;", list, address);
        return set(into, "AT(" + address + ")");
    }
    }
    return word_literal(0);
}

}  // namespace pmc::backends::c
