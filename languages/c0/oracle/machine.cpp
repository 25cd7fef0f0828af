// C0's small-step abstract machine. state.hpp describes a state, and rules.cpp lists the rules.
//
// `run` calls the overload of `step` that fits the current control. A step on an expression or a
// statement pushes a frame and descends into an operand. A step on a value hands it to the
// innermost frame, in `resume`. Each step calls `fire` before it changes the state, so that a trace
// shows the rule's left-hand side.

#include "languages/c0/oracle/machine.hpp"

#include <fmt/format.h>

#include <limits>

#include "languages/c0/oracle/library.hpp"
#include "languages/c0/oracle/rules.hpp"
#include "languages/c0/oracle/state.hpp"
#include "languages/c0/syntax/library.hpp"
#include "languages/common/oracle/recorder.hpp"
#include "support/match.hpp"

namespace pmc::languages::c0 {
namespace {

constexpr std::uint64_t default_fuel = 1'000'000'000;
constexpr std::size_t deepest_call = 1'000'000;
constexpr std::size_t most_variables = std::size_t{1} << 24;

/// The result of `left op right` before it wraps to 32 bits, or nothing where the specification
/// leaves it undefined.
std::optional<std::int64_t> exact(Op op, std::int64_t left, std::int64_t right) {
    const bool can_divide =
        right != 0 && (right != -1 || left != std::numeric_limits<std::int32_t>::min());
    const bool is_a_count = right >= 0 && right < 32;
    switch (op) {
    case Op::Times: return left * right;
    case Op::Divide: return can_divide ? std::optional(left / right) : std::nullopt;
    case Op::Modulo: return can_divide ? std::optional(left % right) : std::nullopt;
    case Op::Plus: return left + right;
    case Op::Minus: return left - right;
    case Op::Left: return is_a_count ? std::optional(left << right) : std::nullopt;
    case Op::Right: return is_a_count ? std::optional(left >> right) : std::nullopt;
    case Op::Less: return left < right;
    case Op::AtMost: return left <= right;
    case Op::Greater: return left > right;
    case Op::AtLeast: return left >= right;
    case Op::Equal: return left == right;
    case Op::Unequal: return left != right;
    case Op::BitAnd: return left & right;
    case Op::BitXor: return left ^ right;
    default: return left | right;
    }
}

Value wrapped(Type type, std::int64_t number) { return {type, static_cast<std::int32_t>(number)}; }

class Machine {
  public:
    Machine(const Tree& tree, const Source& source, const RunOptions& options, Values* values)
        : tree_(tree),
          source_(source),
          recorder_(rules(), source, options, default_fuel),
          values_(values),
          is_tracing_(recorder_.traces()) {
        state_.control = &start_;
        state_.activations.emplace_back();
    }

    Evaluation run() try {
        while (!has_ended_) std::visit([&](auto control) { this->step(control); }, state_.control);
        return recorder_.ended({std::move(observed_)});
    } catch (const Stuck& stuck) {
        return recorder_.stopped(stuck, std::move(observed_));
    }

  private:
    /// Counts one application of the rule, and traces it if a trace was asked for.
    void fire(RuleId rule, Span span) {
        if (is_tracing_) [[unlikely]]
            show(rule, span);
        recorder_.fire(rule, span);
    }

    void show(RuleId rule, Span span) {
        state_.names.resize(state_.values.size());
        if (const auto place = recorder_.add_judgement(state_.activations.size() - 1, span)) {
            recorder_.judgement(*place).rule = recorder_.name_of(rule);
            recorder_.judgement(*place).subject = text_of(state_, source_);
        }
    }

    void name_variable(std::size_t slot, std::string_view name) {
        state_.names.resize(state_.values.size());
        state_.names[environment_ + slot] = name;
    }

    [[noreturn]] static void stuck(Span span) {
        throw Stuck{Outcome::Undefined, {"the machine is stuck: no rule takes this value", span}};
    }

    static bool truth(Value value, Span span) {
        if (value.type != Type::Bool) stuck(span);
        return value.bits != 0;
    }

    void evaluate(const Expr& expr) {
        if (const auto* constant = expr.as<Value>()) {
            state_.control = *constant;
        } else {
            state_.control = &expr;
        }
    }
    void evaluate(const Expr& part, Frame then) {
        state_.frames.push_back(then);
        evaluate(part);
    }
    /// Makes `value`, the result of the expression `of`, the control.
    void yield(Value value, const Expr& of) {
        if (values_ != nullptr && value.type != Type::Void) [[unlikely]]
            values_->add(of.span, text_of(value));
        state_.control = value;
    }
    void raise(const char* exception) {
        observed_.errors += fmt::format("uncaught {}\n", exception);
        observed_.ending = Thrown{exception};
        has_ended_ = true;
    }
    [[nodiscard]] bool has_no_frame() const { return state_.frames.size() == continuation_; }
    Value& variable(const Variable& named) { return state_.values[environment_ + named.slot]; }

    void step(const Expr* expr) {
        const auto descend = [&](RuleId rule, const Expr& operand) {
            fire(rule, expr->span);
            evaluate(operand, InExpr{expr});
        };
        match(
            expr->node, [&](Value constant) { state_.control = constant; },
            [&](const Variable& named) {
                fire(RuleId::Var, expr->span);
                yield(variable(named), *expr);
            },
            [&](const Unary& unary) { descend(RuleId::Unop, *unary.operand); },
            [&](const Binary& binary) {
                descend(binary.op == Op::And  ? RuleId::And
                        : binary.op == Op::Or ? RuleId::Or
                                              : RuleId::Binop,
                        *binary.left);
            },
            [&](const Conditional& choice) { descend(RuleId::Cond, *choice.condition); },
            [&](const Call& call) {
                if (!call.arguments.empty()) return descend(RuleId::Call, call.arguments.front());
                fire(RuleId::CallNullary, expr->span);
                enter(*expr);
            });
    }

    void step(const Stmt* stmt) {
        const auto descend = [&](RuleId rule, const Expr& expr) {
            fire(rule, stmt->span);
            evaluate(expr, InStmt{stmt});
        };
        match(
            stmt->node,
            [&](const Block& block) {
                state_.control = Rest{block.statements.data(),
                                      block.statements.data() + block.statements.size()};
            },
            [&](const Assign& assign) { descend(RuleId::Assign, assign.value); },
            [&](const Declare& declared) {
                fire(RuleId::Decl, stmt->span);
                variable(declared.variable) = {};
                if (is_tracing_) name_variable(declared.variable.slot, declared.variable.name);
                state_.control = declared.initialiser ? Control(&**declared.initialiser) : Rest{};
            },
            [&](const If& branch) { descend(RuleId::If, branch.condition); },
            [&](const While&) {
                fire(RuleId::While, stmt->span);
                state_.control = Unrolled{stmt};
            },
            [&](const Return& exit) {
                descend(RuleId::Return, exit.value ? *exit.value : nothing_);
            },
            [&](const Assert& claim) { descend(RuleId::Assert, claim.condition); },
            [&](const Discard& discard) { descend(RuleId::Expr, discard.value); });
    }

    void step(Unrolled unrolled) {
        fire(RuleId::If, unrolled.loop->span);
        evaluate(unrolled.loop->as<While>()->condition, InStmt{unrolled.loop});
    }

    void step(Iteration iteration) {
        fire(RuleId::Seq, iteration.loop->span);
        state_.frames.emplace_back(Rest{iteration.loop, iteration.loop + 1});
        state_.control = &*iteration.loop->as<While>()->body;
    }

    void step(Rest rest) {
        if (rest.next != rest.end) {
            if (rest.next + 1 != rest.end) {
                fire(RuleId::Seq, rest.next->span);
                state_.frames.emplace_back(Rest{rest.next + 1, rest.end});
            }
            state_.control = rest.next;
        } else if (has_no_frame()) {
            fire(RuleId::ReturnVoid, state_.activations.back().call->span);
            leave({});
        } else {
            const Rest waiting = std::get<Rest>(state_.frames.back());
            fire(RuleId::Nop, waiting.next->span);
            state_.frames.pop_back();
            state_.control = waiting;
        }
    }

    void step(Value value) {
        if (has_no_frame()) {
            if (value.type != Type::Int) stuck({});
            fire(RuleId::Final, {});
            observed_.output = text_of(value) + "\n";
            has_ended_ = true;
        } else if (auto* waiting = std::get_if<InExpr>(&state_.frames.back())) {
            resume(*waiting, value);
        } else {
            resume(*std::get<InStmt>(state_.frames.back()).stmt, value);
        }
    }

    /// Fires a rule that consumes the innermost frame.
    void fire_and_pop(RuleId rule, Span span) {
        fire(rule, span);
        state_.frames.pop_back();
    }
    /// Fires a rule that saves `value` in the frame, which then waits for the operand `next`.
    void fire_and_hold(RuleId rule, InExpr& waiting, Value value, const Expr& next) {
        fire(rule, waiting.expr->span);
        state_.values.push_back(value);
        ++waiting.done;
        evaluate(next);
    }

    void resume(InExpr& waiting, Value value) {
        const Expr& expr = *waiting.expr;
        if (const auto* binary = expr.as<Binary>()) {
            if (short_circuits(binary->op))
                return short_circuit(expr, *binary, truth(value, expr.span));
            if (waiting.done == 0)
                return fire_and_hold(RuleId::BinopRight, waiting, value, *binary->right);
            apply(expr, binary->op, state_.values.back(), value);
        } else if (const auto* call = expr.as<Call>()) {
            if (waiting.done + 1 < call->arguments.size())
                return fire_and_hold(RuleId::CallNext, waiting, value,
                                     call->arguments[waiting.done + 1]);
            fire_and_pop(
                tree_.functions[call->callee].body ? RuleId::CallEnter : RuleId::CallLibrary,
                expr.span);
            state_.values.push_back(value);
            enter(expr);
        } else if (const auto* choice = expr.as<Conditional>()) {
            const bool holds = truth(value, expr.span);
            fire_and_pop(holds ? RuleId::CondTrue : RuleId::CondFalse, expr.span);
            evaluate(holds ? *choice->then : *choice->otherwise);
        } else {
            apply(expr, expr.as<Unary>()->sign, value);
        }
    }

    void short_circuit(const Expr& expr, const Binary& binary, bool holds) {
        const bool is_and = binary.op == Op::And;
        fire_and_pop(is_and ? (holds ? RuleId::AndTrue : RuleId::AndFalse)
                            : (holds ? RuleId::OrTrue : RuleId::OrFalse),
                     expr.span);
        if (holds == is_and) evaluate(*binary.right);
    }

    void apply(const Expr& expr, Unary::Sign sign, Value operand) {
        if (operand.type != (sign == Unary::Sign::Not ? Type::Bool : Type::Int)) stuck(expr.span);
        fire_and_pop(RuleId::UnopValue, expr.span);
        const std::int64_t number = operand.bits;
        yield(wrapped(operand.type, sign == Unary::Sign::Not      ? 1 - number
                                    : sign == Unary::Sign::Negate ? -number
                                                                  : ~number),
              expr);
    }

    void apply(const Expr& expr, Op op, Value left, Value right) {
        const bool takes_bools = op == Op::Equal || op == Op::Unequal;
        if (left.type != right.type ||
            (left.type != Type::Int && !(takes_bools && left.type == Type::Bool)))
            stuck(expr.span);
        const std::optional<std::int64_t> result = exact(op, left.bits, right.bits);
        fire_and_pop(result ? RuleId::BinopValue : RuleId::BinopArith, expr.span);
        state_.values.pop_back();
        if (!result) return raise(arith_exception);
        yield(wrapped(compares(op) ? Type::Bool : Type::Int, *result), expr);
    }

    void resume(const Stmt& stmt, Value value) {
        const Span span = stmt.span;
        Control next = Rest{};
        if (const auto* assign = stmt.as<Assign>()) {
            fire_and_pop(RuleId::AssignValue, span);
            variable(assign->target) = value;
        } else if (stmt.is<Return>()) {
            fire(RuleId::ReturnValue, span);
            return leave(value);
        } else if (stmt.is<Discard>()) {
            fire_and_pop(RuleId::Discard, span);
        } else if (stmt.is<Assert>()) {
            fire_and_pop(truth(value, span) ? RuleId::AssertTrue : RuleId::AssertFalse, span);
            if (value.bits == 0) raise(abort_exception);
        } else {
            const bool holds = truth(value, span);
            fire_and_pop(holds ? RuleId::IfTrue : RuleId::IfFalse, span);
            if (const auto* branch = stmt.as<If>()) {
                next = holds ? &*branch->then : &*branch->otherwise;
            } else if (holds) {
                next = Iteration{&stmt};
            }
        }
        state_.control = next;
    }

    /// Enters a call whose arguments are on top of the value stack.
    void enter(const Expr& expr) {
        const Call& call = *expr.as<Call>();
        const Function& callee = tree_.functions[call.callee];
        const std::size_t arguments_start = state_.values.size() - call.arguments.size();
        if (!callee.body) {
            const Value result =
                call_library(callee, std::span(state_.values).subspan(arguments_start), expr.span,
                             observed_.errors);
            state_.values.resize(arguments_start);
            return yield(result, expr);
        }
        if (state_.activations.size() > deepest_call || arguments_start > most_variables)
            throw Stuck{Outcome::Limit, {"the calls are nested too deeply", expr.span}};
        environment_ = arguments_start;
        continuation_ = state_.frames.size();
        state_.activations.push_back({&expr, environment_, continuation_});
        state_.values.resize(arguments_start + callee.slots);
        for (std::size_t slot = 0; is_tracing_ && slot < callee.parameters.size(); ++slot)
            name_variable(slot, callee.parameters[slot]);
        state_.control = &*callee.body;
    }

    void leave(Value result) {
        const Expr& call = *state_.activations.back().call;
        state_.values.resize(environment_);
        if (is_tracing_) state_.names.resize(environment_);
        state_.frames.resize(continuation_);
        state_.activations.pop_back();
        environment_ = state_.activations.back().environment;
        continuation_ = state_.activations.back().continuation;
        yield(result, call);
    }

    const Tree& tree_;
    const Source& source_;
    Recorder recorder_;
    Values* values_;
    bool is_tracing_;
    const Expr start_{{Call{"main"}}};
    const Expr nothing_{{Value{}}};
    State state_;
    /// Copies of the running activation's two indices.
    std::size_t environment_ = 0;
    std::size_t continuation_ = 0;
    Observation observed_;
    bool has_ended_ = false;
};

}  // namespace

Evaluation run_machine(const Tree& tree, const Source& source, const RunOptions& options,
                       Values* values) {
    return Machine(tree, source, options, values).run();
}

}  // namespace pmc::languages::c0
