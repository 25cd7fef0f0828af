// The rules for expressions, which are section 1 of the specification. The numbered headings below
// are its own. The judgement is ρ, μ, nil, v ⊢ᵉ e ⇒ μ', χ', v'.
//
// Legend (machine.hpp has more, and terms/term.hpp lists the operands):
//
//   evaluate(e)        a premise ⊢ᵉ e, which returns v' and leaves χ' in `chi`
//   locate(place)      the premise ⊢ᵉ OP1(M_ADDR, a)
//   raised()           χ' ≠ nil
//   skip(e, v)         a premise that starts under a raised flag
//   conclude(rule, v)  the conclusion, with the name of the rule and its value
//   axiom(e, rule, v)  the same, for a rule without premises
//   term.binary.left   an operand, such as e₁ in OP2(op, e₁, e₂)
#pragma once

#include <alloca.h>

#include "oracle/rules/machine.hpp"

namespace pmc::oracle {

template <typename Observer>
Value Machine<Observer>::evaluate(Term& term) {
    // Numbers and locals are half of all operands, so they are handled in line.
    if (term.form > Form::Register) return evaluate_compound(term);
    if (term.form == Form::Number) return axiom(term, RuleId::Cst, {term.value.bits, 0});
    return axiom(term, RuleId::Var, copy_of(frame_[term.index]));
}

// 1.1 Reading values

template <typename Observer>
Value Machine<Observer>::variable(Term& term) {
    if (term.form == Form::Constant) return term.value;
    if (term.form == Form::Register) return frame_[term.index];
    return memory.variable(term.form == Form::Boxed ? frame_[term.index] : term.value);
}

template <typename Observer>
Value Machine<Observer>::leaf(Term& term) {
    return conclude_either(term.rule == RuleId::Var, RuleId::Var, RuleId::Str, variable(term));
}

/// Evaluates two premises. If either raises a flag, the later value is the flag's value.
template <typename Observer>
auto Machine<Observer>::evaluate_in_order(Term* earlier, Term* later) -> ValuePair {
    const Value value = evaluate(*earlier);
    if (raised()) [[unlikely]] {
        skip(*later, value);
        return {copy_of(value), copy_of(value)};
    }
    return {copy_of(value), copy_of(evaluate(*later))};
}

template <typename Observer>
Value Machine<Observer>::index(Term& term) {
    const auto [position, array] = evaluate_in_order(term.element.index, term.element.array);
    if (raised()) return conclude(RuleId::Op2Chi, array);
    return conclude(RuleId::Idx, memory.load(arithmetic.element(array, position, term), term));
}

// 1.2 Unary operators

template <typename Observer>
Value Machine<Observer>::unary(Term& term) {
    const Value operand = evaluate(*term.unary.operand);
    if (raised()) return conclude(RuleId::Op1Chi, operand);
    if (term.form == Form::Load) return conclude(RuleId::Ptr, memory.load(operand, term));
    if (term.form == Form::Negate) {
        return conclude(RuleId::Neg, arithmetic.apply(RuleId::Sub, Value{}, operand, term));
    }
    return conclude(RuleId::Not, arithmetic.apply(RuleId::Xor, operand, {all_bits, 0}, term));
}

template <typename Observer>
Value Machine<Observer>::element_address(Term& term) {
    const operands::Element element = term.address_of.target->element;
    const auto [position, array] = evaluate_in_order(element.index, element.array);
    if (raised()) [[unlikely]]
        return conclude(RuleId::Op1Chi, array);
    return conclude(RuleId::IdxAddress, arithmetic.element(array, position, term));
}

template <typename Observer>
Value Machine<Observer>::address(Term& term) {
    if (term.form == Form::AddressOfLoad) {
        const Value pointer = evaluate(*term.address_of.target->unary.operand);
        return conclude(raised() ? RuleId::Op1Chi : RuleId::PtrAddress, pointer);
    }
    if (term.form == Form::AddressOfBoxed) return conclude(RuleId::VarAddress, frame_[term.index]);
    return conclude(RuleId::VarAddress, term.value);
}

// 1.3 Binary operators

template <typename Observer>
template <RuleId rule>
Value Machine<Observer>::binary(Term& term) {
    const auto [right, left] = evaluate_in_order(term.binary.right, term.binary.left);
    if (raised()) [[unlikely]]
        return conclude(RuleId::Op2Chi, left);
    return conclude(rule, arithmetic.apply(rule, left, right, term));
}

// 1.4 Comparisons

template <typename Observer>
template <RuleId if_true, RuleId if_false>
Value Machine<Observer>::comparison(Term& term) {
    const auto [right, left] = evaluate_in_order(term.binary.right, term.binary.left);
    if (raised()) [[unlikely]]
        return conclude(RuleId::CmpChi, left);
    const Value truth = arithmetic.apply(if_true, left, right, term);
    return conclude_either(truth.bits != 0, if_true, if_false, truth);
}

// 1.5 to 1.7 Assignments and increments

/// Evaluates the premise OP1(M_ADDR, a). A local without a block has no address, so the result is a
/// dummy that `read` and `write` ignore.
template <typename Observer>
Value Machine<Observer>::locate(Term& place) {
    if (place.form == Form::AddressOfRegister) return axiom(place, RuleId::VarAddress, Value{});
    observer.enter(place);
    return place.form == Form::AddressOfIndex ? element_address(place) : address(place);
}

template <typename Observer>
Value Machine<Observer>::read(Term& place, Value address, Term& site) {
    return place.form == Form::AddressOfRegister ? copy_of(frame_[place.index])
                                                 : memory.load(address, site);
}

template <typename Observer>
void Machine<Observer>::write(Term& place, Value address, Value value, Term& site) {
    if (place.form == Form::AddressOfRegister) {
        frame_[place.index] = copy_of(value);
    } else {
        memory.store(address, value, site);
    }
}

template <typename Observer>
Value Machine<Observer>::set(Term& term) {
    const auto [source, place] = term.assignment;
    const Value value = evaluate(*source);
    if (raised()) [[unlikely]] {
        skip(*place, value);
        return conclude(RuleId::SetChi, value);
    }
    const Value target = locate(*place);
    if (raised()) [[unlikely]]
        return conclude(RuleId::SetChi, target);
    write(*place, target, value, term);
    return conclude(RuleId::Set, value);
}

template <typename Observer>
Value Machine<Observer>::increment(Term& term) {
    Term& place = *term.update.place;
    const Value target = locate(place);
    if (raised()) [[unlikely]]
        return conclude(RuleId::Op1Chi, target);
    const bool up = term.rule == RuleId::PostUp || term.rule == RuleId::PreUp;
    const bool post = term.rule == RuleId::PostUp || term.rule == RuleId::PostDown;
    const Value before = read(place, target, term);
    const Value after = arithmetic.apply(RuleId::Add, before, Value::number(up ? 1 : -1), term);
    write(place, target, after, term);
    if (post) return conclude_either(up, RuleId::PostUp, RuleId::PostDown, before);
    return conclude_either(up, RuleId::PreUp, RuleId::PreDown, after);
}

template <typename Observer>
Value Machine<Observer>::operate_and_set(Term& term) {
    const auto [source, place] = term.assignment;
    const Value value = evaluate(*source);
    if (raised()) [[unlikely]] {
        skip(*place, value);
        return conclude(RuleId::OpsetChi, value);
    }
    const Value target = locate(*place);
    if (raised()) [[unlikely]]
        return conclude(RuleId::OpsetChi, target);
    const Value before = read(*place, target, term);
    // The premise OP2(op, CST u, CST vₑ).
    const auto operate = [&](RuleId operation) __attribute__((always_inline)) {
        const Value result = arithmetic.apply(operation, before, value, term);
        counter.fire(RuleId::Cst, 2);
        counter.fire(operation);
        return result;
    };
    const Value after =
        term.operation == RuleId::Add ? operate(RuleId::Add) : operate(term.operation);
    observer.operate(term, before, value, after);
    write(*place, target, after, term);
    return conclude(RuleId::Opset, after);
}

// 1.8 Ternary operator

template <typename Observer>
Value Machine<Observer>::ternary(Term& term) {
    const Value condition = evaluate_condition(*term.conditional.condition);
    if (raised()) [[unlikely]]
        return conclude(RuleId::TernChi, condition);
    if (arithmetic.holds(condition, term)) {
        observer.expect(RuleId::TernTrue);
        return conclude(RuleId::TernTrue, evaluate(*term.conditional.if_true));
    }
    observer.expect(RuleId::TernFalse);
    return conclude(RuleId::TernFalse, evaluate(*term.conditional.if_false));
}

// 1.9 Sequence

template <typename Observer>
Value Machine<Observer>::sequence(Term& term) {
    return conclude(RuleId::Seq, evaluate_in_order(term.sequence.first, term.sequence.last).later);
}

// 1.10 Function call

template <typename Observer>
Value Machine<Observer>::call(Term& term) {
    const std::size_t count = term.arguments.size();
    Callee* const named = term.call.named;
    // The arguments go straight to the first slots of the callee's frame, if that is known.
    const std::size_t bytes = term.call.slots * sizeof(Value);
    if (static_cast<const char*>(__builtin_frame_address(0)) - bytes < stack_floor_) [[unlikely]]
        overflow(term);
    auto* values = static_cast<Value*>(alloca(bytes));
    for (std::size_t position = count; position-- > 0;) {
        const Value value = evaluate(*term.arguments[position]);
        if (raised()) [[unlikely]] {
            while (position-- > 0) skip(*term.arguments[position], value);
            return conclude(RuleId::CallChi, value);
        }
        values[position] = copy_of(value);
    }
    if (named != nullptr) return conclude(RuleId::Call, invoke(*named, values, count, term));
    return conclude(RuleId::Call, apply(variable(*term.call.callee), {values, count}, term));
}

/// `assert`, `va_start` and `va_arg` are outside the specification, and count as calls.
template <typename Observer>
Value Machine<Observer>::builtin(Term& term) {
    constexpr Value nothing = Value::unknown(Cause::NoResult);
    Term& operand = term.form == Form::Assert ? *term.assertion.condition : *term.update.place;
    const Value value = term.form == Form::Assert ? evaluate(operand) : locate(operand);
    if (raised()) return conclude(RuleId::CallChi, value);
    if (term.form == Form::Assert) {
        if (arithmetic.holds(value, term)) return conclude(RuleId::Call, nothing);
        chi = {Flag::Exception, Code::assertion_failure, &term};
        if (term.disputes == 0) {
            const std::uint32_t dispute = monitor.dispute(
                term, term.span, "the rules do not say what a failed `assert` throws",
                {"it throws the text \"FILE:LINE\"",
                 "the file has another name when it is compiled, or the text another form"});
            term.value.tag |=
                monitor.uncertainties.make(0, {.disputed = all_bits, .dispute = dispute}).tag;
        }
        return conclude(RuleId::Call, term.value);
    }
    if (term.form == Form::VaStart) {
        write(operand, value, monitor.activation->variadic_arguments, term);
        return conclude(RuleId::Call, nothing);
    }
    const Value cursor = read(operand, value, term);
    monitor.site = &term;
    const Value argument = memory.variadic_argument(cursor);
    write(operand, value, cursor.moved(word_bytes), term);
    return conclude(RuleId::Call, argument);
}

}  // namespace pmc::oracle
