// The tests of C0's graded suite, as tables of features and their checks. See
// languages/common/suite/text_suite.hpp for the fields of a check and for the `$` in a test.

#include "languages/c0/suite/suite.hpp"

#include <fmt/format.h>

#include "languages/c0/gen/flaws.hpp"

namespace pmc::languages::c0 {
namespace {

using Tests = std::vector<std::string>;
using Texts = std::initializer_list<std::string_view>;

std::string in_main(std::string_view body, std::string_view before = "") {
    return fmt::format("{}int main() {{\n{}\n}}\n", before, body);
}
/// Makes a test from each text, which becomes the body of `main`.
Tests bodies(Texts texts, std::string_view before = "") {
    Tests tests;
    for (const std::string_view text : texts) tests.push_back(in_main(text, before));
    return tests;
}
/// Makes a test from each expression, which `main` returns.
Tests results(Texts texts, std::string_view before = "") {
    Tests tests;
    for (const std::string_view text : texts)
        tests.push_back(in_main(fmt::format("return {};", text), before));
    return tests;
}

TextSuite straight_line() {
    return {
        {"result",
         "the result of main, and how numbers are written",
         {{"return", "main's result is printed", "RETURN-VALUE FINAL", "",
           results({"$", "0", "1000$"})},
          {"literals", "hexadecimal, and the largest numbers", "FINAL", "hexadecimal top-bit",
           results({"0x$", "0XfF", "2147483648", "0xffffffff"}), Check::Batching::Alone},
          {"comments", "comments, which nest", "", "comment nested-comment",
           bodies({"/* 1 */ return $; // 2", "/* /* 1 */ return 1; */ return $;"}),
           Check::Batching::Alone}}},
        {"arithmetic",
         "32-bit arithmetic",
         {{"sum", "+ and - wrap", "BINOP-VALUE", "+ -",
           results({"$ + $ - $", "2147483647 + $", "0 - 2147483647 - $"})},
          {"negation", "unary minus", "UNOP-VALUE", "negate",
           results({"-$", "- -$", "-2147483648"})},
          {"product", "* wraps, and binds more tightly", "BINOP-VALUE", "*",
           results({"$ * $", "$ + $ * $", "($ + $) * 123456789"})},
          {"division", "/ and % round towards zero", "BINOP-VALUE", "/ %",
           results({"9$ / $ + 9$ % $", "-7 / 2", "-7 % 4", "7 % -4", "1000 / 7 / 3"})}}},
        {"variables",
         "declarations and assignments",
         {{"assign", "a variable holds its last value", "DECL ASSIGN-VALUE VAR", "",
           bodies(
               {"int x = $;\nreturn x;", "int x;\nx = $;\nint y = x;\n(x) = $;\nreturn x - y;"})},
          {"compound", "+= and its like", "ASSIGN-VALUE", "op=",
           bodies({"int x = $;\nx += $;\nreturn x;",
                   "int x = 9$;\nx -= 3 - 1;\nx *= 1 + 2;\nx /= 2;\nx %= 100;\nreturn x;"})},
          {"first-return", "nothing runs after a return", "RETURN-VALUE", "",
           bodies({"return $;\nreturn 1;", "int x = $;\nreturn x;\nx = 1;"})}}},
        {"arith",
         "SIGFPE",
         {{"zero", "division by zero", "BINOP-ARITH", "",
           bodies({"int x = 0;\nreturn $ / x;", "return $ % 0;"})},
          {"overflow", "the most negative number over -1", "BINOP-ARITH", "",
           bodies({"int x = -1;\nreturn -2147483648 / x;", "return -2147483648 / -1;",
                   "return -2147483648 % -1;"})},
          {"unused", "an unused value still raises", "BINOP-ARITH", "",
           bodies({"int x = $ / 0;\nreturn 1;", "return $ / 0 * 0;"})}}},
    };
}

TextSuite control() {
    return {
        {"branches",
         "truth values and branches",
         {{"if", "if and else", "IF-TRUE IF-FALSE", "if else",
           bodies({"if (true) return $;\nreturn 1;", "if (false) return 1; else return $;",
                   "if (true) if (false) return 1; else return $;\nreturn 0;"})},
          {"conditional", "?: runs one arm", "COND-TRUE COND-FALSE", "?",
           results({"true ? $ : 1", "false ? 1 / 0 : true ? $ : 1 / 0"})},
          {"scope", "a block ends its variables", "DECL", "block",
           bodies({"{\nint x = 1;\n}\nint x = $;\nreturn x;",
                   "int y = $;\n{\nint x = 1;\ny += x;\n}\n{\nbool x = true;\n}\nreturn y;"})}}},
        {"operators",
         "comparisons, logic and bits",
         {{"compare", "comparisons have a sign", "BINOP-VALUE", "< <= > >= == !=",
           results({"$ < 100 ? 1 : 0", "-1 < 1 ? 1 : 0", "2147483647 > -2 ? 1 : 0",
                    "5 <= 5 == 5 >= 5 != false ? 1 : 0"})},
          {"logic", "&& and || stop early", "AND-FALSE OR-TRUE", "&& || !",
           results({"true && !false || false ? $ : 0", "false && 1 / 0 == 0 ? 0 : $",
                    "true || 1 / 0 == 0 ? $ : 0", "!true ? 0 : $"})},
          {"bits", "&, |, ^ and ~", "BINOP-VALUE", "& | ^ ~",
           results({"($ & $) + ($ | $) + ($ ^ $)", "~$", "$ | $ ^ $ & $"})},
          {"shift", ">> keeps the sign, and a count has a range", "BINOP-VALUE BINOP-ARITH",
           "<< >>",
           results({"$ << 3 >> 1", "-$ >> 1", "1 << 31", "$ << 32", "$ >> -1", "$ << 256"})},
          {"statement", "an expression as a statement", "DISCARD", "discard",
           bodies({"1 + 2;\nreturn $;", "1 / 0;\nreturn $;"})}}},
        {"loops",
         "while and for",
         {{"while", "the test comes first", "WHILE", "while",
           bodies({"int x = 0;\nwhile (x < $) x += 3;\nreturn x;",
                   "int x = $;\nwhile (false) x = 1;\nreturn x;",
                   "while (true) return $;\nreturn 1;"})},
          {"for", "the step comes after the body", "WHILE", "for ++",
           bodies({"int x = 0;\nfor (int i = 0; i < $; i++) x += i;\nreturn x;",
                   "int x = 0;\nfor (int i = $; i > 0; i--) for (int j = 0; j < i; j++) x ^= i * "
                   "j;\nreturn x;"})}}},
    };
}

TextSuite functions() {
    constexpr std::string_view stop = "int f(int x, int y) {\nassert(x > 0);\nreturn y;\n}\n";
    return {
        {"functions",
         "calls",
         {{"call", "arguments and results", "CALL-ENTER RETURN-VALUE", "call",
           results({"f($, $)", "f(f($, $), f($, $)) * f(9, 2)"},
                   "int f(int x, int y) {\nreturn x - y;\n}\n")},
          {"void", "a function with no result", "RETURN-VOID", "void",
           bodies({"f(1);\nreturn $;", "int x = $;\nf(x);\nf(0);\nreturn x;"},
                  "void f(int x) {\nif (x == 0) return;\nx = 1 / x;\n}\n")},
          {"typedef", "names for types", "DECL", "typedef",
           bodies({"a x = $;\nreturn x;", "b x = $;\nint y = x;\nreturn y;"},
                  "typedef int a;\ntypedef a b;\n")}}},
        {"frames",
         "recursion and the calling convention",
         {{"recursion", "each call has its own variables", "CALL-ENTER", "prototype",
           results({"f(3)", "f(1$ % 20)"},
                   "int g(int n);\nint f(int n) {\nreturn n < 2 ? n : g(n - 1) + f(n - 2);\n}\nint "
                   "g(int n) {\nreturn f(n) + 1;\n}\n")},
          {"many-arguments", "more than six arguments", "CALL-NEXT", "many-arguments",
           results({"f(1, 2, 3, 4, 5, 6, $, $, $)",
                    "$ + f(1, 2, 3, 4, 5, 6, 7, f(9, 8, 7, 6, 5, 4, 3, 2, 1), $)"},
                   "int f(int a, int b, int c, int d, int e, int g, int h, int i, int j) {\nreturn "
                   "a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * g + 7 * h + 8 * i + 9 * j;\n}\n")},
          {"names", "a function may share a name with C's", "CALL-ENTER", "",
           results({"abort($)", "printf($) + abort($)"},
                   "int abort(int rax) {\nreturn rax + 1;\n}\nint printf(int main) {\nreturn "
                   "main;\n}\n"),
           Check::Batching::Alone},
          {"library", "the default library", "CALL-LIBRARY", "library",
           bodies(
               {"return ftoi(itof($));",
                "fpt x = itof($);\nprint_fpt(x);\nreturn $ + ftoi(fmul(x, fadd(x, itof(2))));"})}}},
        {"assert",
         "SIGABRT",
         {{"assert", "a false assertion aborts", "ASSERT-FALSE ASSERT-TRUE", "assert",
           bodies({"assert(false);\nreturn 1;", "assert($ > 0);\nreturn $;"})}}},
        {"order",
         "which of two exceptions is raised",
         {{"operands", "from left to right", "BINOP BINOP-RIGHT", "",
           results({"f(0, 1) + 1 / 0", "1 / 0 + f(0, 1)", "f(0, 1) << 32"}, stop)},
          {"arguments", "from left to right", "CALL CALL-NEXT", "",
           results({"f(f(0, 1), 1 / 0)", "f(1 / 0, f(0, 1))"}, stop)}}},
    };
}

/// Makes a check for each static rule, from the broken and the sound version of each of its flaws.
TextFeature static_rules(Tier level) {
    TextFeature text_feature{"statics", "what must be refused, and what must not"};
    for (const std::string_view name : static_rule_names.names) {
        TextCheck text_check{.name = name,
                             .description = "a static rule, from both sides",
                             .batching = Check::Batching::Alone};
        for (const Flaw& flaw : flaws()) {
            if (flaw.level > level || static_rule_names[flaw.rule] != name) continue;
            text_check.tests.push_back(flaw.program(Flaw::Twin::Broken));
            text_check.tests.push_back(flaw.program(Flaw::Twin::Sound));
        }
        if (!text_check.tests.empty()) text_feature.checks.push_back(std::move(text_check));
    }
    return text_feature;
}

}  // namespace

TextSuite graded_tests(Tier level) {
    TextSuite whole = straight_line();
    if (level >= Tier::L2) std::ranges::move(control(), std::back_inserter(whole));
    if (level >= Tier::L3) std::ranges::move(functions(), std::back_inserter(whole));
    whole.push_back(static_rules(level));
    return whole;
}

}  // namespace pmc::languages::c0
