// Prints a state of the abstract machine in the specification's notation, for traces. Long
// environments and continuations are cut short.

#include "languages/c0/oracle/state.hpp"

#include <fmt/format.h>

#include "support/match.hpp"
#include "support/text/one_line.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {
namespace {

class StatePrinter {
  public:
    StatePrinter(const State& state, const Source& source)
        : state_(state), source_(source), operands_end_(state.values.size()) {}

    std::string print() {
        const std::size_t callers = state_.activations.size() - 1;
        return fmt::format("{} ; {} ⊢ {} {}", callers == 0 ? "·" : fmt::format("S{}", callers),
                           environment(), control(), continuation());
    }

  private:
    [[nodiscard]] std::string quoted(Span span) const {
        constexpr std::size_t width = 32;
        return on_one_line(source_.text({span.begin, std::min(span.end, span.begin + 200)}), width);
    }

    /// Quotes an expression's source. The `x + 1` that `x += 1` elaborates to has no source, so its
    /// text is built from its parts.
    [[nodiscard]] std::string text(const Expr& expr) const {
        if (const auto* value = expr.as<Value>()) return text_of(*value);
        const auto* binary = expr.as<Binary>();
        if (binary == nullptr || !binary->is_compound) return quoted(expr.span);
        return fmt::format("{} {} {}", text(*binary->left), op_signs[binary->op],
                           text(*binary->right));
    }

    [[nodiscard]] std::string text(Rest rest) const {
        if (rest.next == rest.end) return "nop";
        const std::string first = rest.next->span.nowhere() ? "nop" : quoted(rest.next->span);
        return rest.next + 1 == rest.end ? first : fmt::format("seq({}, …)", first);
    }

    [[nodiscard]] std::string environment() const {
        constexpr std::size_t most_shown = 12;
        std::vector<std::string> entries;
        for (std::size_t at = state_.activations.back().environment; at < state_.names.size();
             ++at) {
            if (state_.names[at].empty()) continue;
            entries.push_back(
                entries.size() == most_shown
                    ? "…"
                    : fmt::format("{} ↦ {}", state_.names[at], text_of(state_.values[at])));
            if (entries.size() > most_shown) break;
        }
        return entries.empty() ? "·" : fmt::format("[{}]", join(entries, ", "));
    }

    [[nodiscard]] std::string control() const {
        return match(
            state_.control, [](Value value) { return text_of(value) + " ▷"; },
            [&](const Expr* expr) {
                return (expr->span.nowhere() ? "main()" : text(*expr)) + " ▷";
            },
            [&](const Stmt* stmt) {
                return text(Rest{stmt, stmt + 1}) + " ▶";
            },
            [&](Rest rest) { return text(rest) + " ▶"; },
            [&](Unrolled step) {
                return fmt::format("if({}, seq(…, while(…)), nop) ▶",
                                   text(step.loop->as<While>()->condition));
            },
            [&](Iteration step) {
                return fmt::format("seq({}, while(…)) ▶",
                                   quoted(step.loop->as<While>()->body->span));
            });
    }

    /// Call this for the innermost frame first, since each frame takes its operands off the top of
    /// the value stack.
    std::string frame(InExpr waiting) {
        operands_end_ -= waiting.done;
        const auto operand = [&](std::size_t index) {
            return text_of(state_.values[operands_end_ + index]);
        };
        if (const auto* unary = waiting.expr->as<Unary>())
            return fmt::format("{}_", static_cast<char>(unary->sign));
        if (const auto* binary = waiting.expr->as<Binary>()) {
            return waiting.done == 0
                       ? fmt::format("_ {} {}", op_signs[binary->op], text(*binary->right))
                       : fmt::format("{} {} _", operand(0), op_signs[binary->op]);
        }
        if (const auto* choice = waiting.expr->as<Conditional>())
            return fmt::format("_ ? {} : {}", text(*choice->then), text(*choice->otherwise));
        const Call& call = *waiting.expr->as<Call>();
        std::vector<std::string> arguments(call.arguments.size(), "_");
        for (std::size_t index = 0; index < arguments.size(); ++index) {
            if (index != waiting.done)
                arguments[index] =
                    index < waiting.done ? operand(index) : text(call.arguments[index]);
        }
        return fmt::format("{}({})", call.name, join(arguments, ", "));
    }

    static std::string frame(InStmt waiting) {
        const Stmt& stmt = *waiting.stmt;
        if (const auto* assign = stmt.as<Assign>())
            return fmt::format("assign({}, _)", assign->target.name);
        if (stmt.is<Return>()) return "return(_)";
        if (stmt.is<Assert>()) return "assert(_)";
        return stmt.is<Discard>() ? "discard" : "if(_, …)";
    }
    [[nodiscard]] std::string frame(Rest rest) const { return text(rest); }

    std::string continuation() {
        constexpr std::size_t most_shown = 3;
        std::vector<std::string> shown;
        for (std::size_t at = state_.frames.size();
             at > state_.activations.back().continuation && shown.size() <= most_shown; --at) {
            shown.push_back(shown.size() == most_shown
                                ? "…"
                                : std::visit([&](auto each) { return this->frame(each); },
                                             state_.frames[at - 1]));
        }
        return shown.empty() ? "·" : fmt::format("({})", join(shown, ", "));
    }

    const State& state_;
    const Source& source_;
    std::size_t operands_end_;
};

}  // namespace

std::string text_of(Value value) {
    if (value.type == Type::Void) return "nothing";
    if (value.type == Type::Int) return std::to_string(value.bits);
    return value.bits != 0 ? "true" : "false";
}

std::string text_of(const State& state, const Source& source) {
    return StatePrinter(state, source).print();
}

}  // namespace pmc::languages::c0
