// The rules for statements. `statement` starts one, and `value_in_statement` hands a value to a
// statement that waits for it. `skip`, `break` and `continue` have one rule for each frame that
// they can meet, in the `after_` functions.

#include <fmt/format.h>

#include "languages/clight/oracle/operators.hpp"
#include "languages/clight/oracle/stepper.hpp"
#include "support/match.hpp"

namespace pmc::languages::clight {

void Stepper::statement(const Stmt& stmt) {
    const auto descends = [&](RuleId rule, Kind kind, const Expr* into,
                              Focus focus = Focus::Expression) {
        fire(rule, stmt.span);
        push(kind, stmt);
        evaluate(into, focus);
    };
    const auto enters = [&](RuleId rule, Kind kind, const Stmt& waiting, const Stmt* into) {
        fire(rule, stmt.span);
        push(kind, waiting);
        execute(into);
    };
    match(
        stmt.node, [&](Skip) { after_skip(); }, [&](Break) { after_break(stmt.span); },
        [&](Continue) { after_continue(stmt.span); }, [&](Goto it) { jump(it.label, stmt.span); },
        [&](Assign it) { descends(RuleId::Assign1, Kind::AssignedPlace, it.place, Focus::Place); },
        [&](const Call& it) { descends(RuleId::Call, Kind::Callee, it.callee); },
        [&](const Atomic& it) { descends(RuleId::Atomic, Kind::AtomicArgument, it.address()); },
        [&](const If& it) { descends(RuleId::IfThenElse, Kind::If, it.condition); },
        [&](While it) { descends(RuleId::While, Kind::WhileTest, it.condition); },
        [&](const Switch& it) { descends(RuleId::Switch, Kind::Selector, it.selector); },
        [&](Spawn it) { descends(RuleId::Thread, Kind::SpawnedFunction, it.function); },
        [&](Sequence it) { enters(RuleId::Seq, Kind::Sequence, *it.rest, it.first); },
        [&](DoWhile it) { enters(RuleId::DoWhile, Kind::DoWhile, stmt, it.body); },
        [&](const For& it) { enters(RuleId::ForInit, Kind::ForCondition, stmt, it.start); },
        [&](const Labelled& it) {
            fire(RuleId::Label, stmt.span);
            execute(it.body);
        },
        [&](Fence) {
            emit({Event::Kind::Fence, RuleId::Fence, stmt.span});
            execute(&skip);
        },
        [&](Return it) {
            if (it.value != nullptr) return descends(RuleId::ReturnSome, Kind::Result, it.value);
            fire(RuleId::ReturnNone, stmt.span);
            thread_.value = {};
            start_freeing(stmt);
        });
}

void Stepper::value_in_statement(Frame frame) {
    const Stmt& stmt = *frame.stmt;
    switch (frame.kind) {
    case Kind::AssignedPlace:
        fire(RuleId::Assign2, stmt.span);
        push_operand();
        replace_frame(Kind::AssignedValue);
        return evaluate(std::get<Assign>(stmt.node).value);
    case Kind::AssignedValue:
        emit({Event::Kind::Write, RuleId::Assign, stmt.span,
              std::get<Assign>(stmt.node).place->type, pop_operand(), thread_.value});
        pop();
        return execute(&skip);
    case Kind::Callee:
    case Kind::Argument: return argument(frame);
    case Kind::AtomicArgument: return atomic_argument(frame);
    case Kind::Result:
        fire(RuleId::ReturnSome1, stmt.span);
        pop();
        return start_freeing(stmt);
    case Kind::Selector: return select(stmt);
    case Kind::SpawnedFunction:
        fire(RuleId::ThreadFn, stmt.span);
        push_operand();
        replace_frame(Kind::SpawnedArgument);
        return evaluate(std::get<Spawn>(stmt.node).argument);
    case Kind::SpawnedArgument: return spawn(stmt);
    default: return test(frame);
    }
}

void Stepper::test(Frame frame) {
    const Stmt& stmt = *frame.stmt;
    const bool holds = is_true(thread_.value);
    if (const auto* branch = stmt.as<If>()) {
        fire(holds ? RuleId::IfThenElseTrue : RuleId::IfThenElseFalse, stmt.span);
        pop();
        return execute(holds ? branch->then : branch->otherwise);
    }
    if (!holds) {
        fire(stmt.is<While>() ? RuleId::WhileFalse
             : stmt.is<For>() ? RuleId::ForFalse
                              : RuleId::DoWhileFalse,
             stmt.span);
        pop();
        return execute(&skip);
    }
    if (const auto* loop = stmt.as<While>()) {
        fire(RuleId::WhileTrue, stmt.span);
        replace_frame(Kind::While);
        execute(loop->body);
    } else if (const auto* counted = stmt.as<For>()) {
        fire(RuleId::ForTrue, stmt.span);
        replace_frame(Kind::ForStep);
        execute(counted->body);
    } else {
        fire(RuleId::DoWhileTrue, stmt.span);
        pop();
        execute(&stmt);
    }
    emit({Event::Kind::BackEdge});
}

void Stepper::select(const Stmt& stmt) {
    fire(RuleId::SelectSwitch, stmt.span);
    require_defined(thread_.value, "switched on");
    const std::vector<Switch::Case>& cases = std::get<Switch>(stmt.node).cases;
    journal_.recorder.spend(cases.size() / 8, stmt.span);
    auto chosen =
        std::ranges::find(cases, std::optional(thread_.value.word()), &Switch::Case::value);
    if (chosen == cases.end())
        chosen = std::ranges::find_if(cases, [](const Switch::Case& each) { return !each.value; });
    replace_frame(Kind::Switch);
    execute(chosen == cases.end() ? &skip : chosen->onwards);
}

void Stepper::after_skip() {
    if (thread_.frames.empty())
        return emit({.kind = Event::Kind::Exit, .rule = RuleId::Stop, .value = thread_.value});
    const Frame top = thread_.frames.back();
    if (top.kind == Kind::Call) {
        const Symbol& function = thread_.calls.back().function->symbol;
        throw Stuck{Outcome::Undefined,
                    {fmt::format("'{}' ends with no return", function.name), function.span}};
    }
    const Stmt& stmt = *top.stmt;
    switch (top.kind) {
    case Kind::Sequence:
    case Kind::While:
        fire(top.kind == Kind::While ? RuleId::WhileLoop : RuleId::Skip, stmt.span);
        pop();
        return execute(&stmt);
    case Kind::DoWhile:
        fire(RuleId::DoWhileLoop, stmt.span);
        replace_frame(Kind::DoTest);
        return evaluate(std::get<DoWhile>(stmt.node).condition);
    case Kind::ForCondition:
        fire(RuleId::ForCond, stmt.span);
        replace_frame(Kind::ForTest);
        return evaluate(std::get<For>(stmt.node).condition);
    case Kind::ForStep:
        fire(RuleId::ForIncr, stmt.span);
        replace_frame(Kind::ForCondition);
        return execute(std::get<For>(stmt.node).step);
    case Kind::Switch: fire(RuleId::SkipSwitch, stmt.span); return pop();
    default: return free_or_return(top);
    }
}

void Stepper::after_break(Span span) {
    const Kind kind = thread_.frames.back().kind;
    fire(kind == Kind::Sequence  ? RuleId::Break
         : kind == Kind::While   ? RuleId::BreakWhile
         : kind == Kind::DoWhile ? RuleId::DoBreakWhile
         : kind == Kind::ForStep ? RuleId::ForBreak
                                 : RuleId::BreakSwitch,
         span);
    pop();
    if (kind != Kind::Sequence) execute(&skip);
}

void Stepper::after_continue(Span span) {
    const Frame top = thread_.frames.back();
    switch (top.kind) {
    case Kind::While:
        fire(RuleId::ContinueWhile, span);
        pop();
        return execute(top.stmt);
    case Kind::DoWhile:
        fire(RuleId::DoContinueWhile, span);
        replace_frame(Kind::DoTest);
        return evaluate(std::get<DoWhile>(top.stmt->node).condition);
    case Kind::ForStep:
        fire(RuleId::ForContinue, span);
        replace_frame(Kind::ForCondition);
        return execute(std::get<For>(top.stmt->node).step);
    default:
        fire(top.kind == Kind::Switch ? RuleId::ContinueSwitch : RuleId::Continue, span);
        return pop();
    }
}

void Stepper::jump(std::string_view label, Span span) {
    fire(RuleId::Goto, span);
    unwind_to_call();
    find_label(label, thread_.calls.back().function->body);
    emit({Event::Kind::BackEdge});
}

/// The specification's find_label. It pushes the label's continuation on its way down, and returns
/// whether `stmt` contains the label.
bool Stepper::find_label(std::string_view label, const Stmt* stmt) {
    const auto under = [&](Kind kind, const Stmt& waiting, const Stmt* inner) {
        push(kind, waiting);
        if (find_label(label, inner)) return true;
        pop();
        return false;
    };
    for (; stmt->is<Sequence>(); stmt = stmt->as<Sequence>()->rest) {
        const auto& sequence = std::get<Sequence>(stmt->node);
        if (under(Kind::Sequence, *sequence.rest, sequence.first)) return true;
    }
    journal_.recorder.spend(1, journal_.span);
    return match(
        stmt->node,
        [&](const Labelled& it) {
            if (it.label == label) execute(it.body);
            return it.label == label || find_label(label, it.body);
        },
        [&](const If& it) { return find_label(label, it.then) || find_label(label, it.otherwise); },
        [&](While it) { return under(Kind::While, *stmt, it.body); },
        [&](DoWhile it) { return under(Kind::DoWhile, *stmt, it.body); },
        [&](const For& it) { return under(Kind::ForStep, *stmt, it.body); },
        [&](const Switch& it) {
            return !it.cases.empty() && under(Kind::Switch, *stmt, it.cases.front().onwards);
        },
        [](const auto&) { return false; });
}

}  // namespace pmc::languages::clight
