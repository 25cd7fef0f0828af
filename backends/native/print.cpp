// Prints Code as GNU assembly. Every symbol except `main` is local and has a dot in it, so no name
// in a program can clash with a register, the runtime or the C library.
#include <fmt/format.h>

#include <array>
#include <iterator>
#include <utility>

#include "backends/common.hpp"
#include "backends/native/code.hpp"
#include "support/enum_names.hpp"

namespace pmc::backends::native {
namespace {

/// One table for each Width.
constexpr std::array register_names{
    enum_names<Register>("rax", "rcx", "rdx", "rbx", "rsp", "rbp", "rsi", "rdi", "r8", "r9", "r10",
                         "r11", "r12", "r13", "r14", "r15"),
    enum_names<Register>("eax", "ecx", "edx", "ebx", "esp", "ebp", "esi", "edi", "r8d", "r9d",
                         "r10d", "r11d", "r12d", "r13d", "r14d", "r15d"),
    enum_names<Register>("al", "cl", "dl", "bl", "spl", "bpl", "sil", "dil", "r8b", "r9b", "r10b",
                         "r11b", "r12b", "r13b", "r14b", "r15b")};
constexpr auto width_suffixes = enum_names<Width>("q", "l", "b");
constexpr auto condition_suffixes = enum_names<Condition>("e", "ne", "l", "le", "b", "be");
constexpr auto routine_names =
    enum_names<Label>("main", "pmc.install", "pmc.throw", "pmc.uncaught", "pmc.widen");

/// Returns the mnemonic's stem and its suffix.
std::pair<std::string_view, std::string_view> mnemonic(const Instruction& instruction) {
    const std::string_view width = width_suffixes[instruction.width];
    switch (instruction.op) {
    case Op::Bind: break;
    case Op::Move: return {"mov", width};
    case Op::LoadAddress: return {"lea", width};
    case Op::SignExtend: return {"movsl", width};
    case Op::ZeroExtendByte: return {"movzb", width};
    case Op::Push: return {"push", width};
    case Op::Pop: return {"pop", width};
    case Op::Add: return {"add", width};
    case Op::Subtract: return {"sub", width};
    case Op::Multiply: return {"imul", width};
    case Op::And: return {"and", width};
    case Op::Or: return {"or", width};
    case Op::Xor: return {"xor", width};
    case Op::Negate: return {"neg", width};
    case Op::Not: return {"not", width};
    case Op::ShiftLeft: return {"shl", width};
    case Op::ShiftRight: return {"sar", width};
    case Op::ShiftRightUnsigned: return {"shr", width};
    case Op::SignIntoRdx: return {"cqto", ""};
    case Op::Divide: return {"idiv", width};
    case Op::Compare: return {"cmp", width};
    case Op::Test: return {"test", width};
    case Op::SetIf: return {"set", condition_suffixes[instruction.condition]};
    case Op::JumpIf: return {"j", condition_suffixes[instruction.condition]};
    case Op::Jump: return {"jmp", ""};
    case Op::Call: return {"call", ""};
    case Op::Leave: return {"leave", ""};
    case Op::Return: return {"ret", ""};
    }
    return {};
}

class AssemblyPrinter {
  public:
    explicit AssemblyPrinter(const Code& code) : code_(code) {}

    std::string run() && {
        write("\t.text\n\t.globl main\n");
        for (const Instruction& next : code_.instructions) instruction(next);
        data();
        write("\n\t.section .tbss,\"awT\",@nobits\n\t.balign 8\npmc.handlers:\n\t.zero 8\n");
        write("\n\t.section .note.GNU-stack,\"\",@progbits\n");
        return fmt::to_string(text_);
    }

  private:
    template <typename... Values>
    void write(fmt::format_string<Values...> format, Values&&... values) {
        fmt::format_to(fmt::appender(text_), format, std::forward<Values>(values)...);
    }

    void data() {
        write("\n\t.data\n\t.balign 8\n");
        for (std::size_t index = 0; index < code_.globals.size(); ++index) {
            const Operand& initial = code_.globals[index].initial;
            global(index);
            write(":\n\t.quad {}{}\n", initial.kind == Operand::Kind::Text ? "pmc.text+" : "",
                  initial.value);
        }
        write("\t.zero {}\n\n\t.section .rodata\npmc.text:\n", overrun_bytes);
        for (std::string_view rest = code_.text; !rest.empty();) {
            const std::size_t length = rest.find('\0');
            write("\t.string {}\t# {}\n", literal(rest.substr(0, length)),
                  code_.text.size() - rest.size());
            rest.remove_prefix(length + 1);
        }
        write("\t.zero {}\n", overrun_bytes);
    }

    void instruction(const Instruction& source) {
        const Operand& target = source.target;
        if (source.op == Op::Bind) {
            if (static_cast<Label>(target.value) < first_local_) write("\n");
            label(target);
            return write(":\n");
        }
        const auto [stem, suffix] = mnemonic(source);
        write("\t{}{}", stem, suffix);
        if (source.source.kind != Operand::Kind::None) {
            write(" ");
            operand(source.source, source.source_width());
            write(",");
        }
        if (target.kind == Operand::Kind::Label) {
            write(" ");
            label(target);
        } else if (target.kind != Operand::Kind::None) {
            write(" {}", source.op == Op::Jump || source.op == Op::Call ? "*" : "");
            operand(target, source.target_width());
        }
        write("\n");
    }

    void operand(const Operand& source, Width width) {
        const auto& quad = register_names.front();
        const auto index = static_cast<std::size_t>(source.value);
        switch (source.kind) {
        case Operand::Kind::None: return;
        case Operand::Kind::Register:
            return write("%{}", register_names[static_cast<std::size_t>(width)][source.base]);
        case Operand::Kind::Immediate: return write("${}", source.value);
        case Operand::Kind::Memory: return write("{}(%{})", source.value, quad[source.base]);
        case Operand::Kind::Element:
            return write("(%{},%{},8)", quad[source.base], quad[source.index]);
        case Operand::Kind::Label: label(source); return write("(%rip)");
        case Operand::Kind::Global: global(index); return write("(%rip)");
        case Operand::Kind::Text: return write("pmc.text+{}(%rip)", index);
        case Operand::Kind::Import: return write("{}@GOTPCREL(%rip)", code_.imports[index]);
        case Operand::Kind::Handlers: return write("%fs:pmc.handlers@tpoff");
        }
    }

    void label(const Operand& source) {
        const auto name = static_cast<Label>(source.value);
        if (name < Label::FirstFunction) return write("{}", routine_names[name]);
        if (name >= first_local_) return write(".L{}", source.value);
        const auto index =
            static_cast<std::size_t>(source.value - Operand(function_label(0)).value);
        write("fun.{}", code_.functions[index]);
    }

    void global(std::size_t index) {
        const std::string_view name = code_.globals[index].name;
        if (name.empty()) return write("pmc.word{}", index);
        write("var.{}", name);
    }

    const Code& code_;
    Label first_local_ = function_label(code_.functions.size());
    fmt::memory_buffer text_;
};

}  // namespace

std::string print(const Code& code) { return AssemblyPrinter(code).run(); }

}  // namespace pmc::backends::native
