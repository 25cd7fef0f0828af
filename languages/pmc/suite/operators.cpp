// Graded tests of the operators that every dialect has. composer.hpp explains the notation of the
// patterns.

#include <fmt/format.h>

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

void add_arithmetic(Composer& suite) {
    suite.feature("arithmetic", "+ - * / % and the unary - and ~, on 64 bits");
    suite.check("add", "addition", "ADD", "+");
    add_operator(suite, "+");
    suite.demanding("x = 4611686018427387903; show(x + x + 1); show(x + x + 2); show(x + x + x);");
    suite.check("subtract", "subtraction", "SUB", "-");
    add_operator(suite, "-");
    suite.demanding("x = 4611686018427387903; show(0 - x - x - 2); show(0 - x - x - 3);");
    suite.check("multiply", "multiplication", "MUL", "*");
    add_operator(suite, "*");
    suite.demanding("x = 100000; show(x * x); show(x * x * x * x);");
    suite.check("divide", "division rounds toward zero", "DIV", "/");
    add_operator(suite, "/");
    suite.demanding(
        "x = $n; show(x / 2); show((x - 1) / 2); show(x / 4); show(7 / x); show(x / -1);");
    suite.check("remainder", "a remainder has the dividend's sign", "MOD", "%");
    add_operator(suite, "%");
    suite.demanding("x = $n; show(x % 2); show((x - 1) % 2); show(x % 4); show(77 % x);");
    suite.check("unary", "negation and complement", "NEG NOT", "~,negation");
    suite.demanding_for({"-", "~"},
                        "x = $v; show(OP x); show(OP OP x); show(OP $v); show(OP 0); show(x);");

    suite.check("nesting", "operators inside operators", "ADD SUB MUL DIV MOD", "+,-,*,/,%");
    suite.demanding(
        "show($v - $v - $v); show($v + $v * $v); show($w / $s / $s); show($w / $s * $s);"
        "show(-$s % $s - $s);");
    add_among_arguments(suite, {"*", "/", "%"});
    suite.cross({{"# + #"}, {"# - #"}}, Reuse::Anywhere);
    suite.cross({{"# * #"}, {"# / #"}, {"# % #"}, {"-#"}, {"~#"}});
    // At the greatest depth, more operands are live than x86-64 has registers.
    for (const int depth : {3, 6, 18}) {
        const std::string start = repeated("x@ = $v;", 0, depth);
        suite.demanding(start + "show(" + repeated("x@ * 3 - (", 1, depth) + "x0" +
                        repeated(")", 1, depth) + ");");
        suite.demanding(start + "show(" + repeated("(", 1, depth) + "x0" +
                        repeated("- x@ * 3)", 1, depth) + ");");
    }
}

void add_comparisons(Composer& suite) {
    suite.feature("comparisons", "signed comparisons, which give 0 or 1");
    const auto add_pair = [&](std::string_view first, std::string_view second) {
        suite.plain_for({first, second},
                        "x = $v; y = x + 1; show(x OP y); show(y OP x); show(x OP x);");
        suite.plain_for({first, second}, "show(0 OP 0); show(0 OP 1); show(1 OP 0); show(1 OP 1);");
        for (const std::string_view spelling : {first, second}) {
            add_operator(suite, spelling);
            // A compiler often has separate code for a comparison that decides a branch.
            suite.at_boundaries(fmt::format("if (A {} B) show(1); else show(0);", spelling));
        }
        suite.demanding_for(
            {first, second},
            "x = $v; y = x + 1; g = 0 - x; if (x OP y) show(1); if (y OP x) show(2);"
            "if (x OP x) show(3); else show(4); if (x OP g) show(5); if (x OP 0) show(6);"
            "if (x OP x + 4294967296) show(7);");
    };
    suite.check("equal", "== and !=", "EQ^true EQ^false", "==,!=");
    add_pair("==", "!=");
    suite.check("less", "< and >", "LT^true LT^false", "<,>");
    add_pair("<", ">");
    suite.check("less-or-equal", "<= and >=", "LE^true LE^false", "<=,>=");
    add_pair("<=", ">=");
    suite.check("nesting", "comparisons as operands, and of compound operands",
                "LT^true LT^false LE^true LE^false EQ^true EQ^false", "==,!=,<,>,<=,>=");
    // The difference of x and y does not fit in a word.
    suite.demanding_for(
        {"<", "<=", ">", ">="},
        "x = 4611686018427387903; x = x + x; y = 0 - x; show(x OP y); show(y OP x);");
    suite.cross({{"# == #"}, {"# != #"}, {"# < #"}, {"# > #"}, {"# <= #"}, {"# >= #"}});
}

}  // namespace

void add_operator(Composer& suite, std::string_view spelling) {
    suite.plain_for({spelling}, "show(100 OP 7); show($s OP 2);");
    suite.plain_for({spelling}, "x = $s; g = $s; show(x OP g); show(g OP x); show(x); show(g);");
    suite.at_boundaries(fmt::format("show(A {} B);", spelling));
}

void add_among_arguments(Composer& suite, Texts spellings) {
    suite.demanding_for(spellings, R"(i = $s; x = $s; printf("%ld %ld %ld %ld %ld\n",)"
                                   "x OP i, 2, 3, x OP i, 5);"
                                   R"(printf("%ld %ld %ld %ld %ld\n", 1, x OP i, 3, 4, x OP i);)");
}

void add_operators(Composer& suite) {
    add_arithmetic(suite);
    add_comparisons(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
