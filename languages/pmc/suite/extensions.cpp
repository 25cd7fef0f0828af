// Graded tests of the operators and declarations that ±C adds to the base course. composer.hpp
// explains the notation of the patterns.

#include <fmt/format.h>

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

const Texts compound_operators{"+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"};

void add_bitwise(Composer& suite) {
    suite.feature("bitwise", "& | ^ << and >>");
    suite.check("logic", "&, | and ^ work on all 64 bits", "AND IOR XOR", "&,|,^");
    for (const char* spelling : {"&", "|", "^"}) add_operator(suite, spelling);
    suite.check("left", "<< by 0 to 63", "SHL", "<<");
    add_operator(suite, "<<");
    suite.demanding("for (i = 0; i < 64; i = i + 7) show(1 << i); show(1 << 31); show(1 << 32);");
    suite.check("right", ">> keeps the sign", "SHR", ">>");
    add_operator(suite, ">>");
    suite.demanding("x = $w; for (i = 0; i < 64; i = i + 7) show(x >> i);");
    suite.demanding("x = -1024; i = 3; show(x >> 1); show(x >> i); show(-64 >> 2);");
    suite.check("nesting", "bitwise operators among the others", "AND IOR XOR SHL SHR",
                "&,|,^,<<,>>");
    suite.cross({{"# & #"}, {"# | #"}, {"# ^ #"}, {"# << #"}, {"# >> #"}});
    add_among_arguments(suite, {"<<", ">>"});
}

/// Each operator's arithmetic is checked on a local, so one operator is enough to test the width of
/// another target. The other operators are combinations.
void add_for_wide_updates(Composer& suite, std::string_view pattern) {
    suite.demanding_for({"+"}, pattern);
    suite.combined([&] { suite.demanding_for(compound_operators, pattern); });
}

void add_compound(Composer& suite) {
    suite.feature("compound", "op= assignments", "local,global");
    suite.check("local", "x op= e stores and gives the whole result", "OPSET", "op=");
    suite.plain_for(
        compound_operators,
        "a = 1; b = 1000; c = 3; show(b OP= $s); b = 999; b OP= c; show(a); show(b); show(c);");
    for (const std::string_view spelling : compound_operators)
        suite.at_boundaries(fmt::format("c = A; show(c {}= B);", spelling));
    suite.check("global", "op= on a global changes nothing else", "OPSET", "op=");
    suite.plain_for(compound_operators,
                    "g1 = 1; g2 = 1000; g3 = 3; show(g2 OP= g3);"
                    "show(g1); show(g2); show(g3);");
    add_for_wide_updates(suite, "g = $w; g OP= $s; show(g); show(h);");
    suite.check("element", "op= on an element finds its place once", "OPSET IDX^&",
                "update in memory");
    suite.demanding_for(
        compound_operators,
        "p = malloc(16); p[0] = 1; p[1] = 1000; show(p[1] OP= 7); show(p[0]); show(p[1]);");
    add_for_wide_updates(suite,
                         "p = malloc(24); p[0] = 1; p[2] = 3; p[1] = $w; i = 1; show(p[i] OP= $s);"
                         "show(p[0]); show(p[1]); show(p[2]);");
    suite.demanding_for({"+", "*", "%", "<<"},
                        "p = malloc(24); p[0] = 50; p[1] = 60; p[2] = 70; i = 0;"
                        "p[i++] OP= 7; show(i); show(p[0]); show(p[1]);");
    suite.check("nesting", "op= as an operand, and any expression on its right", "OPSET", "op=");
    suite.demanding(
        "x = $v; y = $v; g = $v; x += y -= g += 3; show(x); show(y); show(g); x += x; show(x);");
    suite.cross({{"x@ -= #", "x@ = $v;", "show(x@);"}});
}

void add_pointers(Composer& suite) {
    suite.feature("pointers", "&, * and function pointers", "local,global");
    suite.check("load", "*p reads the word that p points to", "PTR VAR^& PTR^&", "pointer");
    suite.plain("x = $v; p = &x; show(*p); x = $v; show(*p); show(*&x);");
    suite.plain("g = $v; p = &g; show(*p); show(p[0]); show(p == &g);");
    suite.demanding("x = $v; p = &x; q = &p; show(**q); show(&*p == p); show(p != q);");
    suite.demanding(
        "p = malloc(24); p[2] = $v; q = &p[2]; show(*q); show(q - p); show(*(p + 16));");
    suite.check("store", "*p = e writes one whole word", "PTR^<- PTR^& VAR^&", "pointer");
    suite.plain("a = $v; b = $v; c = $v; p = &b; show(*p = $v); show(a); show(b); show(c);");
    suite.plain("g1 = $v; g3 = $v; p = &g2; *p = $v; show(g1); show(g2); show(g3);");
    suite.demanding(
        "int f(int u, int v) {: x = *u; *u = *v; *v = x; return 0; }"
        "main: x = $v; y = $v; f(&x, &y); show(x); show(y);");
    const auto store_in_parameter = [&](Texts parameters, int count) {
        suite.demanding_for(parameters, "int f(" + repeated("int u@", 1, count, ", ") +
                                            ") {: p = &OP; *p = $w; return OP; } main: show(f(" +
                                            repeated("@", 1, count, ", ") + "));");
    };
    store_in_parameter({"u1", "u6"}, 6);
    suite.combined([&] {
        store_in_parameter({"u7", "u8"}, 8);
        suite.demanding_for({"(*p)++", "--*p", "*p += $w", "*p /= 3"},
                            "x = $w; p = &x; show(OP); show(x);");
        suite.demanding("x = 4294967295; p = &x; ++*p; show(x); (*p)--; show(x);");
    });
    suite.demanding("x = $s; p = &x; (*p)++; show(x); show(--*p); *p += 2; show(x);");
    suite.demanding(R"(sscanf("-12", "%ld", &x); show(x);)");
    suite.overwrite({},
                    {"p = &u@; *p = $v;", "p = same(&u@); p[0]++;", "q = &p; p = &u@; **q += $v;",
                     R"(sscanf("77", "%ld", &u@);)", "u@ -= $v;"});
    suite.check("bytes", "an address moves by bytes", "ADD PTR PTR^<-", "pointer");
    const char* const read_bytes = R"(p = "aOPc"; for (i = 0; i < 4; i++) show(*(p + i) & 255);)";
    suite.demanding_for({"b"}, read_bytes);
    suite.combined([&] { suite.demanding_for({R"(\351)"}, read_bytes); });
    suite.demanding(
        "p = malloc(16); p[0] = -1; p[1] = -1; *(p + 3) = $w; show(p[0]); show(p[1]); show(*(p + "
        "3));");
    suite.demanding("p = malloc(16); q = p; q++; q += 2; show(q - p); show(p < q); show(q <= p);");
    suite.check("function", "a call through a variable", "CALL^n VAR VAR^&", "function pointer");
    suite.plain_for({"same", "&same"}, "p = OP; show(p($s)); g = OP; show(g($s));");
    suite.demanding("int f(int k, int u) { return k(k(u, 1, 2), 3, 4); } main: show(f(mix, $v));");
    suite.demanding(
        "int f() { return 1; } int k() { return 2; } main: p = f; show(p()); p = k;"
        "show(p()); show(p == k); show(f == &f); { int f; f = k; show(f()); }");
    const auto call_with = [&](int count) {
        suite.demanding("int f(" + repeated("int u@", 1, count, ", ") + ") {" +
                        repeated("show(u@);", 1, count) + "return u1; } main: p = f; show(p(" +
                        repeated("$s", 1, count, ", ") + "));");
    };
    call_with(6);
    suite.combined([&] { call_with(8); });
    suite.demanding("int f(int u, int v) { return *u - *v; } main: p = malloc(32);" +
                    repeated("p[@] = $n;", 0, 3) + "qsort(p, 4, 8, f);" +
                    repeated("show(p[@]);", 0, 3));
    suite.check("nesting", "*p as an operand, and any expression stored", "PTR PTR^<- PTR^&",
                "pointer");
    suite.cross({{"*q@", "y@ = $v; q@ = &y@;"}, {"*q@ = #", "q@ = &y@;", "show(y@);"}});
}

void add_declarations(Composer& suite) {
    suite.feature("declarations", "initialisers, and the predefined names", "local,global");
    suite.check("local", "a local's initialiser runs each time it is reached", "LOCAL^1",
                "local initialiser");
    suite.plain("int u = $v; show(u);");
    suite.demanding("int u = $v, v, w = u; v = $v; show(u); show(v); show(w);");
    suite.demanding("long u = $v; void* v = $v; char w = $v; show(u); show(v); show(w);");
    suite.demanding("for (i = 0; i < 3; i++) { int u = 5; u = u + i; int v = same(u); show(v); }");
    suite.overwrite({"int f@() {: int u@ = $s; # return 0; }"}, {});
    suite.check("place", "declarations anywhere in a block, and in a for header", "LOCAL^1 BLOCK^1",
                "local initialiser");
    suite.plain("show(1); int u; u = $s; show(u); int v; v = $s; show(u); show(v);");
    suite.plain("for (int k = 0; k < 2; k++) show(k); for (int m = 3, n = 5; m < n; m++) show(m);");
    suite.demanding("int k = $s; for (int k = 0; k < 2; k++) show(k); show(k);");
    suite.demanding("int u = $s; p = &u; *p = $s; show(u);");
    suite.demanding("int u = $s; p = &u; int u = u + 1; show(u); show(*p);");
    suite.demanding("g = $s; { show(g); int g = g * 2; show(g); } show(g);");
    suite.check("global", "a global's initial value", "DECL^CST DECL^STRING", "global initialiser");
    suite.plain("int u = $v; int v; int w = $v; main: show(u); show(v); show(w); u = 1; show(u);");
    suite.plain(R"(int u = "one"; int v = "two"; main: puts(u); u = v; puts(u);)");
    suite.demanding("int u = 2147483648, v = -1, w = 'a'; main: show(u); show(v); show(w);");
    suite.demanding(
        "int u = $v * 3 - $v; int v = ~$s; int w = -7 / 2; int t = 65536 * 65536;"
        "main: show(u); show(v); show(w); show(t);");
    suite.overwrite({"int u@ = $s; int f@() {: # return 0; }"}, {});
    suite.check("predefined", "NULL, EOF, the sizes and the masks", "VAR CST");
    suite.plain(
        "show(NULL); show(true); show(false); show(QSIZE); show(DSIZE); show(WSIZE); show(BSIZE);");
    suite.demanding("show(EOF); show(BYTE); show(WORD); show(DOUBLE); show(QUAD); show(RAND_MAX);");
    suite.demanding("int EOF = $s; show(EOF);");
}

}  // namespace

void add_extensions(Composer& suite) {
    add_bitwise(suite);
    add_compound(suite);
    add_pointers(suite);
    add_declarations(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
