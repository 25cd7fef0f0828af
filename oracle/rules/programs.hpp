// Sections 3 and 4 of the specification: `fun`, the declarations and the program.
#pragma once

#include <array>
#include <string>
#include <tuple>

#include "oracle/rules/commands.hpp"
#include "support/deep_stack.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {

// 3.2 Functions

/// ρ_g, μ, nil, 0 ⊢ fun(function)(arguments), with `ret` absorbed.
template <typename Observer>
Value Machine<Observer>::apply(Value function, std::span<const Value> arguments, Term& site) {
    const Block* block = memory.find(function);
    const bool is_own = block != nullptr && block->origin.kind == Storage::Function &&
                        function.bits == 0 && function.shade() == 0;
    Callee& callee = is_own ? code.callee(block->origin.index) : doubtful_callee(function, site);
    if (callee.function == nullptr) return library.call(callee, arguments);

    const Activation* caller = judge.activation;
    Activation activation{.caller = caller,
                          .callee = &callee,
                          .site = &site,
                          .arguments = arguments.data(),
                          .further_arguments = Value::unknown(Cause::Unwritten),
                          .depth = caller != nullptr ? caller->depth + 1 : 1};
    const std::size_t locals_before = live_locals_.size();
    const std::size_t frame_bytes = (callee.function->slot_count + 1) * sizeof(Value);
    if (callee.usual_arity != arguments.size() || activation.depth > limits::call_depth)
        [[unlikely]] {
        judge.site = &site;
        prepare(callee, arguments, activation);
    }
    tally.pace(callee.body->weight, site);

    Value* const outer_frame = std::exchange(frame_, static_cast<Value*>(alloca(frame_bytes)));
    judge.activation = &activation;
    observer.enter(*callee.body);
    Value result = this->block(*callee.body, Value{});
    if (chi.flag == Flag::Ret) {
        chi.flag = Flag::Nil;
    } else if (!raised()) {
        result = fall_off(callee, result);
    }
    end_scope(locals_before, callee.body->span);
    judge.activation = caller;
    frame_ = outer_frame;
    return result;
}

template <typename Observer>
Callee& Machine<Observer>::doubtful_callee(Value function, Term& site) {
    judge.site = &site;
    judge.require(judge.shades.of_offset(function), all_bits, "the function to call");
    const Block* block = memory.find(function);
    if (block == nullptr || function.bits != 0 ||
        (block->origin.kind != Storage::Function &&
         block->origin.kind != Storage::LibraryFunction)) {
        judge.undefined("a call of something that is no function", "the callee ∈ dom fun");
    }
    return code.callee(block->origin.index);
}

/// All that most calls can do without.
template <typename Observer>
void Machine<Observer>::prepare(Callee& callee, std::span<const Value> arguments,
                                Activation& activation) {
    if (activation.depth > limits::call_depth) {
        judge.limit("more than " + counted(limits::call_depth, "call") + " are in progress");
    }
    const syntax::Function& function = *callee.function;
    const std::size_t named = function.parameters.size();
    const bool is_variadic = function.arity == syntax::Function::Arity::Variadic;
    if (arguments.size() < named || (arguments.size() > named && !is_variadic)) {
        judge.undefined("`" + function.name + "` takes " + (is_variadic ? "at least " : "") +
                            counted(named, "argument") + ", and is called with " +
                            std::to_string(arguments.size()),
                        "fun(f) has n parameters", {{"defined here", function.span}});
    }
    if (callee.body == nullptr) callee.body = &code.lower(function);
    if (is_variadic) {
        activation.further_arguments = memory.hold_arguments(
            {.kind = Storage::FurtherArguments, .name = function.name, .span = function.span},
            arguments.subspan(named));
        live_locals_.push_back(activation.further_arguments);
    } else {
        callee.usual_arity = named;
    }
}

/// The rules give the last value, and the author's compiler gives 0.
template <typename Observer>
Value Machine<Observer>::fall_off(Callee& callee, Value last) {
    chi.by = nullptr;
    if (last.is_null() && !judge.strict()) return last;
    if (!callee.usual_fall.is_plain()) return callee.usual_fall;
    const bool detailed = Judge::wants_details(*callee.body);
    const std::string theirs =
        detailed && last.is_plain() ? ", " + std::to_string(as_signed(last.bits)) : "";
    const std::uint32_t dispute =
        judge.dispute(*callee.body, last_byte(callee.body->span),
                      "`" + std::string(callee.name) + "` ends without `return`",
                      {"it gives 0", "it gives the last value that it computed" + theirs});
    const Value result = judge.shades.make(0, {.disputed = all_bits, .dispute = dispute});
    if (!detailed) callee.usual_fall = result;
    return result;
}

template <typename Observer>
Value Machine<Observer>::call_back(Value function, std::span<const Value> arguments) {
    Term& site = *judge.site;
    if (static_cast<const char*>(__builtin_frame_address(0)) < stack_floor_) {
        judge.limit("the calls in progress fill the oracle's stack");
    }
    const Value result = apply(function, arguments, site);
    judge.site = &site;
    return result;
}

template <typename Observer>
bool Machine<Observer>::run_aside(const std::function<void()>& work) {
    const auto counts = tally.counts();
    const auto place = std::tuple(frame_, judge.activation, judge.site, chi, is_aside_);
    const std::size_t locals_before = live_locals_.size();
    chi = {};
    observer.mute(is_aside_ = true);
    bool finished = true;
    try {
        work();
    } catch (const Stuck& stuck) {
        if (stuck.outcome == Outcome::Limit) throw;
        end_scope(locals_before, {});
        finished = false;
    }
    std::tie(frame_, judge.activation, judge.site, chi, is_aside_) = place;
    observer.mute(is_aside_);
    const std::uint64_t steps = tally.steps();
    tally.restore(counts);
    tally.burn(steps - tally.steps());
    return finished;
}

// 3.1 Global variables

template <typename Observer>
void Machine<Observer>::declare(const syntax::Declarator& declarator) {
    RuleId rule = RuleId::DeclNone;
    Value value;
    if (declarator.initialiser) {
        // The rules take a constant, so those that fold the initialiser to one do not count.
        Term& initialiser = code.lower(*declarator.initialiser);
        const auto counts = tally.counts();
        observer.mute(true);
        value = evaluate(initialiser);
        observer.mute(false);
        tally.restore(counts);
        rule = initialiser.rule == RuleId::Str ? RuleId::DeclString : RuleId::DeclCst;
    }
    memory.writer = declarator.span;
    memory.store(code.global(declarator.name.binding.index), word_bytes, value);
    tally.fire(rule);
    observer.declare(rule, declarator.name.text, declarator.span, value);
}

// 4 Program

template <typename Observer>
Value Machine<Observer>::call_main() {
    const Callee* main = code.find_function("main");
    if (main == nullptr) judge.undefined("the program has no `main`", "main ∈ dom ρ");
    Term& site = code.make(Form::Call, RuleId::Call, main->function->span);
    judge.site = &site;
    const std::size_t count = main->function->parameters.size();
    if (count > 2) judge.unsupported("`main` has more than two parameters");
    const std::array<Value, 2> arguments{Value{options.invocation.arguments.size() + 1, 0},
                                         count == 2 ? library.make_argument_vector() : Value{}};
    observer.enter(site);
    const Value result = apply(main->address, std::span(arguments).first(count), site);
    // Most compilers leave anything at all in the status of a `main` without `return`.
    if (!raised() && chi.by == nullptr) judge.doubt_ending();
    judge.site = nullptr;
    return conclude(RuleId::Call, result);
}

template <typename Observer>
Value Machine<Observer>::run_program() {
    // The margin holds the deepest expression and the largest frame that come after a check.
    constexpr std::size_t margin = std::size_t{24} << 20;
    stack_floor_ = static_cast<const char*>(deep_stack_floor()) + margin;
    observer.begin_program();
    library.open_standard_streams();
    for (const syntax::Item& item : program.items) {
        if (const auto* function = std::get_if<syntax::Function>(&item)) {
            tally.fire(RuleId::Fun);
            observer.declare(RuleId::Fun, function->name, function->span, std::nullopt);
            continue;
        }
        for (const auto& declarator : std::get<syntax::Declaration>(item).declarators) {
            declare(declarator);
        }
    }
    const Value result = call_main();
    tally.fire(RuleId::Prog);
    observer.end_program(result);
    return result;
}

}  // namespace pmc::oracle
