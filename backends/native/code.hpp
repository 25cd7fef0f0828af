// The code generator's output: x86-64 instructions and the data that they refer to. print.cpp
// writes it as GNU assembly, and encode.cpp as machine code.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pmc::backends::native {

/// The order is the processor's own numbering.
enum class Register : std::uint8_t {
    // clang-format off
    Rax, Rcx, Rdx, Rbx, Rsp, Rbp, Rsi, Rdi, R8, R9, R10, R11, R12, R13, R14, R15
    // clang-format on
};

/// The runtime's routines have the first labels, and the program's functions have the next ones.
enum class Label : std::uint32_t { Entry, Install, Throw, Uncaught, Widen, FirstFunction };

constexpr Label function_label(std::size_t index) {
    return static_cast<Label>(static_cast<std::size_t>(Label::FirstFunction) + index);
}

struct Operand {
    enum class Kind : std::uint8_t {
        None,
        Register,   ///< `base`
        Immediate,  ///< `value`
        Memory,     ///< at `base + value`
        Element,    ///< at `base + 8 * index`
        Label,      ///< the code at label number `value`
        Global,     ///< the word of Code::globals[value]
        Text,       ///< the bytes from Code::text[value] on
        Import,     ///< the word that holds the address of Code::imports[value]
        Handlers    ///< the word that holds this thread's innermost handler record
    };
    Kind kind = Kind::None;
    Register base = Register::Rax;
    Register index = Register::Rax;
    std::int64_t value = 0;

    constexpr Operand() = default;
    constexpr Operand(Kind of_kind, std::int64_t number) : kind(of_kind), value(number) {}
    constexpr Operand(Register name) : kind(Kind::Register), base(name) {}
    constexpr Operand(Label label) : kind(Kind::Label), value(static_cast<std::int64_t>(label)) {}

    /// All but the value, as one number.
    [[nodiscard]] constexpr std::uint32_t shape() const {
        return static_cast<std::uint32_t>(kind) | static_cast<std::uint32_t>(base) << 8 |
               static_cast<std::uint32_t>(index) << 16;
    }
    constexpr void assign(std::uint32_t new_shape, std::int64_t new_value) {
        kind = static_cast<Kind>(new_shape & 0xFF);
        base = static_cast<Register>(new_shape >> 8 & 0xFF);
        index = static_cast<Register>(new_shape >> 16);
        value = new_value;
    }

    bool operator==(const Operand&) const = default;
};

constexpr Operand immediate(std::int64_t value) { return {Operand::Kind::Immediate, value}; }

constexpr Operand at(Register base, std::int64_t offset = 0) {
    Operand operand(Operand::Kind::Memory, offset);
    operand.base = base;
    return operand;
}

constexpr Operand element(Register base, Register index) {
    Operand operand(Operand::Kind::Element, 0);
    operand.base = base;
    operand.index = index;
    return operand;
}

inline constexpr Operand handler_chain(Operand::Kind::Handlers, 0);

/// Only a move into a register takes a larger immediate.
constexpr bool fits_32_bits(std::int64_t value) {
    return value == static_cast<std::int32_t>(value);
}

enum class Op : std::uint8_t {
    Bind,  ///< no instruction: its label stands here
    Move,
    LoadAddress,
    SignExtend,      ///< from 32 bits
    ZeroExtendByte,  ///< from 8 bits
    Push,
    Pop,
    Add,
    Subtract,
    Multiply,
    And,
    Or,
    Xor,
    Negate,
    Not,
    ShiftLeft,  ///< the shifts count in %cl
    ShiftRight,
    ShiftRightUnsigned,
    SignIntoRdx,
    Divide,
    Compare,
    Test,
    SetIf,
    JumpIf,
    Jump,
    Call,
    Leave,
    Return
};

enum class Condition : std::uint8_t {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Below,  ///< the last two are unsigned
    BelowEqual
};

enum class Width : std::uint8_t { Bits64, Bits32, Bits8 };

struct Instruction {
    Op op = Op::Return;
    Width width = Width::Bits64;
    /// Only SetIf and JumpIf use this.
    Condition condition = Condition::Equal;
    Operand target;
    Operand source;

    [[nodiscard]] Width target_width() const { return op == Op::SetIf ? Width::Bits8 : width; }
    [[nodiscard]] Width source_width() const {
        switch (op) {
        case Op::SignExtend: return Width::Bits32;
        case Op::ZeroExtendByte:
        case Op::ShiftLeft:
        case Op::ShiftRight:
        case Op::ShiftRightUnsigned: return Width::Bits8;
        default: return width;
        }
    }
};

/// Names point into the program's tree, which must outlive the code.
struct Code {
    struct Global {
        /// Empty for the compiler's own words, which follow the program's.
        std::string_view name;
        /// An Immediate, or the Text whose address it holds.
        Operand initial;
    };

    std::vector<Instruction> instructions;
    std::uint32_t label_count = 0;
    std::vector<std::string_view> functions;
    std::vector<Global> globals;
    /// Every string, each with its terminator.
    std::string text;
    std::vector<std::string_view> imports;
};

/// A load may start on the last byte of the globals or of the text, so this much padding follows
/// each.
inline constexpr std::size_t overrun_bytes = 8;

/// The two outputs differ only in how the code is entered, and in how an uncaught exception leaves
/// it.
enum class Output : std::uint8_t { Executable, Image };

std::string print(const Code& code);

}  // namespace pmc::backends::native
