// Faults in the order of evaluation, and in how often an operand runs.
#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct ArgumentsLeftToRight : Generator {
    void arguments(std::span<const Expr> sources) override {
        grow_stack(std::ssize(sources));
        for (std::int64_t index = 0; const Expr& source : sources) {
            expression(source);
            move(at(Rsp, index++ * word), Rax);
        }
        pop_arguments(sources.size());
    }
};

struct LeftFirst : Generator {
    void operands_left_first(const Expr& left, const Expr& right) {
        Generator::operands(right, left);
        move(R11, Rax);
        move(Rax, Rcx);
        move(Rcx, R11);
    }
};

struct OperandsLeftToRight : LeftFirst {
    void binary(const Binary& source) override {
        if (source.op > BinaryOp::Xor) return Generator::binary(source);
        operands_left_first(source.left, source.right);
        arithmetic(source.op);
    }
};

struct GreaterRightFirst : LeftFirst {
    void binary(const Binary& source) override {
        if (source.op != BinaryOp::Greater && source.op != BinaryOp::GreaterEqual) {
            return Generator::binary(source);
        }
        operands_left_first(source.right, source.left);
        compare(source.op == BinaryOp::Greater ? Condition::Less : Condition::LessEqual);
    }
};

struct ArrayBeforeIndex : LeftFirst {
    void binary(const Binary& source) override {
        if (source.op != BinaryOp::Index) return Generator::binary(source);
        operands_left_first(source.left, source.right);
        arithmetic(source.op);
    }
};

struct VariableReadLate : Generator {
    void operands(const Expr& left, const Expr& right) override {
        const auto* name = right.as<Name>();
        if (name == nullptr || !is_variable(*name)) return Generator::operands(left, right);
        expression(left);
        move(Rcx, variable(*name));
    }
};

struct TargetBeforeValue : Generator {
    void assign(const Assign& source) override {
        if (source.op) return Generator::assign(source);
        emit(Op::LoadAddress, Rax, place(source.target));
        push(Rax);
        expression(source.value);
        pop(Rsi);
        store(at(Rsi));
    }
};

struct CompoundReadsEarly : Generator {
    void assign(const Assign& source) override {
        if (!source.op || !source.target.is<Name>()) return Generator::assign(source);
        expression(source.target);
        push(Rax);
        expression(source.value);
        move(Rcx, Rax);
        pop(Rax);
        arithmetic(*source.op);
        store(place(source.target));
    }
};

struct CompoundTargetTwice : Generator {
    bool in_target = false;

    void assign(const Assign& source) override {
        // A nested `op=` inside a target is compiled correctly, since doubling it too would take
        // exponential space.
        if (!source.op || in_target) return Generator::assign(source);
        expression(source.value);
        in_target = true;
        const Operand old_value = place_keeping_rax(source.target);
        move(Rcx, Rax);
        move(Rax, old_value);
        arithmetic(*source.op);
        store(place_keeping_rax(source.target));
        in_target = false;
    }
};

struct SwitchSubjectRepeated : Generator {
    /// Null until the first case has been tested.
    const Expr* again = nullptr;
    const Expr* subject = nullptr;

    void statement(const Stmt& source) override {
        if (const auto* choice = source.as<Switch>()) {
            subject = &choice->subject;
            again = nullptr;
        }
        Generator::statement(source);
    }
    void jump_if_case(std::int64_t value, Label arm) override {
        if (again != nullptr) expression(*again);
        again = subject;
        Generator::jump_if_case(value, arm);
    }
};

struct PostfixGivesNew : Generator {
    void unary(const Unary& source) override {
        Generator::unary(source);
        if (source.operand.is<Name>()) return;
        if (source.op == UnaryOp::PostIncrement) increment(Rax, 1);
        if (source.op == UnaryOp::PostDecrement) increment(Rax, -1);
    }
};

}  // namespace

std::vector<Fault> order_faults() {
    return {
        {"args-left-to-right", "Evaluates a call's arguments from the first to the last.",
         "arguments were evaluated left to right", inject<ArgumentsLeftToRight>},
        {"operands-left-to-right",
         "Evaluates the left operand of an arithmetic or bitwise operator first.",
         "arithmetic operands were evaluated left to right", inject<OperandsLeftToRight>},
        {"greater-right-first", "Evaluates the right operand of > and >= first, as for <.",
         "the right operand of > and >= were evaluated first", inject<GreaterRightFirst>},
        {"array-before-index", "Evaluates a before i when it reads a[i].",
         "an array were evaluated before its index", inject<ArrayBeforeIndex>},
        {"variable-read-late",
         "Saves a push by reading a plain variable only after the other operand has run.",
         "a variable operand were read after the other operand's effects",
         inject<VariableReadLate>},
        {"target-before-value", "Computes the address that = stores to before the value.",
         "an assignment's target were evaluated before its value", inject<TargetBeforeValue>},
        {"compound-reads-early", "Reads x before it evaluates e in x op= e.",
         "op= read its variable before evaluating the right side", inject<CompoundReadsEarly>},
        {"compound-target-twice", "Compiles t op= e as t = t op e, so the effects of t repeat.",
         "op= evaluated its target twice", inject<CompoundTargetTwice>},
        {"switch-subject-repeated",
         "Evaluates a switch's subject again for each case that it tests.",
         "a switch evaluated its subject once for each case", inject<SwitchSubjectRepeated>},
        {"postfix-gives-new",
         "Gives a postfix ++ or -- the new value, unless its operand is a variable.",
         "a postfix ++ or -- on an element or through a pointer gave the new value",
         inject<PostfixGivesNew>},
    };
}

}  // namespace pmc::backends::native
