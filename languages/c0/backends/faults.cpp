// A fault in code generation is a subclass of Compiler that overrides one step. A fault in the
// front end waives one static rule. To add a fault, give it a row in the table at the end.

#include "languages/c0/backends/faults.hpp"

#include <bit>

namespace pmc::languages::c0 {
namespace {

struct RightOperandFirst final : Compiler {
    using Compiler::Compiler;
    void operands(const Binary& binary) override {
        expression(*binary.right);
        push();
        expression(*binary.left);
        pop("%rcx");
    }
};

struct LastArgumentFirst final : Compiler {
    using Compiler::Compiler;
    void arguments(const Call& call) override {
        for (std::size_t left = call.arguments.size(); left > 0; --left) argument(call, left - 1);
    }
};

struct UncheckedShift final : Compiler {
    using Compiler::Compiler;
    void check_shift_count() override {}
};

struct WideDivision final : Compiler {
    using Compiler::Compiler;
    void operation(Op op) override {
        if (op != Op::Divide) return Compiler::operation(op);
        emit("cltq; movslq %ecx, %rcx; cqto; idivq %rcx");
    }
};

struct UnsignedLess final : Compiler {
    using Compiler::Compiler;
    void operation(Op op) override {
        if (op != Op::Less) return Compiler::operation(op);
        emit("cmpl %ecx, %eax; setb %al; movzbl %al, %eax");
    }
};

struct LogicalShift final : Compiler {
    using Compiler::Compiler;
    void operation(Op op) override {
        if (op != Op::Right) return Compiler::operation(op);
        check_shift_count();
        emit("shrl %cl, %eax");
    }
};

struct ModuloByMask final : Compiler {
    using Compiler::Compiler;
    void binary(const Binary& binary) override {
        const Value* const divisor = binary.right->as<Value>();
        if (binary.op != Op::Modulo || divisor == nullptr || divisor->bits <= 0 ||
            !std::has_single_bit(static_cast<std::uint32_t>(divisor->bits)))
            return Compiler::binary(binary);
        expression(*binary.left);
        emit("andl ${}, %eax", divisor->bits - 1);
    }
};

struct TimesZeroFolded final : Compiler {
    using Compiler::Compiler;
    void binary(const Binary& binary) override {
        const Value* const factor = binary.right->as<Value>();
        if (binary.op != Op::Times || factor == nullptr || factor->bits != 0)
            return Compiler::binary(binary);
        expression(*binary.right);
    }
};

struct NoShortCircuit final : Compiler {
    using Compiler::Compiler;
    void short_circuit(const Binary& binary) override {
        operands(binary);
        operation(binary.op == Op::And ? Op::BitAnd : Op::BitOr);
    }
};

struct NotInverts final : Compiler {
    using Compiler::Compiler;
    void unary(Unary::Sign sign) override {
        Compiler::unary(sign == Unary::Sign::Not ? Unary::Sign::Invert : sign);
    }
};

struct BothArmsRun final : Compiler {
    using Compiler::Compiler;
    void conditional(const Conditional& choice) override {
        expression(*choice.otherwise);
        Compiler::conditional(choice);
    }
};

struct BodyBeforeTest final : Compiler {
    using Compiler::Compiler;
    void loop(const While& repetition) override {
        statement(*repetition.body);
        Compiler::loop(repetition);
    }
};

struct AssertIgnored final : Compiler {
    using Compiler::Compiler;
    void assertion(const Assert& claim) override { expression(claim.condition); }
};

struct DiscardDropped final : Compiler {
    using Compiler::Compiler;
    void discard(const Discard& discarded) override {
        if (discarded.value.is<Call>()) Compiler::discard(discarded);
    }
};

struct StackedReversed final : Compiler {
    using Compiler::Compiler;
    [[nodiscard]] std::size_t offset_of_stacked(std::size_t index,
                                                std::size_t count) const override {
        return Compiler::offset_of_stacked(count - 1 - index, count);
    }
};

}  // namespace

std::span<const Fault> faults() {
    static const std::vector<Fault> table{
        {{"right-operand-first", "the right operand is evaluated first",
          "operands ran from right to left"},
         Tier::L3,
         compile_with<RightOperandFirst>},
        {{"last-argument-first", "the last argument is evaluated first",
          "arguments ran from right to left"},
         Tier::L3,
         compile_with<LastArgumentFirst>},
        {{"unchecked-shift", "a shift's count is not checked",
          "a shift used the low five bits of its count"},
         Tier::L2,
         compile_with<UncheckedShift>},
        {{"wide-division", "division is done in 64 bits",
          "the most negative number could be divided by -1"},
         Tier::L1,
         compile_with<WideDivision>},
        {{"unsigned-less", "< compares without sign", "< took negative numbers for large ones"},
         Tier::L2,
         compile_with<UnsignedLess>},
        {{"logical-shift", ">> shifts zeros in", ">> lost the sign"},
         Tier::L2,
         compile_with<LogicalShift>},
        {{"modulo-by-mask", "% by a power of two becomes a mask",
          "% by a power of two was never negative"},
         Tier::L1,
         compile_with<ModuloByMask>},
        {{"times-zero-folded", "e * 0 becomes 0, with the effects of e lost",
          "the e of e * 0 never ran"},
         Tier::L1,
         compile_with<TimesZeroFolded>},
        {{"no-short-circuit", "&& and || evaluate both operands",
          "&& and || always ran their right operand"},
         Tier::L2,
         compile_with<NoShortCircuit>},
        {{"not-inverts", "! flips every bit", "! was ~"}, Tier::L2, compile_with<NotInverts>},
        {{"both-arms-run", "?: evaluates its last arm in any case",
          "the last arm of ?: always ran"},
         Tier::L2,
         compile_with<BothArmsRun>},
        {{"loop-tests-late", "a loop's body runs before its first test",
          "a loop's body ran before its first test"},
         Tier::L2,
         compile_with<BodyBeforeTest>},
        {{"assert-ignored", "a failed assert does nothing", "assert never failed"},
         Tier::L3,
         compile_with<AssertIgnored>},
        {{"discard-dropped", "an expression statement that is no call is dropped",
          "an unused expression never ran"},
         Tier::L2,
         compile_with<DiscardDropped>},
        {{"stacked-reversed", "arguments after the sixth are read in reverse",
          "the arguments on the stack were reversed"},
         Tier::L3,
         compile_with<StackedReversed>},
        {.info = {"no-initialisation-check", "a variable may be read before it is assigned",
                  "initialisation was not checked"},
         .waived = StaticRule::Initialised},
        {.info = {"no-return-check", "a function may end with no return",
                  "returns were not checked"},
         .waived = StaticRule::Returns},
        {.info = {"no-shadowing-check", "a variable may be declared again",
                  "a variable could hide another"},
         .waived = StaticRule::Shadowing},
        {.info = {"no-condition-check", "a condition may be an int",
                  "any type would do as a condition"},
         .level = Tier::L2,
         .waived = StaticRule::Condition},
    };
    return table;
}

}  // namespace pmc::languages::c0
