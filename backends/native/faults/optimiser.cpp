// Faults in folding, constant propagation and peephole rules.
#include <unordered_map>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct Fold63Bits : Generator {
    static bool is_foldable(const Expr& source) {
        if (const auto* node = source.as<Binary>()) return is_foldable(*node);
        const auto* node = source.as<Unary>();
        if (node == nullptr) return source.is<Number>();
        return (node->op == UnaryOp::Minus || node->op == UnaryOp::Complement) &&
               is_foldable(node->operand);
    }
    static bool is_foldable(const Binary& source) {
        return source.op <= BinaryOp::Xor && is_foldable(source.right) && is_foldable(source.left);
    }

    void binary(const Binary& source) override {
        Generator::binary(source);
        if (!is_foldable(source)) return;
        move(Rcx, immediate(1));
        arithmetic(BinaryOp::ShiftLeft);
        arithmetic(BinaryOp::ShiftRight);
    }
};

struct NegationLosesEquality : Generator {
    void unary(const Unary& source) override {
        const auto* test = source.operand.as<Binary>();
        if (source.op != UnaryOp::Not || test == nullptr ||
            (test->op != BinaryOp::Less && test->op != BinaryOp::Greater)) {
            return Generator::unary(source);
        }
        if (test->op == BinaryOp::Less) {
            operands(test->left, test->right);
        } else {
            operands(test->right, test->left);
        }
        compare(Condition::LessEqual);
        emit(Op::Xor, Rax, immediate(1));
    }
};

struct ReloadDroppedAtLabel : Generator {
    [[nodiscard]] bool just_stored(const Operand& target) const {
        auto last = code_.instructions.rbegin();
        while (last->op == Op::Bind) ++last;
        return last->op == Op::Move && last->target == target && last->source == Operand(Rax);
    }

    // Clear %rax, so that a dropped load cannot expose a value that the caller left there.
    void receive_parameters(const Function& source) override {
        Generator::receive_parameters(source);
        move(Rax, immediate(0));
    }
    void expression(const Expr& source) override {
        const auto* name = source.as<Name>();
        if (name != nullptr && is_variable(*name) && just_stored(variable(*name))) return;
        Generator::expression(source);
    }
};

struct ConstantIgnoresAlias : Generator {
    /// The value of each local that is assumed constant, by slot.
    std::unordered_map<std::uint32_t, std::int64_t> constants;

    static const Name* local_in(const Expr& source) {
        const auto* name = source.as<Name>();
        return name != nullptr && name->binding.kind == Binding::Kind::Local ? name : nullptr;
    }
    static const Name* local_changed_by(const Expr& source) {
        if (const auto* node = source.as<Assign>()) return local_in(node->target);
        const auto* node = source.as<Unary>();
        return node != nullptr && node->op >= UnaryOp::PreIncrement ? local_in(node->operand)
                                                                    : nullptr;
    }

    void function(const Function& source) override {
        constants.clear();
        walk(source.body, [&](const Stmt& next) {
            const auto* declaration = next.as<Declaration>();
            if (declaration == nullptr) return;
            for (const Declarator& local : declaration->declarators) {
                if (!local.initialiser) continue;
                if (const auto value = literal_value(*local.initialiser))
                    constants[local.name.binding.index] = *value;
            }
        });
        walk(source.body, [&](const Expr& next) {
            if (const Name* name = local_changed_by(next)) constants.erase(name->binding.index);
        });
        Generator::function(source);
    }
    void expression(const Expr& source) override {
        const Name* name = local_in(source);
        const auto known = name != nullptr ? constants.find(name->binding.index) : constants.end();
        if (known == constants.end()) return Generator::expression(source);
        move(Rax, immediate(known->second));
    }
};

}  // namespace

std::vector<Fault> optimiser_faults() {
    return {
        {"fold-63-bits",
         "Folds arithmetic on literals inside functions in 63 bits, the width of OCaml's int.",
         "constant expressions were folded in 63 bits", inject<Fold63Bits>},
        {"negation-loses-equality", "Turns !(a < b) into a > b, and !(a > b) into a < b.",
         "the opposite of < were >, and not >=", inject<NegationLosesEquality>},
        {"reload-dropped-at-label",
         "Drops the load of a variable just after a store to it, even with a label between them.",
         "a value just stored were still in its register where two paths join",
         inject<ReloadDroppedAtLabel>},
        {"constant-ignores-alias",
         "Replaces a local that is never assigned by its literal initialiser, even if its address "
         "is taken.",
         "a store through a pointer could not change an initialised local",
         inject<ConstantIgnoresAlias>},
    };
}

}  // namespace pmc::backends::native
