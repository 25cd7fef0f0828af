// Runs the interpreter, and turns the way that it ended into an Evaluation. A run ends in one of
// three ways: `main` returns or throws, `exit` throws Exited, or the monitor throws Stuck.
#include "oracle/oracle.hpp"

#include <new>

#include "oracle/memory/snapshot.hpp"
#include "oracle/rules/dispatch.hpp"
#include "oracle/rules/programs.hpp"
#include "oracle/trace/observer.hpp"
#include "support/deep_stack.hpp"

namespace pmc::oracle {
namespace {

Finished finish_with(Run& run, Finished::Via via, Value status) {
    const Word low_byte = run.monitor.require(status, byte_bits, "the exit status", Use::Ending);
    return {via, static_cast<int>(low_byte)};
}

Thrown leave_uncaught(Run& run, Value value) {
    Thrown thrown{std::string(run.code.exception_name(run.chi.exception)), std::nullopt};
    const Uncertainty uncertainty = run.monitor.uncertainties.of(value);
    if (uncertainty.unknown == 0) {
        run.monitor.require(uncertainty, all_bits, "the exception's value", Use::Ending);
        thrown.value = as_signed(value.bits);
    }
    const Block* block = run.memory.find(value);
    std::string shown = "?";
    if (block != nullptr && block->origin.kind == Storage::Literal) {
        shown = '"' + run.memory.literal_text(value) + '"';
    } else if ((uncertainty.unknown & int_bits) == 0) {
        shown = std::to_string(static_cast<std::int32_t>(value.bits));
    }
    run.libc.report("Unhandled exception " + thrown.name + "(" + shown + ")\n");
    return thrown;
}

/// Runs the program, and sets `where` to the statement that ended it. May throw Stuck.
template <typename Observer>
Ending run_to_end(Machine<Observer>& machine, Span& where) {
    Value result;
    try {
        result = machine.run_program();
    } catch (const Exited& exited) {
        // The activations were unwound with the C++ stack. `exit` has already checked the status.
        machine.monitor.activation = nullptr;
        machine.counter.fire(RuleId::Prog);
        machine.counter.check_fuel();
        where = machine.memory.writer;
        return Finished{Finished::Via::CalledExit, exited.status};
    } catch (const std::bad_alloc&) {
        machine.monitor.activation = nullptr;
        machine.monitor.limit("the machine has too little memory for this program");
    }
    machine.counter.check_fuel();
    if (machine.chi.by != nullptr) {
        machine.monitor.site = machine.chi.by;
        where = machine.chi.by->span;
    } else {
        where = last_byte(machine.code.find_function("main")->body->span);
    }
    if (machine.raised()) return leave_uncaught(machine, result);
    return finish_with(machine, Finished::Via::Returned, result);
}

template <typename Observer>
Evaluation evaluation_of(Machine<Observer>& machine) {
    Evaluation evaluation;
    Observation& observation = evaluation.behaviours.emplace_back();
    Provenance provenance;
    const bool wants_provenance = machine.options.record_provenance;
    try {
        observation.ending = run_to_end(machine, provenance.ending);
        evaluation.obstacle = machine.monitor.used_dispute();
        evaluation.outcome = evaluation.obstacle ? Outcome::Disputed
                             : machine.raised()  ? Outcome::Uncaught
                                                 : Outcome::Exit;
        evaluation.doubt = machine.monitor.doubt();
        if (machine.options.record_memory && !evaluation.doubt.control) {
            observation.memory = snapshot(machine, wants_provenance ? &provenance.memory : nullptr);
        }
    } catch (Stuck& stuck) {
        evaluation.outcome = stuck.outcome;
        evaluation.obstacle = std::move(stuck.obstacle);
        if (const auto& dispute = machine.monitor.used_dispute();
            dispute && machine.monitor.doubt().control) {
            evaluation.obstacle->notes.push_back(
                {"the run followed our reading of a dispute: " + dispute->reason, dispute->span});
        }
    }
    evaluation.invocation = machine.libc.finish();
    observation.output = std::move(machine.output);
    observation.errors = std::move(machine.errors);
    evaluation.steps = machine.counter.steps();
    evaluation.coverage.rules = machine.counter.final_counts();
    machine.observer.report(evaluation);
    if (wants_provenance) {
        provenance.output = std::move(machine.printers);
        evaluation.provenance = std::move(provenance);
    }
    return evaluation;
}

}  // namespace

Evaluation evaluate(const syntax::Program& program, const RunOptions& options) {
    Evaluation evaluation;
    on_deep_stack([&] {
        if (options.record_provenance || options.trace) {
            Machine<RecordingObserver> machine(program, options);
            evaluation = evaluation_of(machine);
        } else if (options.record_contexts) {
            Machine<ContextObserver> machine(program, options);
            evaluation = evaluation_of(machine);
        } else {
            Machine<NullObserver> machine(program, options);
            evaluation = evaluation_of(machine);
        }
    });
    return evaluation;
}

Profile profile(const syntax::Program& program, const RunOptions& options) {
    Profile result;
    on_deep_stack([&] {
        Machine<RecordingObserver> machine(program, options);
        machine.observer.profile_into(result);
        evaluation_of(machine);
    });
    return result;
}

}  // namespace pmc::oracle
