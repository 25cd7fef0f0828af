// What the interpreter tells its observer about each judgement. NullObserver ignores it all, and
// compiles to nothing.
#pragma once

#include <optional>
#include <string_view>

#include "oracle/run.hpp"

namespace pmc::oracle {

struct NullObserver {
    explicit NullObserver(Run& /*run*/) {}

    /// The judgement of a term starts.
    static void enter(const Term& /*term*/) {}
    /// Names the current judgement's rule early, in case the run stops before its conclusion.
    static void expect(RuleId /*rule*/) {}
    static void conclude(RuleId /*rule*/, Value /*value*/) {}
    /// Stands for `enter` and `conclude` of a judgement that has no premises.
    static void axiom(const Term& /*term*/, RuleId /*rule*/, Value /*value*/) {}
    /// The current judgement is an instance of `rule`. Its last premise, `rest`, starts now and
    /// will give its result.
    static void proceed(RuleId /*rule*/, const Term& /*rest*/) {}
    static void skip(const Term& /*term*/, Value /*value*/) {}
    /// A last premise is skipped, after its rule was concluded.
    static void skip_rest(const Term& /*rest*/, Value /*value*/) {}
    /// The last premise of OPSET, which has no term of its own.
    static void operate(const Term& /*term*/, Value /*left*/, Value /*right*/, Value /*result*/) {}
    static void declare(RuleId /*rule*/, std::string_view /*name*/, Span /*span*/,
                        std::optional<Value> /*value*/) {}
    static void begin_program() {}
    static void end_program(Value /*value*/) {}
    static void mute(bool /*muted*/) {}
    /// Adds what was recorded to the result.
    static void report(Evaluation& /*evaluation*/) {}
};

}  // namespace pmc::oracle
