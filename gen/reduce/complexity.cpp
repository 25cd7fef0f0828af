// The complexity of a ±C program, which every step of shrinking must lower. It is a sum over the
// nodes of the tree. The weights decide the normal form: of two programs that show one bug,
// shrinking prefers the program with fewer functions, variables and rare constructs.

#include <array>
#include <bit>

#include "gen/reduce/reduce.hpp"
#include "gen/reduce/reducers.hpp"

namespace pmc::gen {
namespace {

using namespace syntax;

constexpr std::size_t function_size = 20;
constexpr std::size_t global_size = 9;
constexpr std::size_t parameter_size = 11;
constexpr std::size_t local_size = 6;

std::size_t penalty_of(const Number& number) {
    const auto bits = static_cast<std::uint64_t>(number.value);
    const std::uint64_t magnitude = number.value < 0 ? 0 - bits : bits;
    return static_cast<std::size_t>(2 * std::bit_width(magnitude)) +
           static_cast<std::size_t>(std::popcount(magnitude)) + (number.value < 0 ? 4U : 0U) +
           (number.spelling.empty() ? 0U : 1U);
}

std::size_t penalty_of(BinaryOp op) {
    constexpr std::array plainest_first{
        BinaryOp::Add,       BinaryOp::Subtract,  BinaryOp::Multiply, BinaryOp::Less,
        BinaryOp::Equal,     BinaryOp::LessEqual, BinaryOp::Divide,   BinaryOp::Remainder,
        BinaryOp::And,       BinaryOp::Or,        BinaryOp::Xor,      BinaryOp::ShiftLeft,
        BinaryOp::ShiftRight};
    const auto rank =
        std::find(plainest_first.begin(), plainest_first.end(), op) - plainest_first.begin();
    return 8 * static_cast<std::size_t>(rank) + (op == BinaryOp::LogicalOr ? 1U : 0U);
}

std::size_t penalty_of(Type type) {
    return type.base != Type::Base::Int || type.stars > 0 ? 1U : 0U;
}

bool is_printing(const Expr& expression) {
    const auto* call = expression.as<Call>();
    return call != nullptr && call->callee.binding.kind == Binding::Kind::Library &&
           (call->callee.text.starts_with("put") || call->callee.text.ends_with("printf"));
}

/// The extra size of a confusing operand: a string that is computed with, or the result of a
/// printing function that is used as an address.
std::size_t misuse_size(const Expr& operand, bool is_address) {
    return operand.is<String>() || (is_address && is_printing(operand)) ? 5 : 0;
}

Complexity weigh(const Expr& expression) {
    return match(
        expression.node(),
        [](const Number& number) {
            return Complexity{1, penalty_of(number)};
        },
        [](const String& string) {
            const auto odd = std::count_if(string.bytes.begin(), string.bytes.end(),
                                           [](char byte) { return byte != 'a'; });
            return Complexity{1 + string.bytes.size() / 8, 2 * string.bytes.size() +
                                                               static_cast<std::size_t>(odd) +
                                                               (string.spelling.empty() ? 0U : 1U)};
        },
        [](const Name& name) {
            return Complexity{name.binding.kind == Binding::Kind::Local ? 2U : 3U};
        },
        [](const Unary& unary) {
            const auto rank = static_cast<std::size_t>(unary.op);
            return Complexity{(is_increment(unary.op) ? 2U : 1U) +
                                  misuse_size(unary.operand, unary.op == UnaryOp::Dereference),
                              4 * rank};
        },
        [](const Binary& binary) {
            return Complexity{2 + misuse_size(binary.left, binary.op == BinaryOp::Index),
                              penalty_of(binary.op)};
        },
        [](const Assign& assign) {
            return assign.op ? Complexity{3, penalty_of(*assign.op)} : Complexity{2, 200};
        },
        [](const Conditional&) { return Complexity{3}; },
        [](const Call& call) {
            const bool plain = call.callee.text == "putchar" || call.callee.text == "puts" ||
                               call.callee.binding.kind == Binding::Kind::Function;
            // A letter reads better in a case's output than a control character.
            const Number* const shown =
                call.arguments.empty() ? nullptr : call.arguments[0].as<Number>();
            const bool garbles = call.callee.text == "putchar" && shown != nullptr &&
                                 (shown->value < 'A' || shown->value > 'Z');
            return Complexity{(plain ? 2U : 3U) + call.arguments.size(), garbles ? 30U : 0U};
        });
}

Complexity weigh(const Declaration& declaration, std::size_t each) {
    Complexity total{declaration.declarators.size() == 1 ? 0 : declaration.declarators.size() + 1,
                     penalty_of(declaration.type)};
    for (const Declarator& declarator : declaration.declarators) {
        total.size += each;
        total.penalty += declarator.parenthesised ? 1U : 0U;
    }
    return total;
}

Complexity weigh(const Stmt& statement) {
    return match(
        statement.node(), [](const Declaration& locals) { return weigh(locals, local_size); },
        [](const Block&) { return Complexity{1}; }, [](const Evaluate&) { return Complexity{2}; },
        [](const If& branch) { return Complexity{branch.otherwise ? 6U : 4U}; },
        [](const While&) { return Complexity{6}; }, [](const DoWhile&) { return Complexity{7}; },
        [](const For&) { return Complexity{9}; },
        [](const Throw& raise) { return Complexity{raise.value ? 3U : 5U}; },
        [](const Return& result) {
            // Few readers know what printf returns.
            return Complexity{!result.value ? 4U : is_printing(*result.value) ? 8U : 2U};
        },
        [](const Switch& choice) {
            Complexity total{6 + 3 * choice.arms.size()};
            for (const Arm& arm : choice.arms)
                total.penalty += arm.label ? 1 + penalty_of(*arm.label) : 0;
            return total;
        },
        [](const Try& attempt) {
            Complexity total{attempt.finally ? 7U : 4U};
            for (const Handler& handler : attempt.handlers) {
                total.size += handler.variable ? 6U : 4U;
                total.penalty += handler.exception == wildcard ? 1U : 0U;
            }
            return total;
        },
        [](const auto&) { return Complexity{2}; });
}

Complexity weigh(const Function& function) {
    Complexity total{
        function_size + parameter_size * function.parameters.size(),
        penalty_of(function.result) + (function.arity == Function::Arity::Fixed ? 0U : 1U)};
    // Falling off the end is a construct too, and a rarer one than `return 0`.
    if (!reducers::ends_in_a_jump(function)) total.size += 2;
    for (const Parameter& parameter : function.parameters) {
        total.penalty +=
            penalty_of(parameter.type) + (parameter.declarator.parenthesised ? 1U : 0U);
    }
    return total;
}

}  // namespace

Complexity complexity_of(const syntax::Program& program) {
    Complexity total{0, reducers::count_uncanonical_names(program)};
    const auto add = [&](Complexity part) {
        total.size += part.size;
        total.penalty += part.penalty;
    };
    std::uint32_t functions = 0;
    for (const Item& item : program.items) {
        const auto* function = std::get_if<Function>(&item);
        add(function != nullptr ? weigh(*function)
                                : weigh(std::get<Declaration>(item), global_size));
        if (function == nullptr) continue;
        walk(function->body, [&](const Expr& node) {
            const Name* const name = name_in(node);
            const bool forward = name != nullptr && name->binding.kind == Binding::Kind::Function &&
                                 name->binding.index > functions;
            if (forward) add({1});
        });
        ++functions;
    }
    walk(program, Overloaded{[&](const Stmt& node) { add(weigh(node)); },
                             [&](const Expr& node) { add(weigh(node)); }});
    return total;
}

}  // namespace pmc::gen
