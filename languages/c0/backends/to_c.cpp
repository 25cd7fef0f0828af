// The translation is three-address code: every operation gets a statement and a temporary of its
// own, which fixes the order of evaluation. Arithmetic that may overflow is done in `unsigned`.
// Divisors and shift counts go through the checks in `c_prelude`.

#include "languages/c0/backends/to_c.hpp"

#include <fmt/format.h>

#include "support/match.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {

const std::string_view c_prelude = R"(int raise(int);
static void pmc_arith(void) { raise(8); abort(); }
static int pmc_divisor(int left, int right) {
    if (right == 0 || (right == -1 && left == -2147483647 - 1)) pmc_arith();
    return right;
}
static int pmc_count(int count) { if (count < 0 || count > 31) pmc_arith(); return count; }
)";

namespace {

/// `value` emits the statements that compute an expression, and returns a constant or a variable
/// that holds the result.
class CWriter {
  public:
    CWriter(const Tree& tree, std::string_view prefix) : tree_(tree), prefix_(prefix) {}

    std::string unit() {
        for (const Function& each : tree_.functions) {
            if (each.body) line("{};", signature(each));
        }
        for (const Function& each : tree_.functions) {
            if (!each.body) continue;
            line("{} {{", signature(each));
            for (std::size_t slot = each.parameters.size(); slot < each.slots; ++slot)
                line("int v{} = 0;", slot);
            statement(*each.body);
            line("return 0;\n}}");
        }
        return std::move(text_);
    }

  private:
    template <typename... Parts>
    void line(std::string_view pattern, const Parts&... parts) {
        text_.append(fmt::vformat(pattern, fmt::make_format_args(parts...))) += '\n';
    }

    [[nodiscard]] std::string signature(const Function& function) const {
        std::vector<std::string> parameters(function.parameters.size());
        for (std::size_t slot = 0; slot < parameters.size(); ++slot)
            parameters[slot] = fmt::format("int v{}", slot);
        return fmt::format("{}int {}{}({})", function.name == "main" ? "" : "static ", prefix_,
                           function.name, parameters.empty() ? "void" : join(parameters, ", "));
    }

    void statement(const Stmt& stmt) {
        match(
            stmt.node,
            [&](const Block& block) {
                for (const Stmt& each : block.statements) statement(each);
            },
            [&](const Assign& assign) {
                line("v{} = {};", assign.target.slot, value(assign.value));
            },
            [&](const Declare& declared) {
                if (declared.initialiser) statement(**declared.initialiser);
            },
            [&](const If& branch) {
                line("if ({}) {{", value(branch.condition));
                statement(*branch.then);
                line("}} else {{");
                statement(*branch.otherwise);
                line("}}");
            },
            [&](const While& repetition) {
                line("for (;;) {{");
                line("if (!{}) break;", value(repetition.condition));
                statement(*repetition.body);
                line("}}");
            },
            [&](const Return& exit) { line("return {};", exit.value ? value(*exit.value) : "0"); },
            [&](const Assert& claim) { line("if (!{}) abort();", value(claim.condition)); },
            [&](const Discard& discarded) { value(discarded.value); });
    }

    std::string temporary(const std::string& initial) {
        std::string name = fmt::format("t{}", ++temporaries_);
        line("int {} = {};", name, initial);
        return name;
    }

    std::string value(const Expr& expr) {
        return match(
            expr.node,
            [](Value constant) {
                return constant.bits < 0 ? fmt::format("(~{})", ~constant.bits)
                                         : std::to_string(constant.bits);
            },
            [](const Variable& variable) { return fmt::format("v{}", variable.slot); },
            [&](const Unary& unary) {
                return temporary(fmt::format("{}(unsigned){}", static_cast<char>(unary.sign),
                                             value(*unary.operand)));
            },
            [&](const Binary& binary) { return value_of(binary); },
            [&](const Conditional& choice) {
                std::string result = temporary(value(*choice.condition));
                line("if ({}) {{", result);
                line("{} = {};\n}} else {{", result, value(*choice.then));
                line("{} = {};\n}}", result, value(*choice.otherwise));
                return result;
            },
            [&](const Call& call) { return value_of(call); });
    }

    std::string value_of(const Binary& binary) {
        const std::string left = value(*binary.left);
        if (short_circuits(binary.op)) {
            std::string result = temporary(left);
            line("if ({}{}) {{", binary.op == Op::Or ? "!" : "", result);
            line("{} = {};\n}}", result, value(*binary.right));
            return result;
        }
        return temporary(fmt::format(fmt::runtime(pattern_of(binary.op)), left, op_signs[binary.op],
                                     value(*binary.right)));
    }

    static std::string_view pattern_of(Op op) {
        switch (op) {
        case Op::Divide:
        case Op::Modulo: return "{0} {1} pmc_divisor({0}, {2})";
        case Op::Left: return "(unsigned){} {} pmc_count({})";
        case Op::Right: return "{} {} pmc_count({})";
        default: return compares(op) ? "{} {} {}" : "(unsigned){} {} {}";
        }
    }

    std::string value_of(const Call& call) {
        std::vector<std::string> arguments;
        arguments.reserve(call.arguments.size());
        for (const Expr& argument : call.arguments) arguments.push_back(value(argument));
        const Function& callee = tree_.functions[call.callee];
        return temporary(
            fmt::format(fmt::runtime(callee.result == Type::Void ? "({}{}({}), 0)" : "{}{}({})"),
                        callee.is_external ? "" : prefix_, call.name, join(arguments, ", ")));
    }

    const Tree& tree_;
    std::string_view prefix_;
    std::string text_;
    std::size_t temporaries_ = 0;
};

}  // namespace

std::string to_c(const Tree& tree, std::string_view prefix) { return CWriter(tree, prefix).unit(); }

}  // namespace pmc::languages::c0
