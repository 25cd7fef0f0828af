// The state of one run, which the rules and the library share.
#pragma once

#include <span>

#include "core/evaluation.hpp"
#include "oracle/arithmetic.hpp"
#include "oracle/code.hpp"
#include "oracle/judge.hpp"
#include "oracle/library/library.hpp"
#include "oracle/limits.hpp"
#include "oracle/memory.hpp"
#include "oracle/tally.hpp"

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

    [[nodiscard]] bool raised() const { return chi.flag != Flag::Nil; }

    const syntax::Program& program;
    const RunOptions& options;
    Raised chi;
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
