// Faults in where values are kept: temporaries, scopes, stores and static data.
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
        const auto* name = source.target->as<Name>();
        if (!source.op || name == nullptr || name->binding.kind != Binding::Kind::Global) return;
        const std::uint32_t next = name->binding.index + 1;
        if (next < code_.globals.size()) move({Operand::Kind::Global, next}, Rax);
    }
};

struct PointerStore32 : Generator {
    void assign(const Assign& source) override {
        if (source.op || !source.target->is<Unary>()) return Generator::assign(source);
        expression(*source.value);
        emit(Op::Move, place_keeping_rax(*source.target), Rax, Width::Bits32);
    }
};

struct GlobalInitialiser32 : Generator {
    Operand initial_value(const Expr& initialiser) override {
        const Operand initial = Generator::initial_value(initialiser);
        if (initial.kind != Operand::Kind::Immediate) return initial;
        return immediate(static_cast<std::uint32_t>(initial.value));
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
    };
}

}  // namespace pmc::backends::native
