// Faults in branches, loops and switches.
#include <algorithm>
#include <map>
#include <utility>

#include "backends/native/faults/faults.hpp"

namespace pmc::backends::native {

using namespace syntax;

namespace {

struct Condition32 : Generator {
    void branch(const Expr& source, Condition against_zero, Label target) override {
        expression(source);
        emit(Op::Test, Rax, Rax, Width::Bits32);
        jump_if(against_zero, target);
    }
};

struct ContinueSkipsStep : Generator {
    void loop_body(const Loop& source, const LoopLabels& labels) override {
        statement_with({labels.end, labels.test, exits_.on_return}, *source.body);
    }
};

struct ContinueSkipsDoTest : Generator {
    void loop_body(const Loop& source, const LoopLabels& labels) override {
        if (source.tests_first) return Generator::loop_body(source, labels);
        statement_with({labels.end, labels.body, exits_.on_return}, *source.body);
    }
};

struct SwitchAbsorbsContinue : Generator {
    void switch_arm(const Arm& source, Label start, Label end) override {
        const Label outer = std::exchange(exits_.on_continue, end);
        Generator::switch_arm(source, start, end);
        exits_.on_continue = outer;
    }
};

struct NoFallIntoDefault : Generator {
    void switch_arm(const Arm& source, Label start, Label end) override {
        if (!source.label) jump(end);
        Generator::switch_arm(source, start, end);
    }
};

struct CaseLabelsClash : Generator {
    std::map<std::pair<const Function*, std::int64_t>, Label> by_value;

    Label case_label(std::int64_t value) {
        return by_value.try_emplace({function_, value}, new_label()).first->second;
    }
    void jump_if_case(std::int64_t value, Label /*arm*/) override {
        Generator::jump_if_case(value, case_label(value));
    }
    void switch_arm(const Arm& source, Label start, Label end) override {
        Generator::switch_arm(source, source.label ? case_label(source.label->value) : start, end);
    }
};

struct JumpTableGaps : Generator {
    static constexpr std::size_t fewest_cases = 3;
    /// The values of the cases tested so far, for the switch being compiled.
    std::vector<std::int64_t> cases;

    void statement(const Stmt& source) override {
        if (!source.is<Switch>()) return Generator::statement(source);
        auto outer = std::exchange(cases, {});
        Generator::statement(source);
        cases = std::move(outer);
    }
    void jump_if_case(std::int64_t value, Label arm) override {
        cases.push_back(value);
        Generator::jump_if_case(value, arm);
    }
    void switch_arm(const Arm& source, Label start, Label end) override {
        if (source.label || cases.size() < fewest_cases)
            return Generator::switch_arm(source, start, end);
        const auto [low, high] = std::minmax_element(cases.begin(), cases.end());
        const auto last_entry =
            static_cast<std::uint64_t>(*high) - static_cast<std::uint64_t>(*low);
        if (last_entry >= 3 * cases.size()) return Generator::switch_arm(source, start, end);

        const Label body = new_label();
        jump(body);
        bind(start);
        move(Rcx, immediate(*low));
        emit(Op::Subtract, Rax, Rcx);
        emit(Op::Compare, Rax, immediate(static_cast<std::int64_t>(last_entry)));
        jump_if(Condition::BelowEqual, end);
        Generator::switch_arm(source, body, end);
    }
};

}  // namespace

std::vector<Fault> control_faults() {
    return {
        {"condition-32", "Tests only the low half of a condition's value.",
         "conditions were tested in 32 bits", inject<Condition32>},
        {"continue-skips-step", "Sends continue to a for loop's test, past its step.",
         "continue skipped the step of a for loop", inject<ContinueSkipsStep>},
        {"continue-skips-do-test", "Sends continue to the top of a do loop, past its test.",
         "continue skipped the test of a do loop", inject<ContinueSkipsDoTest>},
        {"switch-absorbs-continue", "Sends a continue inside a switch to the end of the switch.",
         "continue inside a switch were a break", inject<SwitchAbsorbsContinue>},
        {"no-fall-into-default", "Leaves a switch after its last case, before default.",
         "the last case never fell through into default", inject<NoFallIntoDefault>},
        {"case-labels-clash",
         "Names a case's label after its function and value, so two switches may define it twice.",
         "two switches in a function shared the label of a case", inject<CaseLabelsClash>},
        {"jump-table-gaps",
         "Sends a value between the cases of a dense switch to its end, past default.",
         "the gaps in a switch's jump table skipped default", inject<JumpTableGaps>},
    };
}

}  // namespace pmc::backends::native
