// The interpreter: a direct transcription of the specification's big-step rules. This file declares
// one member function for each group of rules. They are defined in the specification's order, in
// expressions.hpp, commands.hpp and programs.hpp. dispatch.hpp says which of them takes a term.
//
// Legend, from the judgement ρ, μ, χ, v ⊢ c ⇒ ρ', μ', χ', v':
//
//   ρ   the environment     resolved by syntax::check; a local is `frame_[term.index]`
//   μ   the memory          the member `memory`
//   χ   the flag            the member `chi`; `raised()` means χ ≠ nil
//   v   the previous value  the parameter `v`; the new value v' is returned
//   ⊢ᵉ  an expression       `evaluate(term)`
//   ⊢ᶜ  a command           `execute(term, v)`
//   ⊢ᵈ  a declaration       `declare(declarator)`
//   ⊢^π the program         `run_program()`
//
// A rule runs its premises, and ends with `conclude(rule, v')`. `evaluate` and `execute` always
// start under the flag nil. A premise that would start under a raised flag is passed to `skip`
// instead, which accounts for its χ rules without running it.
#pragma once

#include <type_traits>
#include <vector>

#include "oracle/run.hpp"
#include "oracle/trace/null_observer.hpp"

namespace pmc::oracle {

template <typename Observer>
class Dispatch;

/// `Observer` is notified of each judgement: see trace/null_observer.hpp.
template <typename Observer>
class Machine final : public Run {
  public:
    using Run::Run;

    Observer observer{*this};

    /// Applies PROG. Returns the value of `main` or of its uncaught exception, or throws Stuck or
    /// Exited.
    Value run_program();
    Value call_back(Value function, std::span<const Value> arguments) override;
    bool run_unrecorded(const std::function<void()>& work) override;

  private:
    friend class Dispatch<Observer>;

    /// Only long runs gain from shapes, and those have no observer.
    static constexpr bool uses_shapes = std::is_same_v<Observer, NullObserver>;

    [[gnu::always_inline]] Value conclude(RuleId rule, Value value) {
        counter.fire(rule);
        observer.conclude(rule, value);
        return value;
    }
    [[gnu::always_inline]] Value conclude_either(bool is_first, RuleId first, RuleId second,
                                                 Value value) {
        counter.fire(first, is_first ? 1 : 0);
        counter.fire(second, is_first ? 0 : 1);
        observer.conclude(is_first ? first : second, value);
        return value;
    }
    /// The whole judgement of a term whose rule has no premises.
    [[gnu::always_inline]] Value axiom(Term& term, RuleId rule, Value value) {
        counter.fire(rule);
        observer.axiom(term, rule, value);
        return value;
    }
    /// Concludes a rule whose last premise is `rest`. The caller runs `rest` in a loop, so that
    /// long blocks and loops need no recursion.
    [[gnu::always_inline]] void proceed(RuleId rule, Term& rest) {
        counter.fire(rule);
        observer.proceed(rule, rest);
    }
    [[gnu::noinline]] void skip(Term& term, Value value) {
        if (is_unrecorded_) return;
        counter.skip(term);
        observer.skip(term, value);
    }
    /// Concludes a rule whose last premise, `rest`, is skipped because a flag is raised.
    [[gnu::always_inline]] Value conclude_skipping(RuleId rule, Term& rest, Value value) {
        conclude(rule, value);
        if (is_unrecorded_) return value;
        counter.skip(rest);
        observer.skip_rest(rest, value);
        return value;
    }

    /// The values of two premises, in their order of evaluation.
    struct ValuePair {
        Value earlier;
        Value later;
    };

    // The functions that dispatch.hpp names are always in line, so that it can specialise them.

    // ⊢ᵉ
    [[gnu::always_inline]] inline Value evaluate(Term& term);
    [[gnu::always_inline]] inline Value evaluate_compound(Term& term);
    [[gnu::always_inline]] inline Value evaluate_condition(Term& term);
    [[gnu::always_inline]] inline Value evaluate_step(Term& term, Value v);
    [[gnu::always_inline]] inline ValuePair evaluate_in_order(Term* earlier, Term* later);
    [[gnu::always_inline]] inline Value locate(Term& place);
    [[gnu::always_inline]] inline Value read(Term& place, Value address, Term& site);
    [[gnu::always_inline]] inline void write(Term& place, Value address, Value value, Term& site);
    [[gnu::always_inline]] inline Value variable(Term& term);
    [[gnu::always_inline]] inline Value leaf(Term& term);
    [[gnu::always_inline]] inline Value index(Term& term);
    [[gnu::always_inline]] inline Value unary(Term& term);
    [[gnu::always_inline]] inline Value address(Term& term);
    [[gnu::always_inline]] inline Value element_address(Term& term);
    template <RuleId rule>
    [[gnu::always_inline]] inline Value binary(Term& term);
    template <RuleId if_true, RuleId if_false>
    [[gnu::always_inline]] inline Value comparison(Term& term);
    [[gnu::always_inline]] inline Value set(Term& term);
    [[gnu::always_inline]] inline Value increment(Term& term);
    [[gnu::always_inline]] inline Value operate_and_set(Term& term);
    [[gnu::always_inline]] inline Value ternary(Term& term);
    [[gnu::always_inline]] inline Value sequence(Term& term);
    [[gnu::always_inline]] inline Value call(Term& term);
    [[gnu::always_inline]] inline Value builtin(Term& term);

    // ⊢ᶜ
    [[gnu::always_inline]] inline Value execute(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_compound(Term& term, Value v);
    [[gnu::always_inline]] inline Value evaluate_or_keep(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_if(Term& term, Value v);
    [[gnu::always_inline]] inline Value block(Term& term, Value v);
    [[gnu::always_inline]] inline Value statements(Term& first, Value v);
    [[gnu::always_inline]] inline Value loop(Term& term, Value v);
    template <RuleId once, RuleId continued, RuleId broken>
    [[gnu::always_inline]] inline bool turn(Term& term, Value& v);
    [[gnu::always_inline]] inline Value jump(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_return(Term& term, Value v);
    [[gnu::always_inline]] inline Value locals(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_throw(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_switch(Term& term, Value v);
    [[gnu::always_inline]] inline Value execute_try(Term& term, Value v);
    Term& arms_for(Term& term, Value subject);
    [[gnu::always_inline]] inline void bind(const Term& local, Value value);
    [[gnu::noinline]] Value box(const Term& local, Value value);
    [[gnu::always_inline]] void end_scope(std::size_t locals_before, const Span& scope) {
        if (live_locals_.size() != locals_before) [[unlikely]]
            release_locals(locals_before, scope);
    }
    [[gnu::noinline]] void release_locals(std::size_t kept, Span scope);

    // fun, ⊢ᵈ
    [[gnu::noinline]] Value apply(Value function, std::span<const Value> arguments, Term& site);
    [[gnu::always_inline]] inline Value invoke(Callee& callee, Value* frame, std::size_t count,
                                               Term& site);
    [[gnu::always_inline]] inline Value parameters(Term& first);
    [[gnu::noinline]] Callee& find_callee(Value function, Term& site);
    [[gnu::noinline]] void prepare(Callee& callee, std::span<const Value> arguments,
                                   Activation& activation);
    [[gnu::noinline]] Value fall_off(Callee& callee, Value last);
    [[noreturn, gnu::noinline]] void overflow(Term& site);
    void declare(const syntax::Declarator& declarator);
    Value call_main();

    /// The locals of the running call, by slot.
    Value* frame_ = nullptr;
    /// The addresses of the live locals that have a block, innermost last.
    std::vector<Value> live_locals_;
    /// A call that would take the host's stack below this address ends the run as `limit`.
    const char* stack_floor_ = nullptr;
    bool is_unrecorded_ = false;
};

}  // namespace pmc::oracle
