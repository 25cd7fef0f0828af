// Graded tests of arrays on the heap, and of scopes and names. composer.hpp explains the notation
// of the patterns.

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

void add_arrays(Composer& suite) {
    const std::string filled = "p = malloc(24); p[0] = $v; p[1] = $v; p[2] = $v;";
    const std::string shown = "show(p[0]); show(p[1]); show(p[2]);";
    suite.feature("arrays", "a[i], on words from malloc");
    suite.check("element", "an element keeps its word, and leaves its neighbours alone",
                "IDX IDX^& PTR^<-", "[]");
    suite.plain("p = malloc(8); p[0] = $v; show(p[0]);");
    suite.plain(filled + "p[1] = $v;" + shown);
    suite.plain(
        "g = malloc(24); i = 2; h = 1; g[i] = $v; g[h] = $v; show(g[2]); show(g[i]); show(g[h]);");
    suite.demanding(filled + "show(p[0] = p[2] = $v); p[1] = p[0];" + shown);
    suite.check("index", "an index counts words, and an offset counts bytes", "IDX IDX^& ADD",
                "[]");
    suite.demanding(filled + "q = p + 8; show(q[0]); show(q[1]); q[1] = $v; show(q - p);" + shown);
    suite.demanding(filled + "q = p + 16; i = -2; show(q[-1]); show(q[i]); q[i] = $v; q[-1] = $v;" +
                    shown);
    suite.demanding_for({"15", "16", "32", "4096", "70000"},
                        "p = malloc(8 * OP + 8); i = OP; p[0] = 1; p[i - 1] = 2; p[i] = $w; "
                        "show(p[OP]); p[OP] = $w;"
                        "show(p[i]); show(p[0]); show(p[i - 1]);");
    const std::string computed = filled + "i = 1; p[OP] = $w / 3; show(p[OP]);" + shown;
    suite.demanding_for({"i + 1", "same(i)", "j = 2"}, computed);
    suite.combined([&] {
        suite.demanding_for({"i * 2", "5 / (i + 1)", "i < 2", "i ? 2 : 0"}, computed);
    });
    suite.check("increment", "++ and -- on an element", "POST^inc PRE^inc POST^dec PRE^dec IDX^&",
                "update in memory");
    suite.plain_for({"p[1]++", "p[i]--", "++p[i]", "--p[1]"},
                    filled + "i = 1; show(OP); OP;" + shown);
    suite.demanding(
        "p = malloc(24); p[0] = 0; p[1] = 0; p[0]--; --p[1]; p[2] = 4294967295; p[2]++;" + shown);
    suite.demanding(filled + "i = 0; p[i++]++; --p[++i]; show(i);" + shown);
    suite.check("shared", "arrays in arrays, as arguments and as results", "IDX IDX^&", "[]");
    suite.demanding(filled + "q = malloc(16); q[1] = p; x = q[1]; x[2] = $v; show(q[1][2]);" +
                    shown);
    suite.demanding(filled + "q = malloc(8); q[0] = 2; p[q[0]] = $v; show(p[q[0]]);" + shown);
    suite.demanding(filled + "q = p; x = p[1]; q[1] = $v; show(p[1]); show(x); show(same(p)[2]);");
    suite.demanding("int f(int u, int n) {: x = u[n]; u[n] = u[0]; u[0] = x; return u; } main:" +
                    filled + "p = f(p, 2);" + shown);
    suite.demanding(
        "p = malloc(80); for (i = 0; i < 10; i++) p[i] = i * i;"
        "for (i = 9; i > 0; i--) g = g * 3 + p[i] - p[i - 1]; show(g);");
    suite.demanding(R"(p = malloc(8); p[0] = $s + 65 * 256 + 64; puts(p);)"
                    R"(strcpy(p, "1234567"); show(p[0]);)");
    suite.plain("int main(int argc, char** argv) { puts(argv[1]); return 0; }", {{"word"}});
    suite.check("nesting", "elements as operands, and any expression stored", "IDX IDX^& PTR^<-",
                "[]");
    suite.cross({{"p@[i@]", "p@ = malloc(16); i@ = 1; p@[1] = $v;"},
                 {"p@[i@] = #", "p@ = malloc(16); i@ = 1;", "show(p@[1]);"}});
}

void add_scopes(Composer& suite) {
    suite.feature("scopes", "blocks, shadowing and names", "local,global");
    suite.check("block", "a block's locals leave the others alone", "BLOCK^1 LOCAL^1",
                "inner local");
    suite.plain("x = $v; { int u; u = $v; { int v; v = $v; show(v); } show(u); } show(x);");
    suite.demanding(
        "x = $v; { int u; u = $v; show(u); } { int v; int w; v = $v; w = $v;"
        "same(1); show(v); show(w); } show(x);");
    suite.demanding(
        "for (i = 0; i < 20000; i++) { int u; int v; u = i; v = u; g = g + v; } show(g);");
    suite.nest({"{ int t@; t@ = $s; # show(t@); }"}, {});
    suite.check("shadow", "an inner local hides an outer one until its block ends", "LOCAL^1 VAR",
                "shadowing");
    suite.plain("x = $v; { int x; x = $v; show(x); } show(x);");
    suite.demanding(
        "x = 1; { int x; x = 2; { int x; x = 3; x++; show(x); } show(x); }"
        "{ int x; x = 5; show(x); } show(x);");
    suite.demanding_for({"if (x)", "if (!x) ; else", "for (i = 0; i < 2; i++)"},
                        "x = $s; OP { int x; x = $s; show(x); } show(x);");
    suite.demanding("int f(int u) { { int u; u = $s; show(u); } return u; } main: show(f($s));");
    suite.check("outer", "a local or a parameter hides a global, in its own function only",
                "LOCAL^1 VAR FUN", "shadowing");
    suite.plain("g = $v; { int g; g = $v; show(g); } show(g);");
    suite.plain("int f(int g) { g = g + 1; return g; } main: g = $s; show(f($s)); show(g);");
    suite.demanding(
        "int f() { return g; } int k() { int g; g = $s; return f(); }"
        "int m() { return g; } main: g = $s; show(k()); show(m());");
    suite.demanding("int f() { return 1; } main: { int f; f = $s; show(f); } show(f());");
    suite.check("names", "any identifier can be a name", "FUN DECL^None", "",
                Check::Batching::Alone);
    suite.demanding(
        "int rax; int L1; int x_; int integer; int iff; int Main;"
        "main: rax = 1; L1 = 2; x_ = 3; integer = 4; iff = 5; Main = 6;"
        "if (rax) show(rax + L1 * x_ + integer * iff + Main);");
    suite.demanding(
        "int f(int u) { if (u) return 1; return 2; } int f1(int u) { if (u) return 3; return 4; }"
        "int f_1() { return 5; } int f_end() { return 6; } int ret() { return 7; }"
        "main: show(f(0)); show(f1(1)); show(f_1()); show(f_end()); show(ret());");
    suite.demanding("int abs(int u) { return u + $w; } main: show(abs(-1));");
    const std::string stem(70, 'n');
    suite.demanding("int " + stem + "a; int " + stem + "b; int " + stem + "A; main:" + stem +
                    "a = 1;" + stem + "b = 2;" + stem + "A = 3; show(" + stem + "a);");
}

}  // namespace

void add_storage(Composer& suite) {
    add_arrays(suite);
    add_scopes(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
