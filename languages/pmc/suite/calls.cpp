// Graded tests of calls of the program's own functions and of the C library. composer.hpp explains
// the notation of the patterns.

#include <fmt/format.h>

#include "languages/pmc/suite/composer.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

/// A function of `count` parameters that prints them.
std::string printer_of(int count) {
    return fmt::format("int f({}) {{ {} return u{}; }} main:", repeated("int u@", 1, count, ", "),
                       repeated("show(u@);", 1, count), count);
}

/// Makes each form so far the result of a function of its operands. The caller keeps another
/// operand live across the call.
std::vector<Piece> returned_forms(const Composer& suite) {
    std::vector<Piece> pieces;
    for (const Form& form : suite.forms()) {
        if (form.is_statement()) continue;
        std::string result = replace_all(form.text, "@", "1");
        for (const char* parameter : {"u", "v", "w"}) {
            if (const std::size_t at = result.find('#'); at != std::string::npos)
                result.replace(at, 1, parameter);
        }
        const std::string name = fmt::format("f{}", pieces.size());
        pieces.push_back(
            {fmt::format("y = $v; show({0}($v, $v, $v) - y); show(y * 3 - {0}($v, $v, $v));", name),
             fmt::format("int {}(int u, int v, int w) {{: {} return {}; }}", name,
                         replace_all(form.before, "@", "1"), result),
             !suite.may_use(form.origin)});
    }
    return pieces;
}

void add_functions(Composer& suite) {
    suite.feature("functions", "calls, parameters, results and recursion", "local");
    suite.check("call", "a call runs the function and gives its result", "CALL^n RETURN^Some",
                "call");
    suite.plain("int f() { return $v; } main: show(f());");
    suite.plain("int f() { show(1); return 0; } main: f(); show(2); f();");
    suite.plain("show(same($v)); show(same(same($v)));");
    suite.demanding("int f() { show(1); } main: f(); show(2);");
    suite.demanding("int main() { show(f($v)); return 0; } int f(int u) { return u + 1; }");
    suite.check("no-value", "a return without a value ends the call and gives 0", "RETURN^None",
                "");
    suite.demanding("int f() { show(1); } int k() { show(2); return; show(3); } main: f(); k();");
    suite.demanding("int f(int u) { show(u); return; } main: show(f($s));");
    // This function prints nothing, so no spelling of `show` can leave a 0 in the result register
    // by chance.
    suite.demanding("int f(int u, int v) { g = u; return; } main: show(f($v, $v)); show(g);");
    suite.check("parameters", "up to six arguments arrive in order, as copies", "CALL^n FUN",
                "call");
    for (int count = 2; count <= 6; ++count)
        suite.plain(printer_of(count) + "f(" + repeated("$v", 1, count, ", ") + ");");
    suite.demanding(
        "int f(int u, int v) {: x = u; u = v; v = x; u++; return u - v; }"
        "main: x = $v; y = $v; show(f(x, y)); show(x); show(y);");
    suite.check("stack", "more than six arguments", "CALL^n FUN", "stack arguments");
    const auto pass = [&](int count) {
        suite.demanding(printer_of(count) + "f(" + repeated("$v", 1, count, ", ") + ");");
    };
    pass(15);
    suite.combined([&] { pass(21); });
    for (const int count : {7, 8, 9, 12})
        suite.plain(printer_of(count) + "x = f(" + repeated("$v", 1, count, ", ") + "); show(x);");
    for (const int count : {7, 8}) {
        const std::string function =
            fmt::format("int f({}) {{: x = u1; u7 = u7 + 1; return x {}; }} main:",
                        repeated("int u@", 1, count, ", "), repeated("- u@ * @", 2, count));
        const std::string call = "f(" + repeated("$v", 1, count, ", ") + ")";
        suite.demanding(fmt::format("{0} y = $v; show({1} - {1} + y);", function, call));
        suite.demanding(fmt::format("{} show(f({}));", function, repeated(call, 1, count, ", ")));
        suite.demanding(fmt::format(
            "int f({}) {{ return u7; }} main: for (i = 0; i < 3000; i++) g = {}; show(g);",
            repeated("int u@", 1, count, ", "), call));
    }
    suite.check("frames", "each call has its own locals, also in recursion", "CALL^n LOCAL^1",
                "call");
    suite.demanding(
        "int f() {: a = $v; b = $v; c = $v; g = a; return c; }"
        "main: a = $v; b = $v; c = $v; f(); show(a); show(b); show(c); show(g);");
    suite.demanding(
        "int f(int n) {: x = n * 2; if (n) f(n - 1); show(x); show(n); return 0; } main: f(3);");
    suite.demanding(
        "int f(int n) { if (n < 2) return n; return f(n - 1) + f(n - 2); }"
        "main: show(f(12));");
    suite.demanding(
        "int f(int n) { if (n == 0) return 0; return f(n - 1) + n; } main: show(f(5000));");
    suite.demanding(
        "int f(int n, int u, int v) { if (n == 0) return u; return f(n - 1, v, u + v); }"
        "main: show(f(9, $s, $s));");
    suite.demanding(
        "int odd(int n) { if (n) return even(n - 1); return 0; }"
        "int even(int n) { if (n) return odd(n - 1); return 1; }"
        "main: show(odd(7)); show(odd(4));");
    const auto recur_with_locals = [&](int count) {
        suite.demanding("int f(int u) {:" + repeated("x@ = u + @;", 1, count) + "if (u) f(0);" +
                        repeated("show(x@);", 1, count) + "return u; } main: show(f($s));");
    };
    recur_with_locals(14);
    suite.combined([&] { recur_with_locals(20); });
    suite.overwrite(
        {"int f@() {: int u@; u@ = $s; # return 0; }", "int u@; int f@() {: u@ = $s; # return 0; }",
         "int k@(int u@) {: # return 0; } int f@() { return k@($s); }"},
        {"u@ = same($v);", "u@++;", "if (u@) u@ = $v;", "if (g) u@ = $v;",
         "for (i = 0; i < 2; i++) { show(u@); u@ = i; }", "while (g) u@ = $v;"},
        Reuse::Anywhere);
    suite.combined([&] { suite.overwrite({}, {"g && (u@ = $v);"}); });
    suite.check("return", "return leaves any statement", "RETURN^Some", "call");
    suite.nest(
        {"if (1) { # } else show(4);", "if (g) show(5); else { # }",
         "i@ = 0; while (i@ < 2) { i@ = i@ + 1; # }", "for (i@ = 0; i@ < 2; i@ = i@ + 1) { # }"},
        {"", "return $s;"}, Reuse::Anywhere);
    if (suite.is_full()) {
        suite.combined([&] { suite.nest({"i@ = 0; do { i@ = i@ + 1; # } while (i@ < 2);"}, {}); });
    }
    suite.check("nesting", "calls as operands, and any expression as an argument or a result",
                "CALL^n RETURN^Some", "call");
    suite.pack(returned_forms(suite), 3);
    suite.cross({{"mix(#, #, #)"}});
    const auto pass_each = [&](Texts operands) {
        suite.demanding_for(
            operands, printer_of(6) + "x = $v; y = $v; f(" + repeated("OP + @", 1, 6, ", ") + ");");
    };
    pass_each({"x - y", "same(x)"});
    suite.combined([&] { pass_each({"x / $s", "x % y", "x * y", "x < y", "(x ? y : 0)"}); });
}

void add_library(Composer& suite) {
    suite.feature("library", "calls of the C library");
    suite.check("call", "library functions get their arguments", "CALL^n", "library,malloc");
    suite.plain(R"(putchar(65); puts("b");)");
    suite.plain(R"(show(strlen("hello")); show(atoi("42"));)");
    suite.plain(
        R"(p = malloc(32); strcpy(p, "ab"); strcat(p, "cd"); puts(p); puts(p + 1); free(p);)");
    suite.demanding(R"(p = malloc(400000); sprintf(p, "%ld", $w); puts(p);)");
    suite.check("results", "an int result is sign-extended, and a long or an address kept whole",
                "CALL^n", "library");
    suite.demanding(R"(show(atoi("-5")); show(atoi("-2147483648") < 0); show(abs(-7));)");
    suite.demanding(R"(show(strcmp("a", "b") < 0); show(strcmp("b", "a") > 0); show(getchar());)");
    suite.demanding(R"(show(atol("-81985529216486895")); show(labs(-$w));)");
    suite.demanding(R"(p = strdup("a-b"); puts(strchr(p, 45)); show(strchr(p, 98) - p);)");
    suite.check("arguments", "library calls with more than six arguments", "CALL^n",
                "stack arguments");
    for (const int count : {6, 7, 8, 11}) {
        suite.plain(fmt::format(R"(x = $s; printf("{}\n", {}); show(x);)",
                                repeated("%ld", 1, count), repeated("$v", 1, count, ", ")));
    }
    // These calls go deep enough into the library to need an aligned stack.
    suite.check("alignment", "library calls while operands and arguments wait", "CALL^n",
                "library");
    const std::string noisy =
        R"(int f(int u) {: p = malloc(64); sprintf(p, "%ld", u); puts(p); return u; })";
    for (int count = 1; count <= 3; ++count) {
        suite.demanding(noisy + "main:" + repeated("x@ = $s;", 1, count) + "show(" +
                        repeated("(", 1, count) + "f(1)" + repeated("+ x@)", 1, count) + ");" +
                        "show(" + repeated("x@ + (", 1, count) + "f(2)" + repeated(")", 1, count) +
                        ");");
    }
    suite.demanding(noisy +
                    "main: show(mix(f(1), 2, 3)); show(mix(1, f(2), 3)); show(mix(1, 2, f(3)));");
    suite.demanding(R"(x = $s; show(x + printf("a\n")); show(printf("b\n") + x);)");
    suite.demanding(R"(printf("%ld %ld %ld\n", strlen("a"), atoi("22"), strlen("ccc"));)");
    suite.check("world", "the streams, the input and main's arguments", "CALL^n PROG", "",
                Check::Batching::Alone);
    suite.plain(
        R"(fprintf(stdout, "%ld\n", $s); fprintf(stderr, "noise\n"); fflush(stdout); show(1);)");
    suite.plain("putchar(getchar()); putchar(fgetc(stdin));", {.input = "hi"});
    suite.plain("int main(int argc, char** argv) { show(argc); return 0; }", {{"one", "two"}});
}

}  // namespace

void add_calls(Composer& suite) {
    add_functions(suite);
    add_library(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
