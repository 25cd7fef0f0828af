// Faults in where values are kept: temporaries, scopes, stores and static data.
#include <string>
#include <unordered_map>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct SharedTemporary : Generator {
    std::optional<Operand> temporary;
    bool taken = false;

    void operands(const Expr& left, const Expr& right) override {
        if (taken || literal_value(right)) return Generator::operands(left, right);
        if (!temporary) temporary = new_global();
        const Operand saved = *temporary;
        expression(right);
        move(saved, Rax);
        taken = true;
        expression(left);
        taken = false;
        move(Rcx, saved);
    }
};

struct ShadowSharesSlot : Generator {
    std::unordered_map<std::string_view, Operand> by_name;

    void function(const Function& source) override {
        by_name.clear();
        for (const Parameter& parameter : source.parameters) variable(parameter.declarator.name);
        Generator::function(source);
    }
    Operand variable(const Name& name) override {
        const Operand own = Generator::variable(name);
        if (name.binding.kind != Binding::Kind::Local) return own;
        return by_name.try_emplace(name.text, own).first->second;
    }
};

struct StrayStore : Generator {
    void assign(const Assign& source) override {
        Generator::assign(source);
        const auto* name = source.target.as<Name>();
        if (!source.op || name == nullptr || name->binding.kind != Binding::Kind::Global) return;
        const std::uint32_t next = name->binding.index + 1;
        if (next < code_.globals.size()) move({Operand::Kind::Global, next}, Rax);
    }
};

struct PointerStore32 : Generator {
    void assign(const Assign& source) override {
        if (source.op || !source.target.is<Unary>()) return Generator::assign(source);
        expression(source.value);
        emit(Op::Move, place_keeping_rax(source.target), Rax, Width::Bits32);
    }
};

struct GlobalInitialiser32 : Generator {
    Operand initial_value(const Expr& initialiser) override {
        const Operand initial = Generator::initial_value(initialiser);
        if (initial.kind != Operand::Kind::Immediate) return initial;
        return immediate(static_cast<std::uint32_t>(initial.value));
    }
};

struct TemporariesWrap : Generator {
    static constexpr std::array pool{R8, R9, R10, R11};
    std::size_t waiting = 0;

    void operands(const Expr& left, const Expr& right) override {
        if (literal_value(right) || (waiting == 0 && has_call(left))) {
            return Generator::operands(left, right);
        }
        expression(right);
        const Register saved = pool[waiting++ % pool.size()];
        move(saved, Rax);
        expression(left);
        --waiting;
        move(Rcx, saved);
    }
};

struct FrameOffsetWraps : Generator {
    static constexpr std::size_t slots_in_reach = 16;

    Operand variable(const Name& name) override {
        if (name.binding.kind != Binding::Kind::Local) return Generator::variable(name);
        return slot(name.binding.index % slots_in_reach);
    }
};

struct PredefinedHidesLocal : Generator {
    void expression(const Expr& source) override {
        const auto* name = source.as<Name>();
        if (name != nullptr && name->binding.kind == Binding::Kind::Local) {
            for (const auto& constant : predefined_constants()) {
                if (constant.name == name->text) return move(Rax, immediate(constant.value));
            }
        }
        Generator::expression(source);
    }
};

// Imitates OCaml's String.escaped, which writes an unprintable byte as three decimal digits.
struct DecimalEscapes : Generator {
    Operand string(std::string_view bytes) override {
        constexpr std::string_view escaped_by_letter = "\n\t\r\b";
        std::string assembled(bytes);
        for (char& byte : assembled) {
            const int code = static_cast<unsigned char>(byte);
            const bool is_printable = code >= ' ' && code <= '~';
            if (is_printable || escaped_by_letter.find(byte) != std::string_view::npos) continue;
            byte = static_cast<char>(code / 100 * 64 + code / 10 % 10 * 8 + code % 10);
        }
        return Generator::string(assembled);
    }
};

}  // namespace

std::vector<Fault> storage_faults() {
    return {
        {"shared-temporary",
         "Keeps a waiting operand in one static word, which the functions that it calls use too.",
         "a waiting operand were not saved across a call", inject<SharedTemporary>},
        {"shadow-shares-slot", "Gives all of a function's variables of one name the same word.",
         "an inner variable shared its storage with the one that it shadows",
         inject<ShadowSharesSlot>},
        {"stray-store", "Also writes the result of op= on a global into the next global.",
         "op= on a global also overwrote the next global", inject<StrayStore>},
        {"pointer-store-32", "Stores only the low half of the word in *p = e.",
         "a store through * wrote only 32 bits", inject<PointerStore32>},
        {"global-initialiser-32", "Emits a global's initial value as 32 bits, padded with zeros.",
         "a global's initial value were cut to 32 bits", inject<GlobalInitialiser32>},
        {"temporaries-wrap",
         "Keeps waiting operands in four registers, and takes the first again for a fifth.",
         "a deep expression ran out of registers and reused one", inject<TemporariesWrap>},
        {"frame-offset-wraps",
         "Assumes a frame of 16 words, so a function's 17th variable shares the first one's word.",
         "a function had room for only 16 variables", inject<FrameOffsetWraps>},
        {"predefined-hides-local",
         "Looks a name up among the predefined constants before the locals when it reads it.",
         "a predefined constant won over a local of the same name", inject<PredefinedHidesLocal>},
        {"decimal-escapes",
         "Escapes a string's unprintable bytes in decimal, which the assembler reads as octal.",
         "a string's unprintable bytes were escaped in decimal and read as octal",
         inject<DecimalEscapes>},
    };
}

}  // namespace pmc::backends::native
