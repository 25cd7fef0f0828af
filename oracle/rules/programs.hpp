// The rules for calls, declarations and the program, which are sections 3 and 4 of the
// specification. The numbered headings below are its own.
//
// Legend (machine.hpp has more):
//
//   apply(f, arguments)  ρ_g, μ, nil, 0 ⊢ᶜ fun(f)(v₁, …, vₙ)
//   Callee               an entry of `fun`, whose `body` is φ(b)
//   declare(declarator)  ⊢ᵈ CDECL
//   run_program()        ⊢^π
#pragma once

#include <array>
#include <memory>
#include <string>
#include <tuple>

#include "oracle/rules/commands.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {

// 3.2 Functions

template <typename Observer>
Value Machine<Observer>::apply(Value function, std::span<const Value> arguments, Term& site) {
    Callee& callee = find_callee(function, site);
    if (callee.function == nullptr) return libc.call(callee, arguments);
    auto* frame = static_cast<Value*>(alloca(callee.frame_slots(arguments.size()) * sizeof(Value)));
    std::uninitialized_copy(arguments.begin(), arguments.end(), frame);
    return invoke(callee, frame, arguments.size(), site);
}

/// Runs φ(b) = CBLOCK(CLOCAL[(a₁, v₁); …] :: b), and absorbs the flag `ret`. The new frame starts
/// with `count` arguments.
template <typename Observer>
Value Machine<Observer>::invoke(Callee& callee, Value* frame, std::size_t count, Term& site) {
    const Activation* caller = monitor.activation;
    Activation activation{.caller = caller,
                          .callee = &callee,
                          .site = &site,
                          .variadic_arguments = Value::unknown(Cause::Unwritten),
                          .depth = caller != nullptr ? caller->depth + 1 : 1};
    const std::size_t locals_before = live_locals_.size();
    if (callee.prepared_arity != count || activation.depth > limits::call_depth) [[unlikely]] {
        monitor.site = &site;
        prepare(callee, {frame, count}, activation);
    }
    counter.charge_at_most(callee.body->rule_bound, site);

    Value* const outer_frame = std::exchange(frame_, frame);
    monitor.activation = &activation;
    observer.enter(*callee.body);
    Value result = parameters(*callee.body->block.statement);
    proceed(RuleId::Block1, *callee.body->block.rest);
    result = statements(*callee.body->block.rest, result);
    if (chi.flag == Flag::Ret) {
        chi.flag = Flag::Nil;
    } else if (!raised()) {
        result = fall_off(callee, result);
    }
    end_scope(locals_before, callee.body->span);
    monitor.activation = caller;
    frame_ = outer_frame;
    return result;
}

/// The CLOCAL of φ. Each initialiser is the constant of an argument, so none can raise a flag.
template <typename Observer>
Value Machine<Observer>::parameters(Term& first) {
    observer.enter(first);
    Value v;
    for (Term* cell = &first; cell->form == Form::Local; cell = cell->local.rest) {
        v = axiom(*cell->local.initialiser, RuleId::Cst, copy_of(frame_[cell->index]));
        if (cell->boxed) [[unlikely]]
            bind(*cell, v);
        proceed(RuleId::Local1, *cell->local.rest);
    }
    return conclude(RuleId::Local0, v);
}

template <typename Observer>
Callee& Machine<Observer>::find_callee(Value function, Term& site) {
    monitor.site = &site;
    monitor.require(monitor.uncertainties.of_offset(function), all_bits, "the function to call");
    const Block* block = memory.find(function);
    if (block == nullptr || function.bits != 0 ||
        (block->origin.kind != Storage::Function && block->origin.kind != Storage::LibcFunction)) {
        monitor.undefined("a call of something that is no function", "the callee ∈ dom fun");
    }
    return code.callee(block->origin.index);
}

template <typename Observer>
void Machine<Observer>::overflow(Term& site) {
    monitor.site = &site;
    monitor.limit("the calls in progress fill the oracle's stack");
}

/// The slow path of a call. It checks the depth and the arity, lowers the body on the first call,
/// and stores variadic arguments.
template <typename Observer>
void Machine<Observer>::prepare(Callee& callee, std::span<const Value> arguments,
                                Activation& activation) {
    if (activation.depth > limits::call_depth) {
        monitor.limit("more than " + counted(limits::call_depth, "call") + " are in progress");
    }
    const syntax::Function& function = *callee.function;
    const std::size_t named = function.parameters.size();
    const bool is_variadic = function.arity == syntax::Function::Arity::Variadic;
    if (arguments.size() < named || (arguments.size() > named && !is_variadic)) {
        monitor.undefined("`" + function.name + "` takes " + (is_variadic ? "at least " : "") +
                              counted(named, "argument") + ", and is called with " +
                              std::to_string(arguments.size()),
                          "fun(f) has n parameters", {{"defined here", function.span}});
    }
    if (callee.body == nullptr) {
        callee.body = &code.lower(function);
        if (uses_shapes) code.assign_shapes();
    }
    if (is_variadic) {
        activation.variadic_arguments = memory.hold_arguments(
            {.kind = Storage::VariadicArguments, .name = function.name, .span = function.span},
            arguments.subspan(named));
        live_locals_.push_back(activation.variadic_arguments);
    } else {
        callee.prepared_arity = named;
    }
}

/// Gives the result of a function that ends without `return`. It is disputed: the rules give the
/// last value, and the compiler of the specification's author gives 0.
template <typename Observer>
Value Machine<Observer>::fall_off(Callee& callee, Value last) {
    chi.by = nullptr;
    if (last.is_null() && !monitor.strict()) return last;
    if (!callee.fall_off_result.is_plain()) return callee.fall_off_result;
    const bool detailed = Monitor::wants_details(*callee.body);
    const std::string theirs =
        detailed && last.is_plain() ? ", " + std::to_string(as_signed(last.bits)) : "";
    const std::uint32_t dispute =
        monitor.dispute(*callee.body, last_byte(callee.body->span),
                        "`" + std::string(callee.name) + "` ends without `return`",
                        {"it gives 0", "it gives the last value that it computed" + theirs});
    const Value result = monitor.uncertainties.make(0, {.disputed = all_bits, .dispute = dispute});
    if (!detailed) callee.fall_off_result = result;
    return result;
}

template <typename Observer>
Value Machine<Observer>::call_back(Value function, std::span<const Value> arguments) {
    Term& site = *monitor.site;
    if (static_cast<const char*>(__builtin_frame_address(0)) < stack_floor_) overflow(site);
    const Value result = apply(function, arguments, site);
    monitor.site = &site;
    return result;
}

template <typename Observer>
bool Machine<Observer>::run_unrecorded(const std::function<void()>& work) {
    const auto counts = counter.counts();
    const auto place = std::tuple(frame_, monitor.activation, monitor.site, chi, is_unrecorded_);
    const std::size_t locals_before = live_locals_.size();
    chi = {};
    observer.mute(is_unrecorded_ = true);
    bool finished = true;
    try {
        work();
    } catch (const Stuck& stuck) {
        if (stuck.outcome == Outcome::Limit) throw;
        end_scope(locals_before, {});
        finished = false;
    }
    std::tie(frame_, monitor.activation, monitor.site, chi, is_unrecorded_) = place;
    observer.mute(is_unrecorded_);
    const std::uint64_t steps = counter.steps();
    counter.restore(counts);
    counter.burn_fuel(steps - counter.steps());
    return finished;
}

// 3.1 Global variables

template <typename Observer>
void Machine<Observer>::declare(const syntax::Declarator& declarator) {
    RuleId rule = RuleId::DeclNone;
    Value value;
    if (declarator.initialiser) {
        // DECL takes a constant, so the rules that fold the initialiser are not counted or traced.
        Term& initialiser = code.lower(*declarator.initialiser);
        const auto counts = counter.counts();
        observer.mute(true);
        value = evaluate(initialiser);
        observer.mute(false);
        counter.restore(counts);
        rule = initialiser.rule == RuleId::Str ? RuleId::DeclString : RuleId::DeclCst;
    }
    memory.writer = declarator.span;
    memory.store(code.global(declarator.name.binding.index), word_bytes, value);
    counter.fire(rule);
    observer.declare(rule, declarator.name.text, declarator.span, value);
}

// 4 Program

template <typename Observer>
Value Machine<Observer>::call_main() {
    const Callee* main = code.find_function("main");
    if (main == nullptr) monitor.undefined("the program has no `main`", "main ∈ dom ρ");
    Term& site = code.make(Form::Call, RuleId::Call, main->function->span);
    monitor.site = &site;
    const std::size_t count = main->function->parameters.size();
    if (count > 2) monitor.unsupported("`main` has more than two parameters");
    const std::array<Value, 2> arguments{Value{options.invocation.arguments.size() + 1, 0},
                                         count == 2 ? libc.make_argument_vector() : Value{}};
    observer.enter(site);
    const Value result = apply(main->address, std::span(arguments).first(count), site);
    // Most compilers leave an arbitrary exit status when `main` ends without `return`.
    if (!raised() && chi.by == nullptr) monitor.doubt_ending();
    monitor.site = nullptr;
    return conclude(RuleId::Call, result);
}

template <typename Observer>
Value Machine<Observer>::run_program() {
    // The stack is checked only at calls. The margin leaves room for the deepest expression and the
    // largest frame between two checks.
    constexpr std::size_t margin = std::size_t{24} << 20;
    stack_floor_ = static_cast<const char*>(deep_stack_floor()) + margin;
    observer.begin_program();
    libc.open_standard_streams();
    for (const syntax::Item& item : program.items) {
        if (const auto* function = std::get_if<syntax::Function>(&item)) {
            counter.fire(RuleId::Fun);
            observer.declare(RuleId::Fun, function->name, function->span, std::nullopt);
            continue;
        }
        for (const auto& declarator : std::get<syntax::Declaration>(item).declarators) {
            declare(declarator);
        }
    }
    const Value result = call_main();
    counter.fire(RuleId::Prog);
    observer.end_program(result);
    return result;
}

}  // namespace pmc::oracle
