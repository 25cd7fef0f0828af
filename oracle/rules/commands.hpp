// The rules for commands, which are section 2 of the specification. The numbered headings below are
// its own. The judgement is ρ, μ, nil, v ⊢ᶜ c ⇒ ρ', μ', χ', v'.
//
// Legend (machine.hpp has more, and terms/term.hpp lists the operands):
//
//   execute(c, v)        a premise ⊢ᶜ c, which returns v' and leaves χ' in `chi`
//   evaluate(e)          a premise ⊢ᵉ e
//   raised()             χ' ≠ nil
//   skip(c, v)           a premise that starts under a raised flag
//   conclude(rule, v)    the conclusion, with the name of the rule and its value
//   proceed(rule, rest)  the conclusion of a rule whose last premise, `rest`, runs next
//   end_scope(...)       restores ρ, by releasing the locals that were declared since
//   term.loop.step       an operand, such as f in CWHILE(e, c, f, true)
#pragma once

#include <algorithm>
#include <utility>

#include "oracle/rules/expressions.hpp"

namespace pmc::oracle {

// 2.1 Expressions

/// Like `evaluate`, but also takes ESEQ [], the only expression that gives the previous value.
template <typename Observer>
Value Machine<Observer>::evaluate_or_keep(Term& term, Value v) {
    observer.enter(term);
    if (term.form == Form::Nothing) return conclude(RuleId::Seq, v);
    if (term.form <= Form::Register) return conclude(term.rule, variable(term));
    return evaluate_compound(term);
}

template <typename Observer>
Value Machine<Observer>::execute(Term& term, Value v) {
    observer.enter(term);
    if (term.form == Form::Evaluate)
        return conclude(RuleId::Expr, evaluate_or_keep(*term.command.expression, v));
    if (term.form == Form::EmptyBlock) return conclude(RuleId::Block0, v);
    return execute_compound(term, v);
}

template <typename Observer>
Value Machine<Observer>::execute_compound(Term& term, Value v) {
    using enum Form;
    switch (term.form) {
    case If: return execute_if(term, v);
    case Block: return block(term, v);
    case While:
    case DoWhile: return loop(term, v);
    case Local:
    case NoLocal: return locals(term, v);
    case Switch: return execute_switch(term);
    case Try: return execute_try(term, v);
    case Break:
    case Continue:
    case ReturnNothing:
    case Return:
    case Throw: return raise(term);
    // `execute` handles the first two, and the rules of Try the third. The others are expressions.
    // clang-format off
    case Evaluate: case EmptyBlock: case Handler: case Constant: case Register: case Boxed:
    case Global: case Argument: case Index: case Negate: case Complement: case Load:
    case AddressOfRegister: case AddressOfBoxed: case AddressOfFixed: case AddressOfIndex:
    case AddressOfLoad: case Multiply: case Add: case Subtract: case Divide: case Remainder:
    case ShiftLeft: case ShiftRight: case And: case Or: case Xor: case Equal: case Less:
    case LessEqual: case Set: case Increment: case OperateSet: case Ternary: case Sequence:
    case Nothing: case Call: case Assert: case VaStart: case VaArg: break;
        // clang-format on
    }
    __builtin_unreachable();
}

// 2.2 Conditional branching

template <typename Observer>
Value Machine<Observer>::execute_if(Term& term, Value v) {
    v = evaluate(*term.conditional.condition);
    if (raised()) [[unlikely]]
        return conclude(RuleId::IfChi, v);
    if (arithmetic.holds(v, term))
        return conclude(RuleId::IfTrue, execute(*term.conditional.if_true, v));
    observer.expect(RuleId::IfFalse);
    return conclude(RuleId::IfFalse, execute(*term.conditional.if_false, v));
}

// 2.3 Blocks

template <typename Observer>
Value Machine<Observer>::block(Term& term, Value v) {
    const std::size_t locals_before = live_locals_.size();
    for (Term* cell = &term; cell->form == Form::Block; cell = cell->block.rest) {
        v = execute(*cell->block.statement, v);
        if (raised()) {
            end_scope(locals_before, term.span);
            return conclude_skipping(RuleId::Block1, *cell->block.rest, v);
        }
        proceed(RuleId::Block1, *cell->block.rest);
    }
    end_scope(locals_before, term.span);
    return conclude(RuleId::Block0, v);
}

template <typename Observer>
void Machine<Observer>::release_locals(std::size_t kept, Span scope) {
    for (; live_locals_.size() > kept; live_locals_.pop_back()) {
        memory.release(live_locals_.back(), last_byte(scope));
    }
}

// 2.4 Loops

template <typename Observer>
Value Machine<Observer>::loop(Term& term, Value v) {
    // `tests` is the last operand of CWHILE. It is false for the first turn of a do-while.
    for (bool tests = term.form == Form::While;; tests = true) {
        counter.charge_at_most(term.rule_bound, term);
        if (tests) {
            const Value condition = evaluate(*term.loop.condition);
            if (raised()) [[unlikely]]
                return conclude(RuleId::WhileChi, condition);
            if (!arithmetic.holds(condition, term)) return conclude(RuleId::WhileEnd, v);
            v = condition;
        }
        v = execute(*term.loop.body, v);
        RuleId rule = tests ? RuleId::WhileOnce : RuleId::DoOnce;
        if (raised()) {
            if (chi.flag == Flag::Brk) {
                chi.flag = Flag::Nil;
                return conclude(tests ? RuleId::WhileBrk : RuleId::DoBrk, v);
            }
            if (chi.flag != Flag::Cnt) {
                skip(*term.loop.step, v);
                return conclude_skipping(rule, term.next_turn(), v);
            }
            chi.flag = Flag::Nil;
            rule = tests ? RuleId::WhileCnt : RuleId::DoCnt;
        }
        v = evaluate_or_keep(*term.loop.step, v);
        if (raised()) [[unlikely]]
            return conclude_skipping(rule, term.next_turn(), v);
        proceed(rule, term.next_turn());
    }
}

// 2.5 Control flow, 2.7 Throw

template <typename Observer>
Value Machine<Observer>::raise(Term& term) {
    if (term.form != Form::Return && term.form != Form::Throw) {
        // BREAK, CONTINUE and RETURN^None
        const Flag flag = term.form == Form::Break      ? Flag::Brk
                          : term.form == Form::Continue ? Flag::Cnt
                                                        : Flag::Ret;
        chi = {flag, 0, &term};
        return conclude(term.rule, Value{});
    }
    const Value value = evaluate(*term.jump.value);
    if (term.form == Form::Return) {
        if (raised()) return conclude(RuleId::ReturnSomeChi, value);
        chi = {Flag::Ret, 0, &term};
        return conclude(RuleId::ReturnSome, value);
    }
    if (raised()) return conclude(RuleId::ThrowChi, value);
    chi = {Flag::Exception, term.index, &term};
    return conclude(RuleId::Throw, value);
}

// 2.6 Local variable declarations

template <typename Observer>
void Machine<Observer>::bind(const Term& local, Value value) {
    if (local.boxed) [[unlikely]] {
        value = memory.allocate({.kind = Storage::Local, .name = *local.name, .span = local.span},
                                word_bytes, value);
        live_locals_.push_back(value);
    }
    frame_[local.index] = value;
}

template <typename Observer>
Value Machine<Observer>::locals(Term& term, Value v) {
    const std::size_t locals_before = live_locals_.size();
    for (Term* cell = &term; cell->form == Form::Local; cell = cell->local.rest) {
        Term* const initialiser = cell->local.initialiser;
        v = initialiser != nullptr ? evaluate(*initialiser) : Value::unknown(Cause::Unwritten);
        if (raised()) [[unlikely]]
            return conclude(RuleId::Local1Chi, v);
        bind(*cell, v);
        proceed(RuleId::Local1, *cell->local.rest);
    }
    // A declaration that is a whole branch or loop body is its own scope.
    if (term.premise != 0) end_scope(locals_before, term.span);
    return conclude(RuleId::Local0, v);
}

// 2.8 Switch

/// Computes L(vₑ): the arms from the matching label on, or else the default arm.
template <typename Observer>
Term& Machine<Observer>::arms_for(Term& term, Value subject) {
    if (subject.is_plain()) {
        const auto found = std::ranges::lower_bound(term.cases, subject.bits, {}, &Case::label);
        return found != term.cases.end() && found->label == subject.bits
                   ? *found->arms
                   : *term.selection.default_arm;
    }
    counter.burn_fuel(term.cases.size());
    for (const Case& candidate : term.cases) {
        const Value matches = arithmetic.apply(RuleId::EqTrue, subject, {candidate.label, 0}, term);
        if (arithmetic.holds(matches, term)) return *candidate.arms;
    }
    return *term.selection.default_arm;
}

template <typename Observer>
Value Machine<Observer>::execute_switch(Term& term) {
    Value v = evaluate(*term.selection.subject);
    if (raised()) return conclude(RuleId::SwitchChi, v);
    v = execute(arms_for(term, v), v);
    if (chi.flag == Flag::Brk) chi.flag = Flag::Nil;
    return conclude(RuleId::Switch, v);
}

// 2.9 Try

/// Finds the handler that names the exception, or else the wildcard handler. Null if neither
/// exists.
inline Term* handler_for(const Term& term, std::uint32_t exception) {
    Term* wildcard = nullptr;
    for (Term* clause = term.try_catch.handlers; clause != nullptr; clause = clause->handler.next) {
        if (clause->index == exception) return clause;
        if (clause->index == Code::any_exception) wildcard = clause;
    }
    return wildcard;
}

template <typename Observer>
Value Machine<Observer>::execute_try(Term& term, Value v) {
    Term& finally = *term.try_catch.finally;
    const std::size_t locals_before = live_locals_.size();
    v = execute(*term.try_catch.body, v);
    end_scope(locals_before, term.try_catch.body->span);
    if (!raised()) return conclude(RuleId::TryNil, execute(finally, v));

    const Raised pending = std::exchange(chi, {});
    const bool thrown = pending.flag == Flag::Exception;
    Term* clause = thrown ? handler_for(term, pending.exception) : nullptr;
    if (clause == nullptr) {
        observer.expect(thrown ? RuleId::TryPass : RuleId::TryRet);
        const Value replacement = execute(finally, v);
        if (raised()) return conclude(thrown ? RuleId::TryReplace : RuleId::TryRet, replacement);
        chi = pending;
        return conclude(thrown ? RuleId::TryPass : RuleId::TryRet, v);
    }

    // The specification prints three rules as TRY^s. Lowering stored the right one in the handler.
    observer.expect(clause->rule);
    if (clause->handler.variable != nullptr) bind(*clause->handler.variable, v);
    v = execute(*clause->handler.body, v);
    end_scope(locals_before, clause->handler.body->span);
    if (raised()) {
        skip(finally, v);
    } else {
        v = execute(finally, v);
    }
    return conclude(clause->rule, v);
}

}  // namespace pmc::oracle
