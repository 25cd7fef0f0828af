// While's oracle, which follows the pretty-big-step rules of rules.cpp. Each rule evaluates one
// subterm and passes its outcome to an intermediate form, such as `if₁`. If that outcome is an
// error, one generic abort rule propagates it from any form. In the code, `goal.by` names a rule
// and `pass_to_form` enters an intermediate form.

#include <fmt/format.h>

#include "languages/while/rules.hpp"
#include "languages/while/while.hpp"
#include "support/match.hpp"

namespace pmc::languages::while_procedures {
namespace {

using imp_while::Integer;
using End = imp_while::StoreProgram::End;
/// An absent value stands for Err.
using Value = std::optional<Integer>;

constexpr std::size_t most_nested_calls = 100'000;

class WhileOracle {
  public:
    explicit WhileOracle(imp_while::StoreRun& run) : run_(run) {}

    End program(const Tree& tree) {
        const Span main = span_of(tree.main);
        const auto rest_from = [&](std::size_t index) {
            return index < tree.procedures.size()
                       ? Span{tree.procedures[index].span.begin, main.end}
                       : main;
        };
        Goal goal(run_.recorder, rest_from(0));
        for (std::size_t index = 0; index < tree.procedures.size(); ++index) {
            goal.by(RuleId::FunDecl);
            procedures_[tree.procedures[index].name] = &tree.procedures[index];
            goal.then(rest_from(index + 1));
        }
        goal.by(RuleId::Stat);
        return concluded(goal, execute(tree.main));
    }

  private:
    struct Context {
        std::size_t parameter = 0;
        Integer value;
    };

    static Span span_of(std::span<const Stmt> statements) {
        return {statements.front().span.begin, statements.back().span.end};
    }
    static std::string shown(const Value& value) { return value ? "val " + value->text() : "Err"; }
    [[nodiscard]] std::string shown(End end) const {
        return end == End::Store ? "ret " + run_.store_text() : "Err";
    }

    template <typename Out>
    Out concluded(Goal& goal, Out outcome) {
        goal.gives([&] { return shown(outcome); });
        return outcome;
    }

    /// Passes an outcome to an intermediate form, in which `{}` stands for the source at `span`.
    /// Returns false if the outcome is an error, so that the abort rule applied.
    template <typename Out>
    bool pass_to_form(Goal& goal, std::string_view form, Span span, const Out& outcome,
                      RuleId abort = RuleId::AbortS) {
        goal.then(span);
        goal.about([&] {
            return fmt::format("{}, {}", fmt::format(fmt::runtime(form), run_.recorder.quote(span)),
                               shown(outcome));
        });
        if (is_error(outcome)) goal.by(abort);
        return !is_error(outcome);
    }
    static bool is_error(const Value& value) { return !value; }
    static bool is_error(End end) { return end == End::Error; }

    [[nodiscard]] bool is_parameter(std::size_t slot) const {
        return !calls_.empty() && calls_.back().parameter == slot;
    }

    Value evaluate(const Expr& expression) {
        Goal goal(run_.recorder, expression.span);
        Value value = match(
            expression.node,
            [&](const Constant& constant) -> Value {
                goal.by(RuleId::Cst);
                return constant.value;
            },
            [&](const Variable& variable) -> Value {
                if (is_parameter(variable.slot)) {
                    goal.by(RuleId::VarCxt);
                    return calls_.back().value;
                }
                goal.by(run_.store[variable.slot] ? RuleId::Var : RuleId::VarUndef);
                return run_.store[variable.slot];
            },
            [&](const Sum& sum) -> Value {
                goal.by(RuleId::Add);
                const Value left = evaluate(*sum.left);
                if (!pass_to_form(goal, "+₁ {}", sum.right->span, left, RuleId::AbortE))
                    return std::nullopt;
                goal.by(RuleId::Add1);
                const Value right = evaluate(*sum.right);
                if (!pass_to_form(goal, "+₂", expression.span, right, RuleId::AbortE))
                    return std::nullopt;
                goal.by(RuleId::Add2);
                return *left + *right;
            });
        if (value) value = run_.record(std::move(*value), expression.span);
        return concluded(goal, std::move(value));
    }

    End execute(std::span<const Stmt> statements) {
        Goal goal(run_.recorder, span_of(statements));
        while (statements.size() > 1) {
            goal.by(RuleId::Seq);
            const End first = execute(statements.first(1));
            statements = statements.subspan(1);
            if (!pass_to_form(goal, ";₁ {}", span_of(statements), first))
                return concluded(goal, first);
            goal.by(RuleId::Seq1);
            goal.then(span_of(statements));
        }
        const Stmt& last = statements.front();
        return concluded(
            goal, std::visit([&](const auto& form) { return this->execute(form, last.span, goal); },
                             last.node));
    }

    static End execute(const Skip& /*skip*/, Span /*span*/, Goal& goal) {
        goal.by(RuleId::Skip);
        return End::Store;
    }

    static End execute(const Abort& /*abort*/, Span /*span*/, Goal& goal) {
        goal.by(RuleId::Abort);
        return End::Error;
    }

    End execute(const Assign& assignment, Span /*span*/, Goal& goal) {
        goal.by(RuleId::Asn);
        Value value = evaluate(assignment.value);
        if (!pass_to_form(goal, "{} :=₁", assignment.name, value)) return End::Error;
        if (is_parameter(assignment.slot)) {
            goal.by(RuleId::Asn1Immutable);
            return End::Error;
        }
        goal.by(RuleId::Asn1);
        run_.store[assignment.slot] = std::move(value);
        return End::Store;
    }

    End execute(const If& branch, Span span, Goal& goal) {
        goal.by(RuleId::If);
        const Value test = evaluate(branch.condition);
        if (!pass_to_form(goal, "if₁ {}", {branch.condition.span.end, span.end}, test))
            return End::Error;
        goal.by(test->is_zero() ? RuleId::If1False : RuleId::If1True);
        return execute(test->is_zero() ? branch.otherwise : branch.then);
    }

    End execute(const While& loop, Span span, Goal& goal) {
        const Span parts{loop.condition.span.begin, span.end};
        goal.by(RuleId::While);
        for (End turn = End::Store; pass_to_form(goal, "while₁ {}", parts, turn);
             turn = execute(loop.body)) {
            goal.by(RuleId::While1);
            const Value test = evaluate(loop.condition);
            if (!pass_to_form(goal, "while₂ {}", parts, test)) break;
            goal.by(test->is_zero() ? RuleId::While2False : RuleId::While2True);
            if (test->is_zero()) return End::Store;
        }
        return End::Error;
    }

    End execute(const Call& call, Span span, Goal& goal) {
        goal.by(RuleId::FunCall);
        Value argument = evaluate(call.argument);
        const Span name{span.begin, span.begin + static_cast<std::uint32_t>(call.name.size())};
        if (!pass_to_form(goal, "call₁ {}", name, argument)) return End::Error;
        const auto found = procedures_.find(call.name);
        goal.by(found == procedures_.end() ? RuleId::FunCall1Undef : RuleId::FunCall1);
        if (found == procedures_.end()) return End::Error;
        if (calls_.size() == most_nested_calls)
            throw Stuck{
                Outcome::Limit,
                {fmt::format("calls are nested more than {} deep", most_nested_calls), span}};
        calls_.push_back({found->second->parameter, std::move(*argument)});
        const End end = execute(found->second->body);
        calls_.pop_back();
        return end;
    }

    imp_while::StoreRun& run_;
    std::map<std::string_view, const Procedure*> procedures_;
    std::vector<Context> calls_;
};

}  // namespace

End derive(const Tree& tree, imp_while::StoreRun& run) { return WhileOracle(run).program(tree); }

}  // namespace pmc::languages::while_procedures
