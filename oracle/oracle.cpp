// Runs the machine, and turns the way that it ended into an Evaluation.
#include "oracle/oracle.hpp"

#include <new>

#include "oracle/memory/snapshot.hpp"
#include "oracle/rules/programs.hpp"
#include "oracle/trace/watcher.hpp"
#include "support/deep_stack.hpp"

namespace pmc::oracle {
namespace {

Finished finish_with(Run& run, Finished::Via via, Value status) {
    const Word low_byte = run.judge.require(status, byte_bits, "the exit status", Use::Ending);
    return {via, static_cast<int>(low_byte)};
}

Thrown leave_uncaught(Run& run, Value value) {
    Thrown thrown{std::string(run.code.exception_name(run.chi.exception)), std::nullopt};
    const Shade shade = run.judge.shades.of(value);
    if (shade.unknown == 0) {
        run.judge.require(shade, all_bits, "the exception's value", Use::Ending);
        thrown.value = as_signed(value.bits);
    }
    const Block* block = run.memory.find(value);
    std::string shown = "?";
    if (block != nullptr && block->origin.kind == Storage::Literal) {
        shown = '"' + run.memory.literal_text(value) + '"';
    } else if ((shade.unknown & int_bits) == 0) {
        shown = std::to_string(static_cast<std::int32_t>(value.bits));
    }
    run.library.report("Unhandled exception " + thrown.name + "(" + shown + ")\n");
    return thrown;
}

/// Throws Stuck. `where` gets the statement that ended the run.
template <typename Observer>
Ending run_to_end(Machine<Observer>& machine, Span& where) {
    Value result;
    try {
        result = machine.run_program();
    } catch (const Exited& exited) {
        // The calls that were in progress are unwound, and `exit` has judged the status itself.
        machine.judge.activation = nullptr;
        machine.tally.fire(RuleId::Prog);
        machine.tally.check();
        where = machine.memory.writer;
        return Finished{Finished::Via::CalledExit, exited.status};
    } catch (const std::bad_alloc&) {
        machine.judge.activation = nullptr;
        machine.judge.limit("the machine has too little memory for this program");
    }
    machine.tally.check();
    if (machine.chi.by != nullptr) {
        machine.judge.site = machine.chi.by;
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
        evaluation.obstacle = machine.judge.used_dispute();
        evaluation.outcome = evaluation.obstacle ? Outcome::Disputed
                             : machine.raised()  ? Outcome::Uncaught
                                                 : Outcome::Exit;
        evaluation.doubt = machine.judge.doubt();
        if (!evaluation.doubt.control) {
            observation.memory = snapshot(machine, wants_provenance ? &provenance.memory : nullptr);
        }
    } catch (Stuck& stuck) {
        evaluation.outcome = stuck.outcome;
        evaluation.obstacle = std::move(stuck.obstacle);
        if (const auto& dispute = machine.judge.used_dispute();
            dispute && machine.judge.doubt().control) {
            evaluation.obstacle->notes.push_back(
                {"the run followed our reading of a dispute: " + dispute->reason, dispute->span});
        }
    }
    evaluation.invocation = machine.library.finish();
    observation.output = std::move(machine.output);
    observation.errors = std::move(machine.errors);
    evaluation.steps = machine.tally.steps();
    evaluation.coverage.rules = machine.tally.final_counts();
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
        if (options.record_contexts || options.record_provenance || options.trace) {
            Machine<Watcher> machine(program, options);
            evaluation = evaluation_of(machine);
        } else {
            Machine<Unwatched> machine(program, options);
            evaluation = evaluation_of(machine);
        }
    });
    return evaluation;
}

Profile profile(const syntax::Program& program, const RunOptions& options) {
    Profile result;
    on_deep_stack([&] {
        Machine<Watcher> machine(program, options);
        machine.observer.profile_into(result);
        evaluation_of(machine);
    });
    return result;
}

}  // namespace pmc::oracle
