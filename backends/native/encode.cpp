// Encodes Code as an image, with asmjit. Each Instruction becomes one machine instruction. The data
// lies just before the code, as image_format.hpp describes, and is addressed relative to a label at
// the start of the code.
#include <asmjit/x86.h>

#include <cstring>
#include <utility>

#include "backends/native/generator.hpp"
#include "backends/native/image.hpp"
#include "backends/native/image_format.hpp"

namespace pmc::backends::native {
namespace {

namespace x86 = asmjit::x86;

x86::CondCode condition_code(Condition condition) {
    switch (condition) {
    case Condition::Equal: return x86::CondCode::kEqual;
    case Condition::NotEqual: return x86::CondCode::kNotEqual;
    case Condition::Less: return x86::CondCode::kSignedLT;
    case Condition::LessEqual: return x86::CondCode::kSignedLE;
    case Condition::Below: return x86::CondCode::kUnsignedLT;
    case Condition::BelowEqual: return x86::CondCode::kUnsignedLE;
    }
    return {};
}

asmjit::InstId instruction_id(const Instruction& instruction) {
    using Inst = x86::Inst::Id;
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
    case Op::SetIf: return x86::Inst::setccFromCond(condition_code(instruction.condition));
    case Op::JumpIf: return x86::Inst::jccFromCond(condition_code(instruction.condition));
    case Op::Jump: return Inst::kIdJmp;
    case Op::Call: return Inst::kIdCall;
    case Op::Leave: return Inst::kIdLeave;
    case Op::Return: return Inst::kIdRet;
    }
    return Inst::kIdNone;
}

ImageHeader header_of(const Code& code) {
    ImageHeader header{.function_count = static_cast<std::uint32_t>(code.functions.size()),
                       .import_count = static_cast<std::uint32_t>(code.imports.size()),
                       .global_count = static_cast<std::uint32_t>(code.globals.size()),
                       .text_bytes = static_cast<std::uint32_t>(code.text.size())};
    for (const Code::Global& global : code.globals) {
        if (global.initial.kind == Operand::Kind::Text) ++header.text_pointer_count;
    }
    for (const std::string_view name : code.imports) {
        header.import_name_bytes += static_cast<std::uint32_t>(name.size() + 1);
    }
    return header;
}

class Encoder {
  public:
    explicit Encoder(const Code& code) : code_(code), header_(header_of(code)), layout_(header_) {}

    std::variant<Image, BuildFailed> run() && {
        asmjit::Error error = start();
        for (const Instruction& next : code_.instructions) {
            if (error != asmjit::kErrorOk) break;
            error = instruction(next);
        }
        if (error == asmjit::kErrorOk && holder_.hasUnresolvedLinks()) {
            error = asmjit::kErrorInvalidLabel;
        }
        if (error == asmjit::kErrorOk) return image();
        return BuildFailed{std::string("cannot encode the program: ") +
                           asmjit::DebugUtils::errorAsString(error) + "\n"};
    }

  private:
    asmjit::Error start() {
        ASMJIT_PROPAGATE(holder_.init(asmjit::Environment(asmjit::Arch::kX64)));
        ASMJIT_PROPAGATE(holder_.attach(&assembler_));
        // asmjit numbers labels from 0 in order, as the generator does.
        for (std::uint32_t index = 0; index < code_.label_count; ++index) assembler_.newLabel();
        origin_ = assembler_.newLabel();
        return assembler_.bind(origin_);
    }

    asmjit::Error instruction(const Instruction& source) {
        const Operand& target = source.target;
        if (source.op == Op::Bind) return assembler_.bind(label(target));

        // asmjit would silently truncate some immediates that need more than 32 bits.
        const bool takes_any = source.op == Op::Move && target.kind == Operand::Kind::Register;
        if (source.source.kind == Operand::Kind::Immediate && !takes_any &&
            !fits_32_bits(source.source.value)) {
            return asmjit::kErrorInvalidImmediate;
        }
        const asmjit::Operand first = target.kind == Operand::Kind::Label
                                          ? label(target)
                                          : operand(target, source.target_width());
        const asmjit::Operand second = operand(source.source, source.source_width());
        const asmjit::InstId id = instruction_id(source);
        // asmjit needs the implicit operands of a division spelled out.
        if (source.op == Op::Divide) {
            return assembler_._emit(id, operand(Register::Rdx, source.width),
                                    operand(Register::Rax, source.width), first, none_.data());
        }
        return assembler_._emit(id, first, second, none_[0], none_.data());
    }

    static asmjit::Label label(const Operand& source) {
        return asmjit::Label(static_cast<std::uint32_t>(source.value));
    }

    [[nodiscard]] asmjit::Operand operand(const Operand& source, Width width) const {
        const std::uint32_t size = width == Width::Bits64 ? 8 : width == Width::Bits32 ? 4 : 1;
        const auto base = static_cast<std::uint32_t>(source.base);
        const auto index = static_cast<std::size_t>(source.value);
        const auto data = [&](std::size_t offset) {
            return x86::ptr(origin_, -static_cast<std::int32_t>(layout_.size - offset), size);
        };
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
            return x86::ptr(x86::gpq(base), x86::gpq(static_cast<std::uint32_t>(source.index)), 3,
                            0, size);
        case Operand::Kind::Label: return x86::ptr(label(source));
        case Operand::Kind::Global: return data(layout_.globals + index * DataLayout::word);
        case Operand::Kind::Text: return data(layout_.text + index);
        case Operand::Kind::Import: return data(layout_.imports + index * DataLayout::word);
        case Operand::Kind::Handlers: return data(layout_.handlers);
        }
        return {};
    }

    [[nodiscard]] std::uint32_t offset_of(Label name) const {
        return static_cast<std::uint32_t>(holder_.labelOffset(label(name)));
    }

    Image image() {
        const asmjit::CodeBuffer& machine_code = holder_.textSection()->buffer();
        header_.code_bytes = static_cast<std::uint32_t>(machine_code.size());
        header_.entry = offset_of(Label::Entry);
        header_.uncaught = offset_of(Label::Uncaught);

        std::string bytes(sizeof header_ + layout_.size + machine_code.size(), '\0');
        std::memcpy(bytes.data(), &header_, sizeof header_);
        write_data(bytes.data() + sizeof header_);
        std::memcpy(bytes.data() + sizeof header_ + layout_.size, machine_code.data(),
                    machine_code.size());
        return {std::move(bytes)};
    }

    void write_data(char* data) const {
        const auto append = [](char*& cursor, auto value) {
            std::memcpy(cursor, &value, sizeof value);
            cursor += sizeof value;
        };
        char* functions = data + layout_.functions;
        for (std::size_t index = 0; index < code_.functions.size(); ++index) {
            append(functions, offset_of(function_label(index)));
        }
        char* globals = data + layout_.globals;
        char* text_pointers = data + layout_.text_pointers;
        for (std::uint32_t index = 0; index < header_.global_count; ++index) {
            const Operand& initial = code_.globals[index].initial;
            append(globals, initial.value);
            if (initial.kind == Operand::Kind::Text) append(text_pointers, index);
        }
        char* names = data + layout_.import_names;
        for (const std::string_view name : code_.imports)
            names += name.copy(names, name.size()) + 1;
        code_.text.copy(data + layout_.text, code_.text.size());
    }

    const Code& code_;
    ImageHeader header_;
    DataLayout layout_;
    asmjit::CodeHolder holder_;
    x86::Assembler assembler_;
    /// The start of the code.
    asmjit::Label origin_;
    /// The operands that an instruction does not have.
    std::array<asmjit::Operand_, 3> none_{};
};

}  // namespace

std::variant<Image, BuildFailed> encode(const syntax::Program& program, const Fault* fault) {
    // Reuse the instruction vector. Freeing it would make malloc return its pages to the system
    // after every program, which costs more than the encoding.
    constexpr std::size_t most_instructions_kept = 1 << 16;
    thread_local std::vector<Instruction> storage;

    Code code = generate(program, fault, Output::Image, std::exchange(storage, {}));
    auto encoded = Encoder(code).run();
    if (code.instructions.capacity() <= most_instructions_kept)
        storage = std::move(code.instructions);
    return encoded;
}

}  // namespace pmc::backends::native
