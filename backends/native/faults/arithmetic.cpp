// Faults in operators: width, signedness, and optimisations that do not hold.
#include <bit>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct Multiply32 : Generator {
    void arithmetic(BinaryOp op) override {
        Generator::arithmetic(op);
        if (op == BinaryOp::Multiply) emit(Op::SignExtend, Rax, Rax);
    }
};

struct Increment32 : Generator {
    void increment(const Operand& target, std::int64_t step) override {
        emit(Op::Add, target, immediate(step), Width::Bits32);
    }
};

struct UnsignedLessEqual : Generator {
    void compare(Condition condition) override {
        Generator::compare(condition == Condition::LessEqual ? Condition::BelowEqual : condition);
    }
};

struct DividendNotExtended : Generator {
    void arithmetic(BinaryOp op) override {
        if (op != BinaryOp::Divide && op != BinaryOp::Remainder) return Generator::arithmetic(op);
        move(Rdx, immediate(0));
        emit(Op::Divide, Rcx);
        if (op == BinaryOp::Remainder) move(Rax, Rdx);
    }
};

struct ShiftRightUnsigned : Generator {
    void arithmetic(BinaryOp op) override {
        if (op != BinaryOp::ShiftRight) return Generator::arithmetic(op);
        emit(Op::ShiftRightUnsigned, Rax, Rcx);
    }
};

struct DivideAsShift : Generator {
    void binary(const Binary& source) override {
        const auto divisor = static_cast<std::uint64_t>(literal_value(source.right).value_or(0));
        if (source.op != BinaryOp::Divide || !std::has_single_bit(divisor)) {
            return Generator::binary(source);
        }
        expression(source.left);
        move(Rcx, immediate(std::countr_zero(divisor)));
        arithmetic(BinaryOp::ShiftRight);
    }
};

struct TimesZeroDropsEffects : Generator {
    void binary(const Binary& source) override {
        const bool has_zero = literal_value(source.left) == 0 || literal_value(source.right) == 0;
        if (source.op != BinaryOp::Multiply || !has_zero) return Generator::binary(source);
        move(Rax, immediate(0));
    }
};

struct WideImmediate : Generator {
    void binary(const Binary& source) override {
        const auto value = literal_value(source.right);
        if (!value || (source.op != BinaryOp::Add && source.op != BinaryOp::Subtract)) {
            return Generator::binary(source);
        }
        expression(source.left);
        emit(source.op == BinaryOp::Add ? Op::Add : Op::Subtract, Rax, immediate(*value));
    }
};

struct LogicGivesOne : Generator {
    void logical(const Binary& source) override {
        Generator::logical(source);
        move(Rcx, immediate(0));
        compare(Condition::NotEqual);
    }
};

struct CompareBySubtraction : Generator {
    void compare(Condition condition) override {
        if (condition == Condition::Less || condition == Condition::LessEqual) {
            emit(Op::Subtract, Rax, Rcx);
            move(Rcx, immediate(0));
        }
        Generator::compare(condition);
    }
};

}  // namespace

std::vector<Fault> arithmetic_faults() {
    return {
        {"multiply-32", "Keeps only the low 32 bits of a product, sign-extended.",
         "products were computed in 32 bits", inject<Multiply32>},
        {"increment-32", "Applies ++ and -- to the low half of the word, so a carry is lost.",
         "++ and -- changed only the low 32 bits", inject<Increment32>},
        {"unsigned-less-equal", "Uses the unsigned condition for <= and >=.",
         "<= and >= compared unsigned numbers", inject<UnsignedLessEqual>},
        {"dividend-not-extended", "Clears %rdx before a division, where the sign belongs.",
         "a negative dividend were not sign-extended", inject<DividendNotExtended>},
        {"shift-right-unsigned", "Uses shr for >>, which fills with zeros.",
         ">> were a logical shift", inject<ShiftRightUnsigned>},
        {"divide-as-shift", "Turns a division by a literal power of two into a shift.",
         "division by a power of two rounded down", inject<DivideAsShift>},
        {"times-zero-drops-effects", "Folds e * 0 and 0 * e to 0 without running e.",
         "an operand multiplied by 0 were never evaluated", inject<TimesZeroDropsEffects>},
        {"wide-immediate",
         "Adds or subtracts any literal as an immediate, which only assembles up to 32 bits.",
         "a 64-bit literal were used as a 32-bit immediate", inject<WideImmediate>},
        {"logic-gives-one", "Gives && and || the value 0 or 1, as C does.",
         "&& and || gave 1 in place of their right operand", inject<LogicGivesOne>},
        {"compare-by-subtraction",
         "Orders two words by the sign of their difference, which may overflow.",
         "comparisons took the sign of a difference that overflows", inject<CompareBySubtraction>},
    };
}

}  // namespace pmc::backends::native
