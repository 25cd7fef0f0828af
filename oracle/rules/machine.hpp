// The interpreter: a direct transcription of the specification's big-step rules. This file declares
// one member function for each group of rules. They are defined in the specification's order, in
// expressions.hpp, commands.hpp and programs.hpp.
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

#include <vector>

#include "oracle/run.hpp"

namespace pmc::oracle {

/// `Observer` is notified of each judgement. It is RecordingObserver, or NullObserver, which
/// compiles to nothing.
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
    [[gnu::always_inline]] Value conclude(RuleId rule, Value value) {
        counter.fire(rule);
        observer.conclude(rule, value);
        return value;
    }
    /// Concludes a rule whose last premise is `rest`. The caller runs `rest` in a loop, so that
    /// long blocks and loops need no recursion.
    [[gnu::always_inline]] void proceed(RuleId rule, Term& rest) {
        counter.fire(rule);
        observer.proceed(rule, rest);
    }
    void skip(Term& term, Value value) {
        if (is_unrecorded_) return;
        counter.skip(term);
        observer.skip(term, value);
    }
    /// Concludes a rule whose last premise, `rest`, is skipped because a flag is raised.
    Value conclude_skipping(RuleId rule, Term& rest, Value value) {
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

    // ⊢ᵉ
    [[gnu::always_inline]] inline Value evaluate(Term& term);
    Value evaluate_compound(Term& term);
    [[gnu::always_inline]] inline ValuePair evaluate_in_order(Term* const& earlier,
                                                              Term* const& later);
    [[gnu::always_inline]] inline Value locate(Term& place);
    [[gnu::always_inline]] inline Value read(Term& place, Value address, Term& site);
    [[gnu::always_inline]] inline void write(Term& place, Value address, Value value, Term& site);
    [[gnu::always_inline]] inline Value variable(Term& term);
    [[gnu::noinline]] Value leaf(Term& term);
    [[gnu::noinline]] Value index(Term& term);
    [[gnu::noinline]] Value unary(Term& term);
    [[gnu::noinline]] Value address(Term& term);
    template <RuleId rule>
    [[gnu::noinline]] Value binary(Term& term);
    template <RuleId if_true, RuleId if_false>
    [[gnu::noinline]] Value comparison(Term& term);
    [[gnu::noinline]] Value set(Term& term);
    [[gnu::noinline]] Value increment(Term& term);
    [[gnu::noinline]] Value operate_and_set(Term& term);
    [[gnu::noinline]] Value ternary(Term& term);
    [[gnu::noinline]] Value sequence(Term& term);
    [[gnu::noinline]] Value call(Term& term);
    [[gnu::noinline]] Value builtin(Term& term);

    // ⊢ᶜ
    [[gnu::always_inline]] inline Value execute(Term& term, Value v);
    Value execute_compound(Term& term, Value v);
    [[gnu::always_inline]] inline Value evaluate_or_keep(Term& term, Value v);
    [[gnu::noinline]] Value execute_if(Term& term, Value v);
    [[gnu::noinline]] Value block(Term& term, Value v);
    [[gnu::noinline]] Value loop(Term& term, Value v);
    [[gnu::noinline]] Value raise(Term& term);
    [[gnu::noinline]] Value locals(Term& term, Value v);
    [[gnu::noinline]] Value execute_switch(Term& term);
    [[gnu::noinline]] Value execute_try(Term& term, Value v);
    Term& arms_for(Term& term, Value subject);
    void bind(const Term& local, Value value);
    void end_scope(std::size_t locals_before, Span scope) {
        if (live_locals_.size() != locals_before) [[unlikely]]
            release_locals(locals_before, scope);
    }
    void release_locals(std::size_t kept, Span scope);

    // fun, ⊢ᵈ
    [[gnu::always_inline]] inline Value apply(Value function, std::span<const Value> arguments,
                                              Term& site);
    [[gnu::noinline]] Callee& find_callee(Value function, Term& site);
    [[gnu::noinline]] void prepare(Callee& callee, std::span<const Value> arguments,
                                   Activation& activation);
    [[gnu::noinline]] Value fall_off(Callee& callee, Value last);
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
