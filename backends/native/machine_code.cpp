// Encodes one instruction with asmjit. Its versions name many functions differently, so this file
// keeps to the few that they share, and uses none of its labels.
#include "backends/native/machine_code.hpp"

#include <asmjit/x86.h>

#include <new>

namespace pmc::backends::native {
namespace {

namespace x86 = asmjit::x86;
using Inst = x86::Inst::Id;

/// Stands for the distance to a relative operand, so that its place can be found in the bytes.
constexpr std::string_view distance_mark = "\x5A\x5B\x5C\x5D";
constexpr std::int32_t marked_distance = 0x5D5C5B5A;

struct ConditionalIds {
    asmjit::InstId set;
    asmjit::InstId jump;
};

ConditionalIds conditional_ids(Condition condition) {
    switch (condition) {
    case Condition::Equal: return {Inst::kIdSete, Inst::kIdJe};
    case Condition::NotEqual: return {Inst::kIdSetne, Inst::kIdJne};
    case Condition::Less: return {Inst::kIdSetl, Inst::kIdJl};
    case Condition::LessEqual: return {Inst::kIdSetle, Inst::kIdJle};
    case Condition::Below: return {Inst::kIdSetb, Inst::kIdJb};
    case Condition::BelowEqual: return {Inst::kIdSetbe, Inst::kIdJbe};
    }
    return {};
}

asmjit::InstId instruction_id(const Instruction& instruction) {
    switch (instruction.op) {
    case Op::Bind: break;
    case Op::Move: return Inst::kIdMov;
    case Op::LoadAddress: return Inst::kIdLea;
    case Op::SignExtend: return Inst::kIdMovsxd;
    case Op::ZeroExtendByte: return Inst::kIdMovzx;
    case Op::Push: return Inst::kIdPush;
    case Op::Pop: return Inst::kIdPop;
    case Op::Add: return Inst::kIdAdd;
    case Op::Subtract: return Inst::kIdSub;
    case Op::Multiply: return Inst::kIdImul;
    case Op::And: return Inst::kIdAnd;
    case Op::Or: return Inst::kIdOr;
    case Op::Xor: return Inst::kIdXor;
    case Op::Negate: return Inst::kIdNeg;
    case Op::Not: return Inst::kIdNot;
    case Op::ShiftLeft: return Inst::kIdShl;
    case Op::ShiftRight: return Inst::kIdSar;
    case Op::ShiftRightUnsigned: return Inst::kIdShr;
    case Op::SignIntoRdx: return Inst::kIdCqo;
    case Op::Divide: return Inst::kIdIdiv;
    case Op::Compare: return Inst::kIdCmp;
    case Op::Test: return Inst::kIdTest;
    case Op::SetIf: return conditional_ids(instruction.condition).set;
    case Op::JumpIf: return conditional_ids(instruction.condition).jump;
    case Op::Jump: return Inst::kIdJmp;
    case Op::Call: return Inst::kIdCall;
    case Op::Leave: return Inst::kIdLeave;
    case Op::Return: return Inst::kIdRet;
    }
    return Inst::kIdNone;
}

asmjit::Operand asmjit_operand(const Operand& source, Width width) {
    const std::uint32_t size = width == Width::Bits64 ? 8 : width == Width::Bits32 ? 4 : 1;
    const auto base = static_cast<std::uint32_t>(source.base);
    switch (source.kind) {
    case Operand::Kind::None: break;
    case Operand::Kind::Register:
        if (width == Width::Bits64) return x86::gpq(base);
        if (width == Width::Bits32) return x86::gpd(base);
        return x86::gpb(base);
    case Operand::Kind::Immediate: return asmjit::Imm(source.value);
    case Operand::Kind::Memory:
        return x86::ptr(x86::gpq(base), static_cast<std::int32_t>(source.value), size);
    case Operand::Kind::Element:
        return x86::ptr(x86::gpq(base), x86::gpq(static_cast<std::uint32_t>(source.index)), 3, 0,
                        size);
    case Operand::Kind::Label: return x86::ptr(x86::rip, marked_distance);
    case Operand::Kind::Global:
    case Operand::Kind::Text:
    case Operand::Kind::Import:
    case Operand::Kind::Handlers: return x86::ptr(x86::rip, marked_distance, size);
    }
    return {};
}

/// Returns what the assembler has written, and moves it back to the start of its buffer.
template <typename Assembler>
std::string_view take_written(Assembler& assembler) {
    const std::size_t size = assembler.offset();
    // Version 1.18 changed the style of the names.
    if constexpr (requires { assembler.buffer_data(); }) {
        static_cast<void>(assembler.set_offset(0));
        return {reinterpret_cast<const char*>(assembler.buffer_data()), size};
    } else {
        static_cast<void>(assembler.setOffset(0));
        return {reinterpret_cast<const char*>(assembler.bufferData()), size};
    }
}

class InstructionAssembler {
  public:
    InstructionAssembler() {
        if (holder_.init(asmjit::Environment(asmjit::Arch::kX64), 0) != asmjit::Error{} ||
            holder_.attach(&assembler_) != asmjit::Error{}) {
            throw std::bad_alloc();
        }
    }

    /// Empty if there is no such instruction. The bytes are valid until the next call.
    std::string_view assemble(const Instruction& source) {
        const Operand& target = source.target;
        // asmjit would silently truncate some immediates that need more than 32 bits.
        const bool takes_any = source.op == Op::Move && target.kind == Operand::Kind::Register;
        if (source.source.kind == Operand::Kind::Immediate && !takes_any &&
            !fits_32_bits(source.source.value)) {
            return {};
        }
        const asmjit::Operand first = target.kind == Operand::Kind::Label
                                          ? asmjit::Imm(marked_distance)
                                          : asmjit_operand(target, source.target_width());
        const asmjit::InstId id = instruction_id(source);
        // asmjit needs the implicit operands of a division spelled out.
        const asmjit::Error error =
            source.op == Op::Divide
                ? assembler_.emit(id, asmjit_operand(Register::Rdx, source.width),
                                  asmjit_operand(Register::Rax, source.width), first)
                : assembler_.emit(id, first, asmjit_operand(source.source, source.source_width()));
        return error == asmjit::Error{} ? take_written(assembler_) : std::string_view();
    }

  private:
    asmjit::CodeHolder holder_;
    x86::Assembler assembler_;
};

}  // namespace

MachineCode MachineCodeCache::encoded(const Instruction& instruction) {
    thread_local InstructionAssembler assembler;
    const std::string_view bytes = assembler.assemble(instruction);
    MachineCode code;
    if (bytes.empty()) return code;
    code.size = static_cast<std::uint8_t>(bytes.copy(code.bytes.data(), code.bytes.size()));
    if (instruction.target.kind == Operand::Kind::Label) {
        // A jump or a call ends with its distance.
        code.distance_at = static_cast<std::uint8_t>(bytes.size() - distance_mark.size());
    } else if (is_relative(instruction.target) || is_relative(instruction.source)) {
        code.distance_at = static_cast<std::uint8_t>(bytes.find(distance_mark));
    }
    return code;
}

}  // namespace pmc::backends::native
