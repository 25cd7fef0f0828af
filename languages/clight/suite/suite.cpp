// The tests of Clight's graded suite, as tables of features and their checks. See
// languages/common/suite/text_suite.hpp for the fields of a check and for the `$` in a test.

#include "languages/clight/suite/suite.hpp"

#include <fmt/format.h>

namespace pmc::languages::clight {
namespace {

using Texts = std::initializer_list<std::string_view>;

/// Makes a test from each text, which becomes the body of `main`.
std::vector<std::string> bodies(Texts texts, std::string_view before = "") {
    std::vector<std::string> tests;
    for (const std::string_view text : texts)
        tests.push_back(fmt::format("{}int main(void) {{\n{}\nreturn 0;\n}}\n", before, text));
    return tests;
}

/// Makes a test that prints each expression. The expressions may use a positive `a` and a negative
/// `b`.
std::vector<std::string> printed(Texts texts) {
    std::vector<std::string> tests;
    for (const std::string_view text : texts)
        tests.push_back(
            bodies({fmt::format("int a = $;\nint b = -1$;\nprint_int({});", text)}).front());
    return tests;
}

/// Makes a test that runs `left` and `right` in two threads, waits for both, and prints `shown`.
std::string racing(std::string_view left, std::string_view right, std::string_view shown) {
    return fmt::format(
        "int x; int y; int a; int b; int ended; int also_ended;\n"
        "void left(void *arg) {{ {} ended = 1; }}\nvoid right(void *arg) {{ {} also_ended = 1; }}\n"
        "int main(void) {{\nthread_create(left, 0);\nthread_create(right, 0);\n"
        "while (!ended) {{}}\nwhile (!also_ended) {{}}\nprint_int({});\nreturn 0;\n}}\n",
        left, right, shown);
}

TextFeature integers() {
    return {"integers",
            "integers of 8, 16 and 32 bits",
            {{"print", "print_int and variables", "STEPEXTERNALCALL STEPASSIGN", "",
              printed({"a", "b"})},
             {"arithmetic", "+, - and * wrap", "STEPBINOP", "+ - *",
              printed({"a + b", "a - b * 123456789", "2147483647 + a"})},
             {"division", "/ and % round towards zero", "STEPBINOP", "/ %",
              printed({"9$ / a", "b / 7", "b % 7"})},
             {"bits", "bitwise operators and shifts", "STEPBINOP STEPUNOP", "& | ^ << >> unary~",
              printed({"(a & 12) | (a ^ 5)", "b >> 2", "~a << 27"})},
             {"comparison", "comparisons, !, && and ?:",
              "STEPBINOP STEPANDBOOL STEPORBOOL STEPCONDITION", "< <= > >= == != && || ? unary!",
              printed({"b < a", "(a <= a) + (a > b) + (b >= a) + (a == b) + (a != b)",
                       "!a && a / 0", "a || a / 0", "a ? b : a / 0"})},
             {"unsigned", "unsigned comparison, division and shifts", "STEPBINOP", "unsigned",
              printed({"a < 100u", "b < 100u", "b / 7u", "(unsigned)b >> 3"})},
             {"narrowing", "casts to 8 and 16 bits", "STEPCAST2", "cast char short signed",
              printed({"(char)a", "(char)(a + 128)", "(unsigned char)b", "(short)(a * 32771)",
                       "(unsigned short)b", "(unsigned short)(char)b"})}}};
}

TextFeature control() {
    return {
        "control",
        "branches, loops and jumps",
        {{"if", "if and else", "STEPIFTHENELSETRUE STEPIFTHENELSEFALSE", "if",
          bodies({"int a = $; if (a) print_int(1); else print_int(2);",
                  "int a = 0; if (a) print_int(1); else if (!a) print_int(2);"})},
         {"loops", "while, do and for", "STEPWHILETRUE STEPDOWHILE STEPFORINCR",
          "while do for ++ op=",
          bodies({"int i = 0; while (i < 3) { print_int(i); i = i + 1; }",
                  "int i = $; do print_int(i); while (i < 0);",
                  "int s = 0; for (int i = 0; i < $; i++) s += i; print_int(s);"})},
         {"leaving", "break and continue", "STEPFORBREAK STEPFORCONTINUE STEPDOCONTINUEWHILE",
          "break continue",
          bodies({"for (int i = 0;; i++) { if (i == 3) break; print_int(i); }",
                  "for (int i = 0; i < 4; i++) { if (i == 1) continue; print_int(i); }",
                  "int i = 0; do { i++; if (i > 1) continue; print_int(i); } while (i < 3); "
                  "print_int(i);"})},
         {"switch", "switch, with fall-through", "STEPSELECTSWITCH STEPCONTINUESWITCH", "switch",
          bodies({"int a = 2; switch (a) { case 1: print_int(1); break; case 2: print_int($); "
                  "break; }",
                  "for (int i = -1; i < 3; i++) { switch (i) { case -1: print_int(7); default: "
                  "print_int(8); break; case 1: continue; } print_int(i); }"})},
         {"goto", "goto, even into a loop", "STEPGOTO", "goto",
          bodies({"goto end; print_int(1); end: print_int($);",
                  "int i = 1; goto in; for (; i < 3; i++) { print_int(0); in: print_int(i); }"})}}};
}

TextFeature data() {
    return {
        "data",
        "pointers, arrays, structs and unions",
        {{"pointers", "addresses of variables", "STEPADDR STEPDEREF", "pointer unary& unary*",
          bodies({"int a = 1; int *p = &a; *p = $; print_int(a);",
                  "int a = 1; int *p = &a; int **q = &p; **q = $; print_int(*p);"})},
         {"arrays", "arrays and pointer arithmetic", "STEPLOADNOTBYVALUE STEPDEREFLVAL", "array",
          bodies({"int a[3] = {$, $, $}; print_int(a[1]);",
                  "short a[2][3] = {{1, 2}, {$}}; print_int(a[1][0] + a[0][2]); print_int(&a[1][2] "
                  "- a[1]);"})},
         {"structs", "members and layout", "STEPFSTRUCT1 STEPSIZEOF", "struct sizeof",
          bodies({"struct s v = {1, $, 3}; print_int(v.b);",
                  "struct s v[2]; v[1].c = $; struct s *p = v + 1; print_int(p->c); "
                  "print_int(sizeof v);"},
                 "struct s { char a; int b; short c; };\n")},
         {"unions", "members that share their bytes", "STEPFUNION", "union",
          bodies({"union u v; v.word = $; print_int(v.word);",
                  "union u v; v.word = 0x1020304; v.bytes[1] = $; print_int(v.word);"},
                 "union u { int word; char bytes[4]; };\n")}}};
}

TextFeature floats() {
    return {
        "floats",
        "float and double",
        {{"double", "arithmetic and conversions in double", "STEPCONSTFLOAT STEPCAST2", "double",
          printed({"a * 1.5", "b / 7.0 * 1000", "(double)(unsigned)b / 4",
                   "0.0 / (a - a) != 0.0 / (a - a)"})},
         {"float", "a float is rounded to its own width", "STEPBINOP STEPCAST2", "float",
          printed({"a + 0.5f", "(float)(16777216 + 2 * a + 1)", "(a + 1e9f) - 1e9f"})}}};
}

TextFeature calls() {
    return {
        "calls",
        "functions, and atomics in one thread",
        {{"functions", "arguments, results and recursion", "STEPBINDARGS STEPRETURNSOME", "call",
          bodies({"print_int(less($, $));", "print_int(sum($));",
                  "int (*f)(int, int) = less; print_int(f($, 1));",
                  "print_int(many(1, 2, 3, 4, 5, 6, 300, $, 0.5f));"},
                 "int less(int a, int b) { return a - b; }\nint sum(int n) { return n ? n + sum(n "
                 "- 1) : 0; }\n"
                 "int many(int a, int b, int c, int d, int e, int f, char g, int h, float i) { "
                 "return a + f + g * h * i; }\n")},
         {"atomics", "ATOMIC_INC and CAS yield the old value", "STEPATOMICFINISHSOME",
          "ATOMIC_INC CAS",
          printed({"ATOMIC_INC(&a)", "CAS(&a, a, b) + a", "CAS(&a, b, 1) + a"})}}};
}

}  // namespace

TextSuite sequential_tests() { return {integers(), control(), data(), floats(), calls()}; }

TextFeature thread_tests() {
    return {"threads",
            "what x86-TSO forbids",
            {{"start",
              "threads start, and their writes arrive",
              "STEPTHREADEVT",
              "thread_create",
              {racing("a = $;", "b = $;", "a - b")}},
             {"store-order",
              "a thread's writes arrive in order",
              "STEPASSIGN UNBUFFER",
              "",
              {racing("x = 1; y = 1;", "a = y; b = x;", "a * 10 + b")}},
             {"fence",
              "a read does not pass a fence",
              "STEPFENCE",
              "mfence",
              {racing("x = 1; mfence(); a = y;", "y = 1; mfence(); b = x;", "a * 10 + b")}},
             {"locked",
              "no atomic update is lost",
              "STEPATOMICFINISHNONE",
              "",
              {racing("ATOMIC_INC(&x);", "ATOMIC_INC(&x);", "x"),
               racing("a = CAS(&x, 0, 1);", "b = CAS(&x, 0, 2);", "a * 10 + b")}}}};
}

}  // namespace pmc::languages::clight
