// Graded tests of the order of evaluation. No earlier test depends on that order, since courses
// most often differ on it. `mark(n)` prints n, stores it in `marks`, and returns it. composer.hpp
// explains the notation of the patterns.

#include <fmt/format.h>

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

void add_operands(Composer& suite, Texts operators) {
    // These tests do not print the operator's value, so they can keep the operator without testing
    // its arithmetic.
    for (const std::string_view spelling : operators) {
        suite.keep(spelling);
        suite.plain_for({spelling}, "(x = 1) OP (x = 2); show(x);");
        suite.demanding_for({spelling}, "y = mark(7) OP mark(2); if (mark(3) OP mark(4)) y = 1;");
    }
    suite.keep({});
    suite.demanding_for(operators,
                        "x = 5; show((x = 3) OP x); x = 5; show(x OP (x = 3)); x = 3;"
                        "show(x++ OP x); x = 3; show(x OP x++);"
                        "marks = 1; show(mark(2) OP marks); marks = 1; show(marks OP mark(2));");
}

}  // namespace

void add_order(Composer& suite) {
    suite.feature("order", "the order in which operands run", "local,global");
    suite.check("operands", "an operator's right operand runs first",
                "ADD SUB MUL DIV MOD AND IOR XOR SHL SHR", "order");
    add_operands(suite, {"+", "-", "*", "/", "%"});
    if (suite.is_full()) add_operands(suite, {"&", "|", "^", "<<", ">>"});
    suite.demanding("show(mark(1) + mark(2) * mark(3) - (mark(4) - mark(5))); show(marks);");

    suite.check("comparisons", "the right operand runs first, except for > and >=",
                "LT^true LT^false LE^true LE^false EQ^true EQ^false", "order");
    add_operands(suite, {"<", "<=", "==", "!=", ">", ">="});

    suite.check("arguments", "arguments run from right to left", "CALL^n", "order");
    suite.plain(R"(printf("%ld %ld\n", x = 1, x = 2); show(x);)");
    for (const int count : {2, 3, 6, 7, 9}) {
        const std::string start =
            fmt::format("int f({}) {{ return 0; }} int k({}) {{ {} return 0; }} main:",
                        repeated("int u@", 1, count, ", "), repeated("int u@", 1, count, ", "),
                        repeated("show(u@);", 1, count));
        suite.demanding(start + "f(" + repeated("mark(@)", 1, count, ", ") + ");");
        const auto add_counting = [&] {
            suite.demanding(start + "i = 1; k(" + repeated("i++", 1, count, ", ") + ");");
        };
        count <= 6 ? add_counting() : suite.combined(add_counting);
    }
    suite.demanding("x = 1; show(mix(x, x = 5, x)); marks = 1; show(mix(marks, mark(2), marks));");
    if (suite.is_full()) {
        suite.demanding(
            "int f(int u) { return 1; } int k(int u) { return 2; }"
            "main: p = f; show(p(p = k)); g = k; show(g(g = f));");
    }

    suite.check("places", "a value runs before its place, and an index before its array",
                "PTR^<- IDX IDX^& OPSET", "order");
    const std::string arrays =
        "p = malloc(24); p[0] = 0; p[1] = 0; p[2] = 0; q = malloc(24); q[0] = 7; q[1] = 8;"
        "q[2] = 9;";
    const std::string shown = "show(p[0]); show(p[1]); show(p[2]); show(q[1]);";
    suite.plain(arrays + "p[x = 1] = (x = 2); show(x);");
    suite.demanding(arrays + "p[mark(1)] = mark(2); show(marks);");
    suite.demanding(arrays + "i = 0; p[i] = ++i; p[i++] = i + 5;" + shown);
    suite.demanding_for(
        {"show(p[(p = q, 1)]);", "p[(p = q, 1)] = 3;", "p[(p = q, 1)]++;", "p[1] = (p = q, 4);"},
        arrays + "OP" + shown);
    suite.demanding("x = 1; x = x++; show(x); x = 1; x = (x = 5) + x; show(x);");
    if (suite.is_full()) {
        suite.demanding_for({"", "= mark(3)", "+= mark(3)", "++"},
                            arrays + "(mark(1), p)[mark(2)] OP; show(marks);");
        suite.demanding(arrays + "*(mark(1), p) = mark(2); *(mark(3), p) += mark(4); show(marks);");
        suite.keep("op=");
        suite.demanding_for(
            {"x", "g", "p[1]", "*p"},
            arrays + "OP = 10; OP -= (OP = 3) - 1; show(OP); OP = 10; OP += ++OP; show(OP);");
    }

    suite.check("effects", "an operand runs once, even if its value is not needed",
                "EXPR MUL SEQ^n", "order");
    suite.keep("+,-,*,/,%,<,==,negation,~,!");
    const char* const on_the_left = "x = 3; y = x++ OP; show(x); y = mark(1) OP; mark(2) OP;";
    suite.demanding_for({"* 0", "* 1", "+ 0", "- 0", "/ 1", "% 1", "* 2", "< 0", "== 0"},
                        on_the_left);
    if (suite.is_full()) suite.demanding_for({"& 0", "| -1", "^ 0", "<< 0", ">> 63"}, on_the_left);
    suite.demanding_for({"0 *", "1 *", "0 +", "0 -", "0 /", "0 %", "-", "~", "!"},
                        "x = 3; y = OP x++; show(x); OP mark(2);");
    suite.keep({});
    suite.demanding(
        "show(mark(1) - mark(1)); show(mark(2) == mark(2)); show(mark(3) ? 4 : 4);"
        "if (mark(5)) { } show((mark(6), 7)); show(marks);");
    suite.demanding(
        "x = 2; y = 3; show(x * y); x = 4; show(x * y); g = marks + 1; mark(1); show(marks + 1);");
}

}  // namespace pmc::languages::plus_minus_c::suite
