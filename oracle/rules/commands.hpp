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
//   axiom(c, rule, v)    the whole of a rule without premises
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
    return term.form == Form::Nothing ? axiom(term, RuleId::Seq, v) : evaluate(term);
}

template <typename Observer>
Value Machine<Observer>::execute(Term& term, Value v) {
    if (term.form == Form::EmptyBlock) return axiom(term, RuleId::Block0, v);
    if (term.form != Form::Evaluate) return execute_compound(term, v);
    observer.enter(term);
    return conclude(RuleId::Expr, evaluate_or_keep(*term.command.expression, v));
}

// 2.2 Conditional branching

template <typename Observer>
Value Machine<Observer>::execute_if(Term& term, Value v) {
    v = evaluate_condition(*term.conditional.condition);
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
    v = statements(term, v);
    end_scope(locals_before, term.span);
    return v;
}

template <typename Observer>
Value Machine<Observer>::statements(Term& first, Value v) {
    for (Term* cell = &first; cell->form == Form::Block; cell = cell->block.rest) {
        v = execute(*cell->block.statement, v);
        if (raised()) return conclude_skipping(RuleId::Block1, *cell->block.rest, v);
        proceed(RuleId::Block1, *cell->block.rest);
    }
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
    // The last operand of CWHILE is false for the first turn of a do-while, which tests nothing.
    if (term.form == Form::DoWhile) {
        counter.charge_at_most(term.rule_bound, term);
        if (!turn<RuleId::DoOnce, RuleId::DoCnt, RuleId::DoBrk>(*term.tested, v)) return v;
    }
    for (Term& tested = term.next_turn();;) {
        counter.charge_at_most(term.rule_bound, term);
        const Value condition = evaluate_condition(*term.loop.condition);
        if (raised()) [[unlikely]]
            return conclude(RuleId::WhileChi, condition);
        if (!arithmetic.holds(condition, term)) return conclude(RuleId::WhileEnd, v);
        v = copy_of(condition);
        if (!turn<RuleId::WhileOnce, RuleId::WhileCnt, RuleId::WhileBrk>(tested, v)) return v;
    }
}

/// Runs the body and the step of a loop. Returns false if that concludes the loop, with the value
/// `v`.
template <typename Observer>
template <RuleId once, RuleId continued, RuleId broken>
bool Machine<Observer>::turn(Term& term, Value& v) {
    v = execute(*term.loop.body, v);
    bool is_continued = false;
    if (raised()) {
        if (chi.flag == Flag::Brk) {
            chi.flag = Flag::Nil;
            conclude(broken, v);
            return false;
        }
        if (chi.flag != Flag::Cnt) {
            skip(*term.loop.step, v);
            conclude_skipping(once, term, v);
            return false;
        }
        chi.flag = Flag::Nil;
        is_continued = true;
    }
    v = evaluate_step(*term.loop.step, v);
    if (raised()) [[unlikely]] {
        conclude_skipping(is_continued ? continued : once, term, v);
        return false;
    }
    if (is_continued) [[unlikely]] {
        proceed(continued, term);
    } else {
        proceed(once, term);
    }
    return true;
}

// 2.5 Control flow

/// BREAK, CONTINUE and RETURN^None
template <typename Observer>
Value Machine<Observer>::jump(Term& term, Value /*v*/) {
    const Flag flag = term.form == Form::Break      ? Flag::Brk
                      : term.form == Form::Continue ? Flag::Cnt
                                                    : Flag::Ret;
    chi = {flag, 0, &term};
    return conclude(term.rule, Value{});
}

template <typename Observer>
Value Machine<Observer>::execute_return(Term& term, Value v) {
    v = evaluate(*term.jump.value);
    if (raised()) [[unlikely]]
        return conclude(RuleId::ReturnSomeChi, v);
    chi = {Flag::Ret, 0, &term};
    return conclude(RuleId::ReturnSome, v);
}

// 2.6 Local variable declarations

template <typename Observer>
void Machine<Observer>::bind(const Term& local, Value value) {
    if (local.boxed) [[unlikely]]
        value = box(local, value);
    frame_[local.index] = copy_of(value);
}

template <typename Observer>
Value Machine<Observer>::box(const Term& local, Value value) {
    return live_locals_.emplace_back(memory.allocate(
        {.kind = Storage::Local, .name = *local.name, .span = local.span}, word_bytes, value));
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

// 2.7 Throw

template <typename Observer>
Value Machine<Observer>::execute_throw(Term& term, Value v) {
    v = evaluate(*term.jump.value);
    if (raised()) return conclude(RuleId::ThrowChi, v);
    chi = {Flag::Exception, term.index, &term};
    return conclude(RuleId::Throw, v);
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
Value Machine<Observer>::execute_switch(Term& term, Value v) {
    v = evaluate(*term.selection.subject);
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
