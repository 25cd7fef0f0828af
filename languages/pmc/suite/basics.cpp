// Graded tests of what every other test needs: output, the exit status, literals and variables.
// composer.hpp explains the notation of the patterns.

#include "languages/pmc/suite/composer.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

constexpr auto by_itself = Check::Batching::Alone;

void add_output(Composer& suite) {
    suite.feature("output", "printing with printf");
    suite.check("text", "printf writes a string", "CALL^n STR", "printf", by_itself);
    suite.plain(R"(printf("hello, world\n");)");
    suite.check("number", "printf writes a number", "CALL^n CST", "printf");
    suite.plain("show($s);");
    suite.plain("show(0); show(1); show($s);");
    suite.check("several", "printf takes up to five values", "CALL^n CST", "several values");
    suite.plain(R"(printf("%ld %ld\n", $s, $s);)");
    suite.plain(R"(printf("%ld %s %ld %c %ld\n", $s, "and", $s, 65, $s);)");
}

void add_exit(Composer& suite) {
    suite.feature("exit", "the exit status", "status");
    suite.check("return", "main's result is the status", "RETURN^Some PROG", "", by_itself);
    suite.plain("int main() { return $s; }");
    suite.plain("int main() { return 255; }");
    suite.demanding("int main() { return 300; }");
    suite.check("call", "exit ends the program with its status", "CALL^n", "exit", by_itself);
    suite.plain("exit($s);");
    suite.plain("show($s); exit(0); show($s); return 1;");
    suite.check("early", "nothing runs after return", "RETURN^Some BLOCK^1", "", by_itself);
    suite.plain("show($s); return 0; show($s); return 1;");
}

void add_literals(Composer& suite) {
    suite.feature("literals", "numbers, characters and strings");
    suite.check("negative", "negative numbers", "NEG CST", "negation");
    suite.plain("show($n); show(-1); show(-0);");
    suite.demanding("show(-128); show(-129); show(-32769); show(-2147483647);");
    suite.check("wide", "numbers of more than 32 bits", "CST", "wide");
    suite.demanding("show(127); show(128); show(255); show(256); show(65536); show(2147483647);");
    suite.demanding_for({"2147483648", "4294967295", "4294967296", "4611686018427387903", "$w"},
                        "show(OP); show(-OP);");
    // A compiler may fold these constants in integers narrower than the word.
    suite.demanding_for({"2147483647", "4611686018427387903"},
                        "show(OP + OP); show(OP + 1); show(0 - OP - OP); show(-OP - 2);");
    suite.demanding("show(65536 * 65536); show(2147483648 * 2147483648);");
    // Many instructions take an immediate of only 32 bits, so test a literal in each position.
    for (const char* literal : {"1048576", "2147483647", "2147483648", "4294967295", "$w"}) {
        for (const char* use :
             {"x = OP; show(x); g = OP; show(g); x = -OP; show(x); g = -OP; show(g);",
              "x = $s; show(x + OP); show(OP + x); show(x - OP); show(OP - x); show(x + -OP);",
              "x = 1; show(x * OP); show(OP * x); show(x / OP); show(x % OP);",
              "x = $s; show(x < OP); show(OP < x); show(x <= OP); show(x == OP); show(OP == x);"}) {
            suite.demanding_for({literal}, use);
        }
    }
    suite.check("spelling", "octal, hexadecimal and character literals", "CST", "spelling");
    suite.plain("show(010); show(0777); show(00);");
    suite.plain("show(0x1F); show(0XaB); show(0x0);");
    suite.plain(R"(show('a'); show('0'); show(' '); show('\n'); show('\0'); show('\\');)");
    suite.demanding(R"(show('\''); show('\t'); show('\101'); show(10L); show(10U);)");
    suite.check("strings", "every byte of a string reaches the output", "STR", "escape");
    suite.plain(R"(printf("%s|%s|%s\n", "one", "", "one");)");
    suite.demanding_for(
        {R"(a\"b)", R"(a\\b\\)", R"(a\\nb)", R"(a\tb\nc\rd)", R"(\a\b\f\v)", "it's",
         R"(\0011\1779)", R"(\200\351\377)", "100% # ; /* $ */ //", R"(a\0b)", R"(ab" "cd)"},
        R"(printf("[%s]\n", "OP");)");
    suite.demanding(R"(printf("%s\n", ")" + repeated("@", 1, 200) + R"(");)");
    suite.demanding(repeated(R"(printf("line @\n");)", 1, 24));
    suite.check("source", "comments and macros", "PROG", "", by_itself);
    suite.keep("source");
    suite.demanding("/* one\n   two */\nint main() {\n\tshow(/* 1 */ $s); // 2\n\treturn 0;\n}");
    suite.demanding("#define N $s\n#ifndef MCC\n#error only for MCC\n#endif\nmain: show(N);");
}

void add_variables(Composer& suite) {
    suite.feature("variables", "locals, globals and assignment");
    suite.check("local", "a local keeps its value", "LOCAL^1 PTR^<- VAR", "local");
    suite.plain("x = $v; show(x);");
    suite.plain("a = $v; b = $v; c = $v; b = $v; show(a); show(b); show(c);");
    suite.plain("x = $v; y = x; x = $v; x = x; show(x); show(y);");
    suite.plain(
        "int main() { int u, v; char* w; u = $s; v = $s; w = $s; show(u); show(v); show(w);"
        " return 0; }");
    suite.check("global", "a global starts as 0, and keeps its value", "DECL^None PTR^<- VAR",
                "global");
    suite.plain("show(g); show(h);");
    suite.plain("g = $v; show(g);");
    suite.plain("g1 = $v; g3 = $v; g2 = $v; show(g1); show(g2); show(g3); show(g4);");
    suite.plain("x = $v; g = x; h = g; y = h; show(y); show(h);");
    suite.check("many", "dozens of variables stay apart", "LOCAL^1 DECL^None VAR", "local,global");
    for (const int count : {4, 7, 17, 40}) {
        suite.demanding(repeated("x@ = $v;", 1, count) + repeated("show(x@);", 1, count));
    }
    suite.demanding(repeated("g@ = $v;", 1, 20) + repeated("show(g@);", 1, 20));
    suite.check("assignment", "an assignment has the value that it stores", "PTR^<-",
                "assignment as value");
    suite.plain("show(x = $v); show(g = $v); show(x); show(g);");
    suite.plain("x = y = g = $v; show(x); show(y); show(g);");
    suite.demanding(
        "y = $s; if (x = 0) show(1); y = 0; if (x = $s) show(2); y = $s; if (g = 0) show(3);"
        "y = 0; if (g = $s) show(4); show(x); show(g);");
    suite.check("comma", "the comma runs from left to right, and gives the last value", "SEQ^n",
                "comma");
    suite.plain("show(($v, $v)); show((x = $v, y = x, x = $v, y)); show(x);");
    suite.cross({{"x@ = #", "", "show(x@);"}}, Reuse::Anywhere);
    suite.cross({{"#, #"}});
}

}  // namespace

void add_basics(Composer& suite) {
    add_output(suite);
    add_exit(suite);
    add_literals(suite);
    add_variables(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
