#include "languages/c0/gen/flaws.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::languages::c0 {

std::string Flaw::text(Twin twin, std::size_t number) const {
    std::string chosen = replace_all(pattern, "@", std::to_string(number));
    for (std::size_t open = 0; (open = chosen.find("[[")) != std::string::npos;) {
        const std::size_t bar = chosen.find('|', open);
        const std::size_t close = chosen.find("]]", bar);
        chosen.replace(open, close + 2 - open,
                       twin == Twin::Broken ? chosen.substr(open + 2, bar - open - 2)
                                            : chosen.substr(bar + 1, close - bar - 1));
    }
    return chosen + "\n";
}

std::string Flaw::program(Twin twin) const {
    const std::string own = text(twin, 1);
    return fmt::format("{}int main() {{\n{}{}}}\n", place == Place::Top ? own : "",
                       place == Place::Top ? "" : own, place == Place::End ? "" : "return 0;\n");
}

std::span<const Flaw> flaws() {
    using enum StaticRule;
    using enum Tier;
    using enum Flaw::Place;
    static constexpr auto table = std::to_array<Flaw>({
        {Grammar, L1, Statement, "int q@ = 1[[|;]]\nq@ = 2;"},
        {Grammar, L1, Statement, "int q@ = 5 [[--|- -]] 3;"},
        {Grammar, L1, Statement, "int q@ = [[+|-]]3;"},
        {Grammar, L1, Statement, "int q@ = [[0|]]17;"},
        {Grammar, L1, Statement, "int q@ = 0x[[|0]];"},
        {Grammar, L1, Statement, "int q@[[,|; int]] r@;"},
        {Grammar, L1, Statement, "int [[alloc|alloc@]] = 1;"},
        {Grammar, L1, Statement, "int [[struct|struct@]] = 1;"},
        {Grammar, L1, Statement, "int q@ = 1;\n[[q@ + 1|(q@)]] = 2;"},
        {Grammar, L1, Statement, "int q@ = 1;\nint r@ = q@ [[=|+]] 2;"},
        {Grammar, L1, Statement, "/* a /* b */ [[|*/]]"},
        {Grammar, L2, Statement, "int q@ = 1;\nint r@ = q@[[++|]];"},
        {Grammar, L2, Statement, "int q@ = 1;\n[[++q@|q@++]];"},
        {Grammar, L2, Statement, "for (int q@ = 0; [[|q@ < 1]]; q@++) {}"},
        {Grammar, L3, Top, "int q@([[void|]]);"},
        {Grammar, L3, Top, "int q@(int[[| a@]]);"},
        {Literal, L1, Statement, "int q@ = 214748364[[9|8]];"},
        {Literal, L1, Statement, "int q@ = 0x[[100000000|ffffffff]];"},
        {Literal, L1, Statement, "int q@ = [[18446744073709551617|1]];"},
        {Step, L2, Statement, "for (int q@ = 0; q@ < 0; [[int r@|q@]] = 1) {}"},
        {Declared, L1, Statement, "[[|int ]]q@ = 1;"},
        {Declared, L1, Statement, "int q@ = 1;\nq@ = [[r|q]]@ * 0;"},
        {Declared, L2, Statement, "{\nint q@ = 1;\n}\n[[|int ]]q@ = 2;"},
        {Declared, L2, Statement, "for (int q@ = 0; q@ < 1; q@++) {}\n[[|int ]]q@ = 2;"},
        {Declared, L2, Statement, "if (true) int q@ = 1;\n[[|int ]]q@ = 2;"},
        {Declared, L2, Statement, "for (int q@ = 0; q@ < 0; [[r|q]]@ = 1) {\nint r@;\n}"},
        {Declared, L1, End, "return 1;\n[[|int ]]q@ = 2;"},
        {Shadowing, L1, Statement, "int q@ = 1;\n[[int |]]q@ = 2;"},
        {Shadowing, L2, Statement, "int q@ = 1;\n{\n[[int |]]q@ = 2;\n}"},
        {Shadowing, L2, Statement, "int q@;\nfor ([[int |]]q@ = 0; q@ < 1; q@++) {}"},
        {Shadowing, L3, Top, "void q@(int a@) {\n[[int |]]a@ = 1;\n}"},
        {Shadowing, L3, Top, "int q@(int a@, int [[a|b]]@);"},
        {Initialised, L1, Statement, "int q@[[| = 1]];\nint r@ = q@;"},
        {Initialised, L1, Statement, "int q@;\nq@ [[+|]]= 1;"},
        {Initialised, L1, Statement, "int q@ = [[q@|1]] + 1;"},
        {Initialised, L1, End, "[[return 1;\nint q@;|int q@;\nreturn 1;]]\nreturn q@;"},
        {Initialised, L2, Statement, "int q@;\nif (true) q@ = 1;[[| else q@ = 2;]]\nq@++;"},
        {Initialised, L2, Statement, "int q@;\nif (false) [[{}|return 1;]] else q@ = 2;\nq@++;"},
        {Initialised, L2, Statement, "int q@[[| = 0]];\nwhile (false) q@ = 1;\nq@++;"},
        {Initialised, L2, Statement, "int q@;\nfor (int r@ = 0; r@ < 1; r@ += q@) [[{}|q@ = 1;]]"},
        {Initialised, L2, Statement, "bool q@[[| = true]];\nbool r@ = false && q@;"},
        {Operands, L2, Statement, "int q@ = 1 + [[true|1]];"},
        {Operands, L2, Statement, "bool q@ = true && [[1|true]];"},
        {Operands, L2, Statement, "bool q@ = [[1|false]] == true;"},
        {Operands, L2, Statement, "bool q@ = 1 < 2 [[< 3|== true]];"},
        {Operands, L2, Statement, "bool q@ = ![[0|false]];"},
        {Operands, L2, Statement, "int q@ = true ? 1 : [[false|0]];"},
        {Operands, L2, Statement, "bool q@ = true;\nint r@ = [[~q@|q@ ? 1 : 0]];"},
        {Condition, L2, Statement, "if (1[[| > 0]]) {}"},
        {Condition, L2, Statement, "while ([[0|false]]) {}"},
        {Condition, L2, Statement, "int q@ = [[1|true]] ? 2 : 3;"},
        {Condition, L3, Statement, "assert([[1|true]]);"},
        {Assignment, L2, Statement, "int q@ = [[true|1]];"},
        {Assignment, L2, Statement, "bool q@;\nif (false) q@ = [[0|false]];"},
        {Void, L3, Statement, "[[void|int]] q@;"},
        {Void, L3, Top, "int q@([[void|int]] a@);"},
        {Void, L3, Top, "typedef [[void|int]] q@;"},
        {Void, L3, Top, "void q@() {}\nvoid r@() {\n[[return |]]q@();\n}"},
        {Void, L3, Top, "[[void|int]] q@() {\nreturn[[| 1]];\n}\nvoid r@() {\nq@() == 1;\n}"},
        {Returns, L1, End, "[[int q@ =|return]] 1;"},
        {Returns, L2, End, "if (true) return 1;[[| else return 2;]]"},
        {Returns, L2, End, "while (true) return 1;[[|\nreturn 2;]]"},
        {Returns, L3, Top, "[[int|void]] q@() {\nassert(false);\n}"},
        {Result, L2, End, "return [[true|1]];"},
        {Result, L2, End, "return 1;\nreturn [[false|0]];"},
        {Result, L3, Top, "[[int|void]] q@() {\nreturn;\n}"},
        {Result, L3, Top, "[[void|int]] q@() {\nreturn 1;\n}"},
        {Callable, L3, Top, "[[|void r@();\n]]void q@() {\nr@();\n}\nvoid r@() {}"},
        {Callable, L3, Top, "void q@() {}\nvoid r@() {\nint [[q|a]]@ = 1;\nq@();\n}"},
        {Callable, L3, Top, "void q@(int q@) {\n[[q@(1)|q@++]];\n}"},
        {Arguments, L3, Top, "void q@(int a@) {\nq@([[|1]]);\n}"},
        {Arguments, L3, Top, "void q@(int a@) {\nq@(1[[, 2|]]);\n}"},
        {Arguments, L3, Top, "void q@(bool a@) {\nq@([[1|true]]);\n}"},
        {Signature, L3, Top, "int q@(int a@);\nint q@([[bool|int]] b@);"},
        {Signature, L3, Top, "[[bool|void]] q@();\nvoid q@() {}"},
        {Signature, L3, Top, "int main([[int a@|]]);"},
        {Redefinition, L3, Top, "void q@() {}\nvoid q@()[[ {}|;]]"},
        {Defined, L3, Top, "void q@();\nvoid r@() {\nif (false) [[q|r]]@();\n}"},
        {TypeName, L3, Top, "typedef int q@;\ntypedef [[int q|q@ r]]@;"},
        {TypeName, L3, Top, "typedef int q@;\nvoid r@() {\nint [[q|a]]@;\n}"},
        {TypeName, L3, Top, "typedef int q@;\nvoid r@(q@ [[q|a]]@);"},
        {TypeName, L3, Top, "void q@();\ntypedef int [[q|r]]@;"},
        {TypeName, L3, Top, "void r@([[q@|int]] a@);\ntypedef int q@;"},
    });
    return table;
}

}  // namespace pmc::languages::c0
