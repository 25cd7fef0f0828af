// A one-pass code generator with no optimisation and no register allocation. Every expression
// leaves its value in %eax, and a left operand waits on the stack while the right one is computed.
// Each variable has four bytes in the frame. Calls follow the System V ABI.
//
// Code raises an exception by jumping to one of two stubs at the end of the file. The `arith` stub
// divides by zero, and the `abort` stub calls abort().

#include "languages/c0/backends/compiler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "support/match.hpp"

namespace pmc::languages::c0 {
namespace {

struct ArgumentRegister {
    std::string_view whole;
    std::string_view half;
};
constexpr auto argument_registers = std::to_array<ArgumentRegister>({{"%rdi", "%edi"},
                                                                     {"%rsi", "%esi"},
                                                                     {"%rdx", "%edx"},
                                                                     {"%rcx", "%ecx"},
                                                                     {"%r8", "%r8d"},
                                                                     {"%r9", "%r9d"}});

std::string stack_slot(std::size_t slot) { return fmt::format("-{}(%rbp)", 4 * (slot + 1)); }

/// For each operator: its instruction, or for a comparison its condition code.
constexpr auto mnemonics = enum_names<Op>("imull", "idivl", "idivl", "addl", "subl", "sall", "sarl",
                                          "l", "le", "g", "ge", "e", "ne", "andl", "xorl", "orl");

}  // namespace

std::string Compiler::assembly() {
    emit(".text");
    emit(".globl {}main", prefix_);
    for (const Function& each : tree_.functions) {
        if (each.body) function(each);
    }
    emit(".L{}arith: xorl %ecx, %ecx; idivl %ecx", prefix_);
    emit(".L{}abort: andq $-16, %rsp; call abort@PLT", prefix_);
    emit(R"(.section .note.GNU-stack, "", @progbits)");
    return std::move(text_);
}

void Compiler::function(const Function& defined) {
    text_ += fmt::format("{}{}:\n", prefix_, defined.name);
    emit("pushq %rbp; movq %rsp, %rbp; subq ${}, %rsp", (defined.slots + 3) / 4 * 16);
    const std::size_t count = defined.parameters.size();
    const std::size_t in_registers = argument_registers.size();
    for (std::size_t index = 0; index < count; ++index) {
        if (index < in_registers) {
            emit("movl {}, {}", argument_registers[index].half, stack_slot(index));
        } else {
            emit("movl {}(%rbp), %eax; movl %eax, {}",
                 offset_of_stacked(index - in_registers, count - in_registers), stack_slot(index));
        }
    }
    statement(*defined.body);
    emit("leave; ret");
}

std::size_t Compiler::offset_of_stacked(std::size_t index, std::size_t /*count*/) const {
    return 16 + 8 * index;
}

std::string Compiler::label() { return fmt::format(".L{}{}", prefix_, ++labels_); }

void Compiler::push() {
    emit("pushq %rax");
    ++pushed_;
}

void Compiler::pop(std::string_view into) {
    emit("popq {}", into);
    --pushed_;
}

void Compiler::jump_unless(const Expr& condition, const std::string& target) {
    expression(condition);
    emit("testl %eax, %eax; jz {}", target);
}

void Compiler::if_else(const Expr& condition, const auto& then, const auto& otherwise) {
    const std::string second = label();
    const std::string end = label();
    jump_unless(condition, second);
    then();
    emit("jmp {}\n{}:", end, second);
    otherwise();
    emit("{}:", end);
}

void Compiler::statement(const Stmt& stmt) {
    match(
        stmt.node,
        [&](const Block& block) {
            for (const Stmt& each : block.statements) statement(each);
        },
        [&](const Assign& assign) {
            expression(assign.value);
            emit("movl %eax, {}", stack_slot(assign.target.slot));
        },
        [&](const Declare& declared) {
            if (declared.initialiser) statement(**declared.initialiser);
        },
        [&](const If& branch) {
            if_else(
                branch.condition, [&] { statement(*branch.then); },
                [&] { statement(*branch.otherwise); });
        },
        [&](const While& repetition) { loop(repetition); },
        [&](const Return& exit) {
            if (exit.value) expression(*exit.value);
            emit("leave; ret");
        },
        [&](const Assert& claim) { assertion(claim); },
        [&](const Discard& discarded) { discard(discarded); });
}

void Compiler::loop(const While& repetition) {
    const std::string start = label();
    const std::string end = label();
    emit("{}:", start);
    jump_unless(repetition.condition, end);
    statement(*repetition.body);
    emit("jmp {}\n{}:", start, end);
}

void Compiler::assertion(const Assert& claim) {
    jump_unless(claim.condition, fmt::format(".L{}abort", prefix_));
}

void Compiler::discard(const Discard& discarded) { expression(discarded.value); }

void Compiler::expression(const Expr& expr) {
    match(
        expr.node, [&](Value constant) { emit("movl ${}, %eax", constant.bits); },
        [&](const Variable& variable) { emit("movl {}, %eax", stack_slot(variable.slot)); },
        [&](const Unary& applied) {
            expression(*applied.operand);
            unary(applied.sign);
        },
        [&](const Binary& applied) {
            short_circuits(applied.op) ? short_circuit(applied) : binary(applied);
        },
        [&](const Conditional& choice) { conditional(choice); },
        [&](const Call& called) { call(called); });
}

void Compiler::unary(Unary::Sign sign) {
    emit(sign == Unary::Sign::Negate   ? "negl %eax"
         : sign == Unary::Sign::Invert ? "notl %eax"
                                       : "xorl $1, %eax");
}

void Compiler::conditional(const Conditional& choice) {
    if_else(
        *choice.condition, [&] { expression(*choice.then); },
        [&] { expression(*choice.otherwise); });
}

void Compiler::short_circuit(const Binary& binary) {
    const std::string end = label();
    expression(*binary.left);
    emit("testl %eax, %eax; {} {}", binary.op == Op::And ? "jz" : "jnz", end);
    expression(*binary.right);
    emit("{}:", end);
}

void Compiler::binary(const Binary& binary) {
    operands(binary);
    operation(binary.op);
}

void Compiler::operands(const Binary& binary) {
    expression(*binary.left);
    push();
    expression(*binary.right);
    emit("movl %eax, %ecx");
    pop("%rax");
}

void Compiler::check_shift_count() { emit("cmpl $31, %ecx; ja .L{}arith", prefix_); }

void Compiler::operation(Op op) {
    if (compares(op)) {
        emit("cmpl %ecx, %eax; set{} %al; movzbl %al, %eax", mnemonics[op]);
    } else if (op == Op::Left || op == Op::Right) {
        check_shift_count();
        emit("{} %cl, %eax", mnemonics[op]);
    } else if (op == Op::Divide || op == Op::Modulo) {
        // The processor raises SIGFPE in just the cases in which the semantics raises `arith`.
        emit("cltd; {} %ecx", mnemonics[op]);
        if (op == Op::Modulo) emit("movl %edx, %eax");
    } else {
        emit("{} %ecx, %eax", mnemonics[op]);
    }
}

void Compiler::argument(const Call& call, std::size_t index) {
    expression(call.arguments[index]);
    emit("movq %rax, {}(%rsp)", 8 * index);
}

void Compiler::arguments(const Call& call) {
    for (std::size_t index = 0; index < call.arguments.size(); ++index) argument(call, index);
}

void Compiler::call(const Call& call) {
    const std::size_t count = call.arguments.size();
    const std::size_t in_registers = std::min(count, argument_registers.size());
    const std::size_t stacked = count - in_registers + (pushed_ + count - in_registers) % 2;
    if (stacked + in_registers > 0) emit("subq ${}, %rsp", 8 * (stacked + in_registers));
    pushed_ += stacked + in_registers;
    arguments(call);
    for (std::size_t index = 0; index < in_registers; ++index) pop(argument_registers[index].whole);
    if (tree_.functions[call.callee].is_external) {
        // The symbol is weak, since the runtime may lack a function whose call never runs.
        emit(".weak {0}; call {0}@PLT", call.name);
    } else {
        emit("call {}{}", prefix_, call.name);
    }
    if (stacked > 0) emit("addq ${}, %rsp", 8 * stacked);
    pushed_ -= stacked;
}

}  // namespace pmc::languages::c0
