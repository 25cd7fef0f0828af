// The pretty-printer, with one `write` for each kind of node. It adds only the parentheses and
// braces that the course's parser needs. An operand gets parentheses if its precedence is lower
// than its position allows. A body gets braces if it would capture a following `else`, `catch` or
// `finally`.

#include "syntax/print.hpp"

#include <algorithm>
#include <span>

#include "support/match.hpp"
#include "support/text/text.hpp"
#include "syntax/build.hpp"
#include "syntax/operators.hpp"

namespace pmc::syntax {
namespace {

Precedence precedence_of(const Expr& expression) {
    return match(
        expression.node(), [](const Binary& binary) { return syntax_of(binary.op).precedence; },
        [](const Unary& unary) {
            return is_postfix(unary.op) ? Precedence::Postfix : Precedence::Prefix;
        },
        [](const Assign&) { return Precedence::Assignment; },
        [](const Conditional&) { return Precedence::Conditional; },
        [](const auto&) { return Precedence::Postfix; });
}

/// Whether the statement would capture a following `else`, `catch` or `finally`, as in the
/// dangling-else problem.
bool has_open_end(const Stmt& statement) {
    return match(
        statement.node(),
        [](const If& branch) { return !branch.otherwise || has_open_end(*branch.otherwise); },
        [](const While& loop) { return has_open_end(loop.body); },
        [](const For& loop) { return has_open_end(loop.body); },
        [](const Try& attempt) { return !attempt.finally || has_open_end(*attempt.finally); },
        // One course parser ends `throw E(e)` before its semicolon.
        [](const Throw&) { return true; }, [](const auto&) { return false; });
}

class Printer {
  public:
    /// `Layout` is for counting lines. It writes only the line breaks.
    enum class Detail : std::uint8_t { Full, Layout };
    explicit Printer(Detail detail = Detail::Full) : detail_(detail) {}

    template <typename Tree>
    std::string text_of(const Tree& tree) {
        write(tree);
        return std::move(text_);
    }

  private:
    /// Whether a keyword of the same statement follows a body.
    enum class Then : std::uint8_t { End, Keyword };

    template <typename... Parts>
    void put(const Parts&... parts) {
        (write(parts), ...);
    }
    void write(std::string_view piece) {
        if (detail_ == Detail::Full) text_ += piece;
    }

    void new_line() {
        constexpr std::size_t deepest_indent = 40;
        text_ += '\n';
        if (detail_ == Detail::Full) text_.append(4 * std::min(indent_, deepest_indent), ' ');
    }

    void write(const Expr& expression, Precedence loosest = Precedence::Comma) {
        if (detail_ == Detail::Layout) return;
        const auto* literal = expression.as<Number>();
        if (literal != nullptr && !fits_a_literal(literal->value)) {
            write(build::number(literal->value), loosest);
            return;
        }
        const bool parenthesised = precedence_of(expression) < loosest;
        if (parenthesised) put("(");
        std::visit([&](const auto& node) { write(node); }, expression.node());
        if (parenthesised) put(")");
    }

    void write(const Number& number) {
        put(number.spelling.empty() ? std::to_string(number.value) : number.spelling);
    }
    void write(const String& string) {
        put(string.spelling.empty() ? quote(string.bytes) : string.spelling);
    }
    void write(const Name& name) { put(name.text); }

    void write(const Unary& unary) {
        const std::string_view op = spelling(unary.op);
        if (is_postfix(unary.op)) {
            write(unary.operand, Precedence::Postfix);
            put(op);
            return;
        }
        // `- -x` must not become `--x`.
        if (!text_.empty() && text_.back() == op[0] && (op[0] == '-' || op[0] == '+')) put(" ");
        put(op);
        write(unary.operand, Precedence::Prefix);
    }

    void write(const Binary& binary) {
        const BinarySyntax& form = syntax_of(binary.op);
        write(binary.left, form.left);
        if (binary.op == BinaryOp::Index) {
            put("[", binary.right, "]");
            return;
        }
        put(binary.op == BinaryOp::Comma ? "" : " ", form.spelling, " ");
        write(binary.right, form.right);
    }

    void write(const Assign& assign) {
        put(assign.target, " ", assign.op ? spelling(*assign.op) : "", "= ");
        write(assign.value, Precedence::Assignment);
    }

    void write(const Conditional& conditional) {
        write(conditional.condition, Precedence::LogicalOr);
        put(" ? ", conditional.if_true, " : ");
        write(conditional.if_false, Precedence::Conditional);
    }

    void write(const Call& call) {
        put(call.callee, "(");
        for (const Expr& argument : call.arguments) {
            if (&argument != call.arguments.data()) put(", ");
            write(argument, Precedence::Assignment);
        }
        put(")");
    }

    void write(const Stmt& statement) {
        std::visit([&](const auto& node) { write(node); }, statement.node());
    }

    void indented(std::span<const Stmt> statements) {
        ++indent_;
        for (const Stmt& statement : statements) {
            new_line();
            write(statement);
        }
        --indent_;
    }

    void braced(std::span<const Stmt> statements) {
        put("{");
        indented(statements);
        if (!statements.empty()) new_line();
        put("}");
    }

    void body(const Stmt& statement, Then then = Then::End) {
        put(" ");
        const bool add_braces = then == Then::Keyword && has_open_end(statement);
        if (add_braces) {
            braced({&statement, 1});
        } else {
            write(statement);
        }
        if (then == Then::End) return;
        if (add_braces || statement.is<Block>()) {
            put(" ");
        } else {
            new_line();
        }
    }

    void write(Type type) { put(base_type_names[type.base], std::string(type.stars, '*')); }

    void write(const Declarator& declarator) {
        put(" ", declarator.name, declarator.parenthesised ? "()" : "");
        if (!declarator.initialiser) return;
        put(" = ");
        write(*declarator.initialiser, Precedence::Assignment);
    }

    void write(const Declaration& declaration) {
        put(declaration.type);
        for (const Declarator& declarator : declaration.declarators) {
            put(&declarator == declaration.declarators.data() ? "" : ",", declarator);
        }
        put(";");
    }

    void write(const Evaluate& evaluate) {
        if (evaluate.expression) put(*evaluate.expression);
        put(";");
    }

    void write(const Block& block) { braced(block.statements); }

    void write(const If& branch) {
        put("if (", branch.condition, ")");
        body(branch.then, branch.otherwise ? Then::Keyword : Then::End);
        if (!branch.otherwise) return;
        put("else");
        body(*branch.otherwise);
    }

    void write(const While& loop) {
        put("while (", loop.condition, ")");
        body(loop.body);
    }

    void write(const DoWhile& loop) { put("do ", loop.body, " while (", loop.condition, ");"); }

    void write(const For& loop) {
        put("for (", loop.start);
        if (loop.condition) put(" ", *loop.condition);
        put(";");
        if (loop.step) put(" ", *loop.step);
        put(")");
        body(loop.body);
    }

    void write(const Switch& choice) {
        put("switch (", choice.subject, ") {");
        for (const Arm& arm : choice.arms) {
            new_line();
            if (arm.label) put("case ", *arm.label);
            put(arm.label ? ":" : "default:");
            indented(arm.statements);
        }
        if (!choice.arms.empty()) new_line();
        put("}");
    }

    void write(const Break&) { put("break;"); }
    void write(const Continue&) { put("continue;"); }

    void write(const Return& result) {
        put("return");
        if (result.value) put(" ", *result.value);
        put(";");
    }

    void write(const Throw& raise) {
        put("throw ", raise.exception);
        if (raise.value) put("(", *raise.value, ")");
        put(";");
    }

    void write(const Try& attempt) {
        std::size_t clauses_left = attempt.handlers.size() + (attempt.finally ? 1 : 0);
        put("try");
        body(attempt.body, clauses_left > 0 ? Then::Keyword : Then::End);
        for (const Handler& handler : attempt.handlers) {
            put("catch (", handler.exception);
            if (handler.variable) put(" ", *handler.variable);
            put(")");
            body(handler.body, --clauses_left > 0 ? Then::Keyword : Then::End);
        }
        if (!attempt.finally) return;
        put("finally");
        body(*attempt.finally);
    }

    void write(const Function& function) {
        put(function.result, " ", function.name, "(");
        for (const Parameter& parameter : function.parameters) {
            put(&parameter == function.parameters.data() ? "" : ", ", parameter.type,
                parameter.declarator);
        }
        if (function.arity == Function::Arity::Void) put("void");
        if (function.arity == Function::Arity::Variadic) put(", ...");
        put(") ", function.body);
    }

    void write(const Program& program) {
        for (const Item& item : program.items) {
            std::visit([&](const auto& node) { write(node); }, item);
            new_line();
        }
    }

    Detail detail_;
    std::string text_;
    std::size_t indent_ = 0;
};

}  // namespace

std::string print(const Program& program) { return Printer().text_of(program); }
std::string print(const Stmt& statement) { return Printer().text_of(statement); }
std::string print(const Expr& expression) { return Printer().text_of(expression); }

std::size_t printed_lines(const Program& program) {
    return Printer(Printer::Detail::Layout).text_of(program).size();
}

}  // namespace pmc::syntax
