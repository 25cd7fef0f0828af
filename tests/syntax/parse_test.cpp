// Tests of the ±C front end: preprocessing, parsing, checking and printing.
#include "syntax/parse.hpp"

#include <gmock/gmock.h>

#include "support/deep_stack.hpp"
#include "support/files/files.hpp"
#include "syntax/clashing_names.hpp"
#include "syntax/print.hpp"
#include "syntax/refusable.hpp"

namespace pmc::syntax {
namespace {

using testing::HasSubstr;

std::string in_main(const std::string& body) { return "int main(int a, int b) { " + body + " }"; }

const Stmt& first_statement(const Program& program) {
    return program.functions().back()->body.as<Block>()->statements.at(0);
}

std::string reprinted(const std::string& statement) {
    return print(first_statement(parse(in_main(statement))));
}

std::int64_t value_of(const std::string& literal) {
    const Program program = parse(in_main("return " + literal + ";"));
    return first_statement(program).as<Return>()->value->as<Number>()->value;
}

std::string refusal(const std::string& text, Dialect dialect = Dialect::Pmc) {
    try {
        parse(text, "p.c", dialect);
    } catch (const Rejection& rejection) {
        return rejection.what();
    }
    return "accepted";
}

std::string repeated(const std::string& piece, std::size_t count) {
    std::string text;
    for (std::size_t done = 0; done < count; ++done) text += piece;
    return text;
}

struct Pair {
    std::string given;
    std::string wanted;
};

TEST(Parse, ReadsEverySpellingOfALiteral) {
    EXPECT_EQ(value_of("0x1fUL"), 31);
    EXPECT_EQ(value_of("017"), 15);
    EXPECT_EQ(value_of("0"), 0);
    EXPECT_EQ(value_of("'\\n'"), 10);
    EXPECT_EQ(value_of("'\\''"), 39);
    EXPECT_EQ(value_of("'\\377'"), 255);
    EXPECT_EQ(value_of("0xFFFFFFFFFFFFFFFF"), -1);
}

TEST(Print, KeepsWhatTheCourseParserReads) {
    for (const char* text : {"a = b = a ? b, a : (a = 1);", "- -a + +(a - b) - --b * (a + b);",
                             "(*a)++ + *a++ + a[b][0];", "0X1F + 'a' + 07u;", R"("a\a" "\0001";)",
                             "for (int i = 0, j;;) ;", "do a++; while (b);", "throw E(a, b);",
                             "char** p, q();", "a >>= a >= b != !b;"}) {
        EXPECT_EQ(reprinted(text), text);
        EXPECT_TRUE(parse(in_main(text)).source_is_portable) << text;
    }
    EXPECT_EQ(reprinted("((a) + (b * 2)) * (-(a));"), "(a + b * 2) * -a;");
}

TEST(Print, RewritesWhatTheCourseParserCannotRead) {
    for (const Pair& each :
         std::vector<Pair>{{"a << b << 1;", "(a << b) << 1;"},
                           {"a << b + 1;", "a << (b + 1);"},
                           {"a ^ b & 1;", "a ^ (b & 1);"},
                           {"a | b & 1;", "a | (b & 1);"},
                           {"-4611686018427387905;", "-(1152921504606846976 * 4 + 1);"},
                           {"5LL;", "5;"},
                           {R"("\f\v";)", R"("\014\013";)"},
                           {R"("\x41";)", R"("A";)"}}) {
        EXPECT_EQ(reprinted(each.given), each.wanted);
        EXPECT_FALSE(parse(in_main(each.given)).source_is_portable) << each.given;
    }
}

TEST(Print, CountsItsLines) {
    const Program program = parse(in_main("if (a) { b; } else switch (a) { case 1: b; }"));
    const std::string text = print(program);
    EXPECT_EQ(printed_lines(program), std::count(text.begin(), text.end(), '\n'));
}

TEST(Check, AnInitialiserSeesTheOuterName) {
    const Program program = parse(in_main("int a = a, c = a;"));
    const auto& locals = first_statement(program).as<Declaration>()->declarators;
    EXPECT_EQ(locals[0].initialiser->as<Name>()->binding.index, 0);
    EXPECT_EQ(locals[1].initialiser->as<Name>()->binding.index, 2);
}

TEST(Errors, GiveFileLineColumnAndACaret) {
    EXPECT_EQ(refusal("int main() {\n\treturn /* é */ nope;\n}"),
              "p.c:2:17: error: 'nope' is not declared\n"
              " 2 |  return /* é */ nope;\n"
              "   |                 ^~~~");
}

TEST(Errors, PointIntoTheUsersTextBehindMacros) {
    EXPECT_THAT(refusal("#define N 1 + 2\nint main() {\n  return N   +   y * N;\n}"),
                HasSubstr("p.c:3:18: error: 'y'"));
    EXPECT_THAT(refusal("#define BAD (1 + y)\nint main() {\n  return  BAD;\n}"),
                HasSubstr("p.c:3:11: error: 'y'"));
    EXPECT_THAT(refusal("\n#include \"absent.h\"\n"), HasSubstr("p.c:2:10: error: absent.h"));
    EXPECT_THAT(refusal("\n#include <stdio.h>\n"), HasSubstr("p.c:2:1: error: this header"));
}

TEST(Errors, NameTheIncludedFile) {
    const ScratchFolder folder;
    write_file(folder / "my lib.h", "\nint f() { return y; }\n");
    try {
        parse("#include \"my lib.h\"\nint main() {}", folder / "p.c");
        FAIL();
    } catch (const Rejection& rejection) {
        EXPECT_THAT(rejection.what(), HasSubstr("my lib.h:2:18"));
    }
}

TEST(Errors, NameTheCause) {
    for (const Pair& each :
         std::vector<Pair>{{"break;", "outside a loop or a switch"},
                           {"switch (a) { case 1: continue; }", "outside a loop"},
                           {"while (a) try break;", "may not leave"},
                           {"try return;", "may not leave"},
                           {"switch (a) { case 65: case 'A': }", "case 65 is repeated"},
                           {"switch (a) { default: case 1: }", "comes last"},
                           {"switch (a) { case 0: int y; case 1: y; }", "'y' is not declared"},
                           {"try a; catch (E) b; catch (E x) b;", "is repeated"},
                           {"try a; catch (_ x) x;", "'x' is not declared"},
                           {"throw _;", "wildcard"},
                           {"a + 1 = 2;", "can be assigned"},
                           {"NULL++;", "can be incremented"},
                           {"&1;", "can be addressed"},
                           {"frobnicate();", "no such function"},
                           {"environ();", "no such function"},
                           {"va_arg(a);", "takes '...'"},
                           {"a = 1", "expected ';'"},
                           {"09;", "no octal number"},
                           {"18446744073709551616;", "64 bits"},
                           {"\"open;", "closing \""},
                           {"struct s x;", "'struct' is standard C that ±C lacks"},
                           {"a = (int) b;", "a cast is standard C"},
                           {"sizeof(a);", "'sizeof' is standard C"},
                           {"int c[3];", "an array declaration is standard C"},
                           {"int *p, *q;", "stars belong to the type"},
                           {"a = 1.5;", "floating-point"},
                           {"FILE* f = 0;", "'FILE' is no type"},
                           {"FILE* f;", "'FILE' is no type"},
                           {"a = (size_t) b;", "a cast is standard C"},
                           {"char* v[];", "add a star"},
                           {"try return 1;", "--dialect cmm-exceptions"},
                           {"(*a)(1);", "anything but a name"},
                           {"puts(\u201Chi\u201D);", "a typographic quote (U+201C)"},
                           {"a =\u00A0b;", "a no-break space (U+00A0)"},
                           {"a =\xA0"
                            "b;",
                            "a no-break space (byte 0xA0)"},
                           {"a = MCC\u00A0+ b;", "a no-break space (U+00A0)"}}) {
        EXPECT_THAT(refusal(in_main(each.given)), HasSubstr(each.wanted)) << each.given;
    }
    EXPECT_THAT(refusal("int f(); int f() {}"), HasSubstr("no prototypes"));
    EXPECT_THAT(refusal("int f(int);"), HasSubstr("a prototype is standard C"));
    EXPECT_THAT(refusal("int i; int j = i; int main() {}"), HasSubstr("constant expression"));
    EXPECT_THAT(refusal(""), HasSubstr("no function 'main'"));
}

TEST(Dialects, RefuseWhatTheyLack) {
    for (const char* body :
         {"a & b;", "a += 1;", "*a;", "&a;", "while (a) break;", "do ; while (a);", "int c = 1;",
          "a; int c;", "char c;", "a[0][0] = 1;", "for (;;) ;", "a = main;", "a();", "NULL;",
          "switch (a) {}", "throw E;", "try {} catch (_) {}"}) {
        EXPECT_EQ(refusal(in_main(body)), "accepted") << body;
        EXPECT_THAT(refusal(in_main(body), Dialect::CmmExceptions), HasSubstr("not in the dialect"))
            << body;
    }
    const std::string leaving = in_main("try { return ~a[0][1]; } finally { throw E(stdout); }");
    EXPECT_EQ(refusal(leaving, Dialect::CmmExceptions), "accepted");
    EXPECT_THAT(refusal(leaving, Dialect::Cmm), HasSubstr("'try' is not in the dialect cmm"));
}

TEST(Refusable, CoversANumberAsAnAddressAndADeclarationAsABody) {
    const auto is_refusable = [](const std::string& body) {
        return first_refusable(parse("int main(int p) { " + body + " }"), Dialect::Pmc).has_value();
    };
    EXPECT_TRUE(is_refusable("if (0) ++*0;"));
    EXPECT_TRUE(is_refusable("if (0) (NULL + 8)[p] = 1;"));
    EXPECT_TRUE(is_refusable("if (p) int x = 1;"));
    EXPECT_FALSE(is_refusable("*(8 + p) = \"a\"[0];"));
    EXPECT_FALSE(is_refusable("for (int i = 0; i < 1; i++) { int x; }"));
}

TEST(Refusable, CoversAnUncommonLibraryFunctionAsAValue) {
    const auto is_refusable = [](const std::string& text) {
        return first_refusable(parse(text), Dialect::Pmc).has_value();
    };
    EXPECT_TRUE(is_refusable("int main() { int f = atoll; }"));
    EXPECT_FALSE(is_refusable("int main() { int f = putchar; atoll(\"1\"); }"));
    EXPECT_FALSE(is_refusable("int atoll() {} int main() { int f = atoll; }"));
}

TEST(Refusable, CoversADivisionInAConstantsDeadBranch) {
    const auto is_refusable = [](const std::string& value) {
        return first_refusable(parse("int g = " + value + "; int main() {}"), Dialect::Pmc)
            .has_value();
    };
    EXPECT_TRUE(is_refusable("0 ? 1 / 0 : 2"));
    EXPECT_TRUE(is_refusable("0 && 1 % (1 - 1)"));
    EXPECT_FALSE(is_refusable("0 ? 1 / 2 : 2"));
    EXPECT_FALSE(is_refusable("4 / (1 + 1)"));
}

TEST(Refusable, CoversOnlyNamesThatTheRuntimeOrTheLanguageUses) {
    const auto clashes = [](const std::string& name, Dialect dialect = Dialect::Pmc) {
        return first_clashing_name(parse("int " + name + "; int main() { int free; }"), dialect)
            .has_value();
    };
    for (const char* name : {"free", "stdout", "errno", "environ", "_start", "EOF"})
        EXPECT_TRUE(clashes(name)) << name;
    for (const char* name : {"rax", "printf", "strlen", "index", "time", "_x"})
        EXPECT_FALSE(clashes(name)) << name;
    EXPECT_FALSE(clashes("EOF", Dialect::Cmm));
}

TEST(Limits, DeepTreesAreRefusedOrPrinted) {
    constexpr std::size_t deep = 100'000;
    for (const std::string& body :
         {repeated("(", deep) + "1;", "1" + repeated("+1", deep) + ";", repeated("{", deep),
          repeated("!", deep) + "1;", "a" + repeated("[0]", deep) + ";",
          repeated("a=", deep) + "1;",
          repeated("(", 200) + "1" + repeated(repeated("+1", 200) + ")", 200) + ";"}) {
        const std::string message = refusal(in_main(body));
        EXPECT_THAT(message, HasSubstr("limit of 10,000 levels"));
        EXPECT_LT(message.size(), 600);
    }
    on_deep_stack([] {
        const std::string sum = "1" + repeated(" + 1", 9'000) + ";";
        EXPECT_EQ(reprinted(sum), sum);
        EXPECT_EQ(refusal(in_main(repeated("a, b + 1;", 20'000))), "accepted");
    });
}

}  // namespace
}  // namespace pmc::syntax
