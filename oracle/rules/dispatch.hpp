// Finds the rules for a term. There is a table for expressions and one for commands, and a term's
// form and shape give its place in them.
//
// A rule is written once, for operands of any form. For the commonest shapes, such as `i < n`, the
// table holds another copy of it, from which the C++ compiler has dropped what that shape cannot
// need.
#pragma once

#include <array>

#include "oracle/rules/machine.hpp"
#include "oracle/terms/shape.hpp"

namespace pmc::oracle {

template <typename Observer>
class Dispatch {
    using M = Machine<Observer>;
    using Evaluator = Value (*)(M&, Term&);
    using Executor = Value (*)(M&, Term&, Value);

    /// Tells the C++ compiler that a condition is true.
    struct Assume {
        [[gnu::always_inline]] bool operator()(bool condition) const {
            if (!condition) __builtin_unreachable();
            return true;
        }
    };
    static constexpr Assume assume{};

    template <Value (M::*rules)(Term&), Shape shape>
    [[gnu::always_inline]] static Value specialised(M& machine, Term& term) {
        assume(!machine.raised());
        test_shape(term, shape, assume);
        return (machine.*rules)(term);
    }

    template <Value (M::*rules)(Term&), Shape shape>
    static Value evaluator(M& machine, Term& term) {
        return specialised<rules, shape>(machine, term);
    }

    template <Value (M::*rules)(Term&, Value)>
    static Value executor(M& machine, Term& term, Value v) {
        assume(!machine.raised());
        return (machine.*rules)(term, v);
    }

    template <Value (M::*rules)(Term&)>
    static constexpr Evaluator any_shape = evaluator<rules, Shape::Any>;

    template <Value (M::*rules)(Term&), Shape one, Shape other = one>
    static constexpr Evaluator by_shape(Shape shape) {
        if constexpr (M::uses_shapes) {
            if (shape == one) return evaluator<rules, one>;
            if (shape == other) return evaluator<rules, other>;
        }
        return any_shape<rules>;
    }

    template <Value (M::*rules)(Term&)>
    static constexpr Evaluator by_operands(Shape shape) {
        return by_shape<rules, Shape::TwoLocals, Shape::LocalAndNumber>(shape);
    }

    static constexpr Evaluator evaluator_for(Form form, Shape shape) {
        using enum Form;
        using R = RuleId;
        switch (form) {
        case Constant:
        case Boxed:
        case Global: return any_shape<&M::leaf>;
        case Index: return any_shape<&M::index>;
        case Negate:
        case Complement:
        case Load: return any_shape<&M::unary>;
        case Multiply: return by_operands<&M::template binary<R::Mul>>(shape);
        case Add: return by_operands<&M::template binary<R::Add>>(shape);
        case Subtract: return by_operands<&M::template binary<R::Sub>>(shape);
        case Divide: return any_shape<&M::template binary<R::Div>>;
        case Remainder: return any_shape<&M::template binary<R::Mod>>;
        case ShiftLeft: return any_shape<&M::template binary<R::Shl>>;
        case ShiftRight: return any_shape<&M::template binary<R::Shr>>;
        case And: return any_shape<&M::template binary<R::And>>;
        case Or: return any_shape<&M::template binary<R::Ior>>;
        case Xor: return any_shape<&M::template binary<R::Xor>>;
        case Equal: return by_operands<&M::template comparison<R::EqTrue, R::EqFalse>>(shape);
        case Less: return by_operands<&M::template comparison<R::LtTrue, R::LtFalse>>(shape);
        case LessEqual: return by_operands<&M::template comparison<R::LeTrue, R::LeFalse>>(shape);
        case Set: return by_shape<&M::set, Shape::SetsLocal, Shape::SetsElement>(shape);
        case Increment: return by_shape<&M::increment, Shape::UpdatesLocal>(shape);
        case OperateSet: return by_shape<&M::operate_and_set, Shape::SetsLocal>(shape);
        case Ternary: return any_shape<&M::ternary>;
        case Sequence: return any_shape<&M::sequence>;
        case Call: return any_shape<&M::call>;
        case Assert:
        case VaStart:
        case VaArg: return any_shape<&M::builtin>;
        case AddressOfRegister:
        case AddressOfBoxed:
        case AddressOfFixed:
        case AddressOfLoad: return any_shape<&M::address>;
        case AddressOfIndex: return any_shape<&M::element_address>;
        // The callers handle the first four. The others are commands.
        // clang-format off
        case Number: case Register: case Nothing: case Argument: case Evaluate: case If: case Block:
        case EmptyBlock: case While: case DoWhile: case Break: case Continue: case ReturnNothing:
        case Return: case Local: case NoLocal: case Throw: case Switch: case Try: case Handler: break;
            // clang-format on
        }
        return nullptr;
    }

    static constexpr Executor executor_for(Form form) {
        using enum Form;
        switch (form) {
        case If: return executor<&M::execute_if>;
        case Block: return executor<&M::block>;
        case While:
        case DoWhile: return executor<&M::loop>;
        case Local:
        case NoLocal: return executor<&M::locals>;
        case Switch: return executor<&M::execute_switch>;
        case Try: return executor<&M::execute_try>;
        case Break:
        case Continue:
        case ReturnNothing: return executor<&M::jump>;
        case Return: return executor<&M::execute_return>;
        case Throw: return executor<&M::execute_throw>;
        // `execute` handles the first two, and the rules of Try the third. The others are
        // expressions.
        // clang-format off
        case Evaluate: case EmptyBlock: case Handler: case Number: case Constant:
        case Register: case Boxed: case Global: case Argument: case Index: case Negate:
        case Complement: case Load: case AddressOfRegister: case AddressOfBoxed:
        case AddressOfFixed: case AddressOfIndex:
        case AddressOfLoad: case Multiply: case Add: case Subtract: case Divide: case Remainder:
        case ShiftLeft: case ShiftRight: case And: case Or: case Xor: case Equal: case Less:
        case LessEqual: case Set: case Increment: case OperateSet: case Ternary: case Sequence:
        case Nothing: case Call: case Assert: case VaStart: case VaArg: break;
            // clang-format on
        }
        return nullptr;
    }

  public:
    /// Most conditions test whether a local is below a limit, so those are evaluated in line.
    [[gnu::always_inline]] static Value condition(M& machine, Term& term) {
        constexpr auto less = &M::template comparison<RuleId::LtTrue, RuleId::LtFalse>;
        if (M::uses_shapes && term.form == Form::Less) {
            if (term.shape == Shape::TwoLocals)
                return specialised<less, Shape::TwoLocals>(machine, term);
            if (term.shape == Shape::LocalAndNumber)
                return specialised<less, Shape::LocalAndNumber>(machine, term);
        }
        return machine.evaluate(term);
    }

    /// Most loops step a local, and that is in line too.
    [[gnu::always_inline]] static Value step(M& machine, Term& term, Value v) {
        if (M::uses_shapes && term.shape == Shape::UpdatesLocal)
            return specialised<&M::increment, Shape::UpdatesLocal>(machine, term);
        if (M::uses_shapes && term.shape == Shape::SetsLocal && term.form == Form::OperateSet)
            return specialised<&M::operate_and_set, Shape::SetsLocal>(machine, term);
        return machine.evaluate_or_keep(term, v);
    }

    static constexpr std::array<Evaluator, shape_count * form_count> evaluators() {
        std::array<Evaluator, shape_count * form_count> table{};
        for (std::size_t at = 0; at < table.size(); ++at)
            table[at] = evaluator_for(Form(at / shape_count), Shape(at % shape_count));
        return table;
    }

    static constexpr std::array<Executor, form_count> executors() {
        std::array<Executor, form_count> table{};
        for (std::size_t at = 0; at < table.size(); ++at) table[at] = executor_for(Form(at));
        return table;
    }
};

template <typename Observer>
inline constexpr auto evaluator_table = Dispatch<Observer>::evaluators();
template <typename Observer>
inline constexpr auto executor_table = Dispatch<Observer>::executors();

template <typename Observer>
Value Machine<Observer>::evaluate_compound(Term& term) {
    const std::size_t place = shape_count * static_cast<std::size_t>(term.form);
    observer.enter(term);
    return evaluator_table<Observer>[place + static_cast<std::size_t>(term.shape)](*this, term);
}

template <typename Observer>
Value Machine<Observer>::evaluate_condition(Term& term) {
    return Dispatch<Observer>::condition(*this, term);
}

template <typename Observer>
Value Machine<Observer>::evaluate_step(Term& term, Value v) {
    return Dispatch<Observer>::step(*this, term, v);
}

template <typename Observer>
Value Machine<Observer>::execute_compound(Term& term, Value v) {
    observer.enter(term);
    return executor_table<Observer>[static_cast<std::size_t>(term.form)](*this, term, v);
}

}  // namespace pmc::oracle
