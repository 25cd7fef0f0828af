// The state of one run, which the rules and the libc model share.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/evaluation.hpp"
#include "oracle/libc/libc.hpp"
#include "oracle/limits.hpp"
#include "oracle/memory/memory.hpp"
#include "oracle/monitor.hpp"
#include "oracle/rule_counter.hpp"
#include "oracle/rules/arithmetic.hpp"
#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// The flag χ, and the term that raised it.
struct Raised {
    Flag flag = Flag::Nil;
    std::uint32_t exception = 0;
    Term* by = nullptr;
};

/// Thrown by `exit`.
struct Exited {
    int status = 0;
};

/// A call of a comparator, in progress.
struct Callback {
    /// A probe is a call that glibc does not make, though another libc could. Its effects are
    /// undone.
    enum class Kind : std::uint8_t { Call, Probe };
    Kind kind = Kind::Call;
    /// The dispute over which comparisons libc makes.
    std::uint32_t dispute = 0;
};

class Run {
  public:
    Run(const syntax::Program& checked_program, const RunOptions& run_options)
        : program(checked_program),
          options(run_options),
          monitor(output, options.strict),
          memory(monitor, options.record_provenance),
          arithmetic(monitor, memory),
          counter(monitor, options.fuel.value_or(limits::default_fuel)),
          code(program, memory),
          libc(*this) {}
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    virtual ~Run() = default;

    /// Calls a function on behalf of libc. The callee may leave an exception in `chi`.
    virtual Value call_back(Value function, std::span<const Value> arguments) = 0;
    /// Runs `work` without counting or tracing its rules, though it still burns fuel. Returns false
    /// if the work gets stuck.
    virtual bool run_unrecorded(const std::function<void()>& work) = 0;

    [[nodiscard]] bool raised() const { return chi.flag != Flag::Nil; }
    [[nodiscard]] bool is_probing() const {
        return callback && callback->kind == Callback::Kind::Probe;
    }
    /// Call this before a side effect that a Journal cannot undo. Inside a comparator, it disputes
    /// the rest of the run. Inside a probe, it also aborts the probe.
    void note_side_effect() {
        if (!callback) return;
        monitor.depend_on(callback->dispute, "how often this happens");
        if (is_probing()) monitor.unsupported("a probe has a side effect");
    }

    const syntax::Program& program;
    const RunOptions& options;
    Raised chi;
    std::optional<Callback> callback;
    /// The index of the first heap block that a comparator allocated. Another libc would number
    /// this block and all later ones differently.
    std::optional<std::uint32_t> first_disputed_block;
    std::string output;
    std::string errors;
    std::vector<Provenance::Printed> printers;
    Monitor monitor;
    Memory memory;
    Arithmetic arithmetic;
    RuleCounter counter;
    Code code;
    Libc libc;
};

}  // namespace pmc::oracle
