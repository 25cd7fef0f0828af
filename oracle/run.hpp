// The state of one run, which the rules and the library share.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "core/evaluation.hpp"
#include "oracle/judge.hpp"
#include "oracle/libc/libc.hpp"
#include "oracle/limits.hpp"
#include "oracle/memory/memory.hpp"
#include "oracle/rules/arithmetic.hpp"
#include "oracle/tally.hpp"
#include "oracle/terms/term.hpp"

namespace pmc::oracle {

/// χ, and the term that raised it.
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
    /// A probe is a call that only another library would make. It must leave no trace.
    enum class Kind : std::uint8_t { Call, Probe };
    Kind kind = Kind::Call;
    /// Over which calls the library makes.
    std::uint32_t dispute = 0;
};

class Run {
  public:
    Run(const syntax::Program& checked_program, const RunOptions& run_options)
        : program(checked_program),
          options(run_options),
          judge(output, options.strict),
          memory(judge, options.record_provenance),
          arithmetic(judge, memory),
          tally(judge, options.fuel.value_or(limits::default_fuel)),
          code(program, memory),
          library(*this) {}
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;
    virtual ~Run() = default;

    /// Applies `fun` for the library. The callee may leave an exception in `chi`.
    virtual Value call_back(Value function, std::span<const Value> arguments) = 0;
    /// Does work that is no part of the derivation, though it burns fuel. False if it gets stuck.
    virtual bool run_aside(const std::function<void()>& work) = 0;

    [[nodiscard]] bool raised() const { return chi.flag != Flag::Nil; }
    [[nodiscard]] bool is_probing() const {
        return callback && callback->kind == Callback::Kind::Probe;
    }
    /// Comes before a change that no journal can undo. In a comparator, that disputes the rest of
    /// the run, and ends a probe.
    void note_side_effect() {
        if (!callback) return;
        judge.depend_on(callback->dispute, "how often this happens");
        if (is_probing()) judge.unsupported("a probe has a side effect");
    }

    const syntax::Program& program;
    const RunOptions& options;
    Raised chi;
    std::optional<Callback> callback;
    /// The first heap block that a comparator made. From there on, Region::index is disputed.
    std::optional<std::uint32_t> first_disputed_block;
    std::string output;
    std::string errors;
    std::vector<Provenance::Printed> printers;
    Judge judge;
    Memory memory;
    Arithmetic arithmetic;
    Tally tally;
    Code code;
    Library library;
};

}  // namespace pmc::oracle
