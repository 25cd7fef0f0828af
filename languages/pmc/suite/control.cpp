// Graded tests of branches, the logical operators, loops and increments. composer.hpp explains the
// notation of the patterns.

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

const Texts true_values{"2", "256", "65536", "(-1)", "2147483648"};
/// Only the upper half of the word shows that these are true.
const Texts wide_true_values{"4294967296", "(-4294967296)"};
const Texts comparisons{"<", "<=", ">", ">=", "==", "!="};

/// Files the wide values as combinations, because a compiler that tests only half a word has one
/// bug, which belongs to `conditions`.
void add_for_true_values(Composer& suite, std::string_view pattern) {
    suite.demanding_for(true_values, pattern);
    suite.combined([&] { suite.demanding_for(wide_true_values, pattern); });
}

void add_conditions(Composer& suite) {
    suite.feature("conditions", "if, else and ?:");
    suite.check("if", "if runs one branch", "IF^true IF^false", "if");
    suite.plain_for({"0", "1"}, "if (OP) show(1); show(2); x = OP; if (x) show(3); show(4);");
    suite.plain_for({"0", "1"}, "x = OP; if (x) { show(1); show(2); } else { show(3); } show(4);");
    suite.plain_for({"0", "1"}, "x = OP; if (x) ; else show(1); if (x) { } else { } show(2);");
    suite.check("nested", "else belongs to the nearest if, and many ifs stay apart",
                "IF^true IF^false", "condition");
    suite.demanding_for({"x = 0; y = 0;", "x = 0; y = 1;", "x = 1; y = 0;", "x = 1; y = 1;"},
                        "OP if (x) if (y) show(1); else show(2); show(3);"
                        "if (x) { if (y) show(4); } else if (y) show(5); else show(6); show(7);");
    suite.demanding_for({"if (g) x = 1;", "if (y) x = 1;", "if (g) y = 1; else x = 2;",
                         "if (y) y = 1; else x = 2;"},
                        "x = $s; y = $s; OP show(x); show(y);");
    suite.demanding("x = 11;" + repeated("if (x == @) show(@); else", 1, 14) + " show(0);");
    suite.check("choice", "?: runs one operand and gives its value", "TERN^true TERN^false", "?:");
    suite.plain_for({"0", "1"}, "x = OP; show(x ? $v : $v); show(OP ? $v : $v);");
    suite.plain_for({"0", "1"}, "x = OP; x ? (g = $s) : (h = $s); show(g); show(h);");
    suite.demanding_for({"0", "1", "2"}, "x = OP; show(x == 0 ? $s : x == 1 ? $s : $s);");
    suite.check("truth", "every word but 0 is true", "IF^true TERN^true", "condition");
    for (const Texts values : {true_values, wide_true_values}) {
        suite.demanding_for(
            values, "x = OP; if (x) show(1); else show(0); show(x ? 1 : 0); if (OP) show(2);");
    }
    suite.check("nesting", "any expression as a condition or a branch",
                "IF^true IF^false TERN^true TERN^false", "if,?:");
    suite.cross({{"if (#) show(1); else show(0);"}, {"# ? # : #"}, {"0 ? 1 : #"}});
}

void add_logic(Composer& suite) {
    const Texts pairs{"x = 0; y = 0;", "x = 0; y = 1;", "x = 1; y = 0;", "x = 1; y = 1;"};
    suite.feature("logic", "!, && and ||");
    suite.check("not", "! gives 0 or 1", "TERN^true TERN^false", "!");
    suite.plain("x = 0; y = 1; show(!x); show(!y); show(!0); show(!1); if (!x) show(2);");
    add_for_true_values(suite, "x = OP; show(!x); show(!!x); show(!OP);");
    suite.keep("<,<=,>,>=,==,!=");
    suite.demanding_for(comparisons,
                        "x = $s; show(!(x OP x)); show(!(x OP 1)); show(!(1 OP x));"
                        "if (!(x OP x)) show(2);");
    suite.check("truth", "&& and || as conditions", "TERN^true TERN^false", "&&,||");
    suite.plain_for(pairs,
                    "OP show(x && y); show(x || y); if (x && y) show(2); if (x || y) show(3);");
    suite.demanding_for(pairs,
                        "OP show(x && y || !x); show(!(x || y) && 1); show(x || y && 0);"
                        "if (!(x && y)) show(2); if ((x || y) && (!x || !y)) show(3);");
    add_for_true_values(suite,
                        "x = OP; show(x && 1); show(x || 0); if (1 && x) show(2);"
                        "if (0 || x) show(3); if (x && 1) show(4);");
    suite.check("short-circuit", "the right operand runs only if it is needed",
                "TERN^true TERN^false", "&&,||");
    suite.plain_for({"0", "1"}, "x = OP; x && (g = 1); x || (h = 1); show(g); show(h);");
    suite.demanding_for({"0", "1"},
                        "OP && (g1 = 1); OP || (g2 = 1); (g3 = 1) && OP; (g4 = 1) || OP;"
                        "show(g1); show(g2); show(g3); show(g4);");
    suite.demanding("x = 0; if (x && 1 / x) show(1); if (!x || 1 / x) show(2);");
    suite.check("value", "a && b and 0 || b give b itself, not 1", "TERN^true TERN^false", "&&,||");
    suite.plain("x = $v; y = $v; show(x && y); show(0 || y); show(x || y); show($v && $v);");
    // The right operand here is always 0 or 1, so a course that gives && and || their C values need
    // waive only the check above.
    suite.check("nesting", "any expression under a logical operator", "TERN^true TERN^false",
                "!,&&,||");
    suite.cross({{"!#"}, {"# && !#"}, {"# || !#"}});
}

void add_loops(Composer& suite) {
    suite.feature("loops", suite.is_full() ? "while, for and do" : "while and for");
    suite.check("while", "while tests before each turn", "WHILE^true,true WHILE^false,true",
                "while");
    suite.plain_for({"0", "1", "4"}, "i = OP; while (i) { show(i); i = i - 1; } show(9);");
    suite.plain("i = 3; while (i = i - 1) ; show(i); while (0) show(1);");
    suite.demanding_for({"< 3", "<= 3", "!= 3", "== -2", "> -9 == i < 2"},
                        "i = -2; while (i OP) { show(i); i = i + 1; }");
    suite.demanding_for({"> -2", ">= -2"}, "i = 2; while (i OP) { show(i); i = i - 1; }");
    add_for_true_values(suite, "x = OP; while (x) { show(x); x = x - OP; }");
    suite.combined([&] {
        suite.demanding("i = 0; x = 5; while (i < x && x) { x = x - 1; i = i + 1; } show(i);");
    });
    suite.check("for", "for runs its step after each turn", "WHILE^true,true WHILE^false,true",
                "for");
    suite.plain_for({"0", "1", "4"}, "for (i = OP; i; i = i - 1) show(i); show(i);");
    suite.plain("i = 2; for (; i;) { show(i); i = i - 1; } for (i = 3; i; i = i - 1) ; show(i);");
    suite.demanding("i = 2; for (show(1); i; show(3)) { show(2); i = i - 1; } show(4);");
    suite.demanding("j = 4; for (i = 0; j = j - 1; i = i + 2) show(i - j); show(j);");
    suite.combined([&] {
        suite.demanding("for (show(1), i = 0; show(2), i < 2; show(3), i = i + 1) show(4);");
        suite.demanding("for (i = 0, j = 7; i < j; i = i + 1, j = j - 2) show(i * j); show(j);");
    });
    add_for_true_values(suite, "for (x = OP; x; x = x - OP) show(x);");
    if (suite.is_full()) {
        suite.check("do", "do runs its body before the first test", "WHILE^false", "do");
        suite.plain("do show(1); while (0); show(2);");
        suite.plain_for({"1", "3"}, "i = OP; do { show(i); i = i - 1; } while (i); show(9);");
        add_for_true_values(suite, "x = 0; do { show(x); x = OP - x; } while (x);");
        suite.demanding(
            "i = 0; do { j = 0; do { show(i * 10 + j); j = j + 1; } while (j < i);"
            "i = i + 1; } while (i < 3);");
    }
    suite.check("nested", "loops in and after loops, and long ones", "WHILE^true,true",
                "while,for");
    suite.demanding(
        "for (i = 0; i < 3; i = i + 1) for (j = 0; j <= i; j = j + 1) show(i * 10 + j);");
    suite.demanding(
        "i = 2; while (i) { j = 2; while (j) { if (i == j) show(i); else show(0);"
        "j = j - 1; } i = i - 1; }");
    suite.demanding(repeated("for (i = 0; i < 2; i = i + 1) g = g * 3 + @;", 1, 12) + "show(g);");
    suite.demanding("for (i = 0; i < 20000; i = i + 1) { i + 1; g = g + i; } show(g);");
}

void add_increments(Composer& suite) {
    suite.feature("increments", "++ and --", "local,global");
    const auto add_tests = [&](Texts forms) {
        suite.plain_for(
            forms, "a = $s; b = $v; c = $s; show(OP); show(b); OP; show(a); show(b); show(c);");
        suite.demanding_for(forms,
                            "b = 0; show(OP); show(b); b = -1; show(OP); show(b);"
                            "b = 255; OP; show(b); b = 2147483647; OP; show(b);"
                            "b = 4294967295; show(OP); show(b); b = 4294967296; OP; show(b);");
    };
    suite.check("prefix", "++x and --x give the new value", "PRE^inc PRE^dec", "increment");
    add_tests({"++b", "--b"});
    suite.check("postfix", "x++ and x-- give the old value", "POST^inc POST^dec", "increment");
    add_tests({"b++", "b--"});
    suite.check("global", "increments of a global", "PRE^inc PRE^dec POST^inc POST^dec",
                "increment");
    suite.plain_for({"++g2", "--g2", "g2++", "g2--"},
                    "g2 = $v; show(OP); OP; show(g1); show(g2); show(g3);");
    suite.check("nesting", "increments inside expressions", "PRE^inc PRE^dec POST^inc POST^dec",
                "increment");
    suite.demanding("i = 2; while (i--) show(i); show(i); for (i = 0; ++i < 3;) show(i);");
    suite.cross({{"x@++", "x@ = $v;", "show(x@);"}, {"--h@", "h@ = $v;", "show(h@);"}});
}

}  // namespace

void add_control(Composer& suite) {
    add_conditions(suite);
    add_logic(suite);
    add_loops(suite);
    add_increments(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
