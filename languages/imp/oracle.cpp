// IMP's oracle, a big-step interpreter. `imp_rules` states the rules under the specification's
// names, and `ImpOracle` applies them. Each `execute` or `evaluate` opens a Goal for its judgement,
// and `goal.by` names the rule that derives it.

#include <fmt/format.h>

#include "languages/imp/imp.hpp"
#include "support/match.hpp"

namespace pmc::languages::imp {
namespace {

using imp_while::Integer;

/// The values index `imp_rules`, so the two lists must have the same order.
enum class ImpRule : std::uint8_t {
    AevalI,
    AevalX,
    AevalAdd,
    AevalMul,
    BevalTrue,
    BevalFalse,
    BevalLeT,
    BevalLeF,
    CevalSkip,
    CevalAssgn,
    CevalSeq,
    CevalIfT,
    CevalIfF,
    CevalWhileF,
    CevalWhileT
};

/// Each row gives a rule's name, premises, conclusion and explanation.
constexpr auto imp_rules = std::to_array<Rule>({
    {"AEVAL-I", "", "st, i ↪ i", "A number is its own value."},
    {"AEVAL-X", "n = lookup(x, st)", "st, x ↪ n",
     "A variable has the value that it was last given. If it was given none, no rule applies."},
    {"AEVAL-ADD", "st, a₁ ↪ n₁\nst, a₂ ↪ n₂", "st, plus a₁ a₂ ↪ n₁ + n₂",
     "Integers are unbounded, so a sum is exact."},
    {"AEVAL-MUL", "st, a₁ ↪ n₁\nst, a₂ ↪ n₂", "st, times a₁ a₂ ↪ n₁ × n₂",
     "A product is exact. The specification has no rule for times, so this one follows AEVAL-ADD."},
    {"BEVAL-TRUE", "", "st, true ↪ true", "true holds."},
    {"BEVAL-FALSE", "", "st, false ↪ false", "false does not hold."},
    {"BEVAL-LE_T", "st, a₁ ↪ n₁\nst, a₂ ↪ n₂\nn₁ ≤ n₂", "st, le a₁ a₂ ↪ true",
     "The comparison is signed, and holds of equal numbers."},
    {"BEVAL-LE_F", "st, a₁ ↪ n₁\nst, a₂ ↪ n₂\nn₁ > n₂", "st, le a₁ a₂ ↪ false",
     "The comparison fails only if the left is greater."},
    {"CEVAL-SKIP", "", "st, skip ↪ st", "skip changes nothing."},
    {"CEVAL-ASSGN", "st, a ↪ n", "st, assn x a ↪ append(st, x, n)",
     "The new value replaces any old one. The final store is printed in name order."},
    {"CEVAL-SEQ", "st, c₀ ↪ st₀\nst₀, c₁ ↪ st₁", "st, seq c₀ c₁ ↪ st₁",
     "The second command starts from the first one's store."},
    {"CEVAL-IF-T", "st, b ↪ true\nst, c₀ ↪ st₀", "st, if b then c₀ else c₁ ↪ st₀",
     "Only the first branch runs."},
    {"CEVAL-IF-F", "st, b ↪ false\nst, c₁ ↪ st₀", "st, if b then c₀ else c₁ ↪ st₀",
     "Only the second branch runs."},
    {"CEVAL-WHILE-F", "st, b ↪ false", "st, while b do c ↪ st",
     "The test comes first, so the body may never run."},
    {"CEVAL-WHILE-T", "st, b ↪ true\nst, c ↪ st₀\nst₀, while b do c ↪ st₁",
     "st, while b do c ↪ st₁", "The body runs, and then the whole loop again."},
});

class ImpOracle {
  public:
    explicit ImpOracle(imp_while::StoreRun& run) : run_(run) {}

    void execute(std::span<const Com> commands) {
        const std::uint32_t end = commands.back().span.end;
        Goal goal(run_.recorder, {commands.front().span.begin, end});
        for (; commands.size() > 1; commands = commands.subspan(1)) {
            goal.by(CevalSeq);
            execute(commands.first(1));
            goal.then({commands[1].span.begin, end});
        }
        execute(commands.front(), goal);
        goal.gives([&] { return run_.store_text(); });
    }

  private:
    using enum ImpRule;

    void execute(const Com& command, Goal& goal) {
        match(
            command.node, [&](const Skip&) { goal.by(CevalSkip); },
            [&](const Assign& assignment) {
                goal.by(CevalAssgn);
                run_.store[assignment.slot] = evaluate(assignment.value);
            },
            [&](const If& branch) {
                const bool holds = evaluate(branch.condition);
                goal.by(holds ? CevalIfT : CevalIfF);
                execute(holds ? branch.then : branch.otherwise);
            },
            [&](const While& loop) {
                while (evaluate(loop.condition)) {
                    goal.by(CevalWhileT);
                    execute(loop.body);
                    goal.then(command.span);
                }
                goal.by(CevalWhileF);
            });
    }

    bool evaluate(const Bexp& condition) {
        Goal goal(run_.recorder, condition.span);
        const bool holds = match(
            condition.node,
            [&](const Boolean& constant) {
                goal.by(constant.value ? BevalTrue : BevalFalse);
                return constant.value;
            },
            [&](const AtMost& comparison) {
                const Integer left = evaluate(comparison.left);
                const bool at_most = left <= evaluate(comparison.right);
                goal.by(at_most ? BevalLeT : BevalLeF);
                return at_most;
            });
        goal.gives([&] { return holds ? "true" : "false"; });
        return holds;
    }

    Integer evaluate(const Aexp& expression) {
        Goal goal(run_.recorder, expression.span);
        Integer value = match(
            expression.node,
            [&](const Number& number) {
                goal.by(AevalI);
                return number.value;
            },
            [&](const Variable& variable) {
                goal.by(AevalX);
                if (!run_.store[variable.slot]) unbound(expression.span);
                return *run_.store[variable.slot];
            },
            [&](const Arithmetic& operation) {
                const bool adds = operation.op == Arithmetic::Op::Plus;
                goal.by(adds ? AevalAdd : AevalMul);
                const Integer left = evaluate(*operation.left);
                const Integer right = evaluate(*operation.right);
                return adds ? left + right : left * right;
            });
        goal.gives([&] { return value.text(); });
        return run_.record(std::move(value), expression.span);
    }

    [[noreturn]] void unbound(Span variable) const {
        throw Stuck{Outcome::Undefined,
                    {fmt::format("'{}' is read, but has been given no value",
                                 run_.recorder.quote(variable)),
                     variable, run_.recorder.name_of(AevalX), "n = lookup(x, st)"}};
    }

    imp_while::StoreRun& run_;
};

}  // namespace

std::span<const Rule> rules() { return imp_rules; }

void derive(const Sequence& program, imp_while::StoreRun& run) { ImpOracle(run).execute(program); }

bool is_administrative(std::size_t rule) {
    using enum ImpRule;
    constexpr std::array leading{AevalI, AevalX, CevalSkip, CevalAssgn, CevalSeq};
    return std::ranges::count(leading, static_cast<ImpRule>(rule)) > 0;
}

}  // namespace pmc::languages::imp
