// Graded tests of break, continue and switch. composer.hpp explains the notation of the patterns.

#include <fmt/format.h>

#include <array>

#include "languages/pmc/suite/composer.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

void add_break_and_continue(Composer& suite) {
    suite.feature("jumps", "break and continue");
    suite.check("break", "break leaves the nearest loop, without its step",
                "BREAK WHILE^brk,true WHILE^brk,false", "break");
    suite.plain("while (1) { show(1); break; show(2); } show(3);");
    suite.plain("for (i = 0;; i = i + 1) if (i == 2) break; show(i);");
    suite.plain("do { show(1); break; } while (show(2)); show(3);");
    suite.demanding(
        "for (i = 0; i < 3; i++) { for (j = 0; j < 3; j++) if (j == i) break;"
        "show(j); if (i == 1) break; } show(i);");
    // Respelled with `while`, the loop would have no step for `break` to skip.
    suite.keep("for");
    suite.plain("for (i = 0; i < 5; i = i + 1) if (i == 2) break; show(i);");
    suite.check("continue", "continue goes on with the step and then the test",
                "CONTINUE WHILE^cnt,true WHILE^cnt,false", "continue");
    suite.plain("i = 2; show(i); while (i) { i = i - 1; show(i); continue; show(9); }");
    // Each loop ends even if its step or its test is skipped, which avoids waiting for a timeout.
    suite.plain("j = 5; for (i = 0; j; i = i + 1) { j = j - 1; continue; } show(i);");
    suite.plain("i = 0; show(i); do { i = i + 1; if (i < 5) continue; } while (i < 2); show(i);");
    suite.plain("i = 0; show(i); do { i = i + 1; if (i == 1) continue; show(i); } while (i < 3);");
    suite.demanding(
        "for (i = 0; i++ < 3;) { for (j = 0; j++ < 2;) { if (j == 1) continue; show(j); }"
        "if (i == 2) continue; show(i); }");
    suite.check("nesting", "jumps out of any statement, and any expression as a loop's test",
                "BREAK CONTINUE WHILE^brk,true WHILE^cnt,true", "break,continue");
    suite.demanding_for({"break", "continue"},
                        "x = $s; for (i = 0; i++ < 9000;) for (j = 0; j++ < 1;) { int u; u = i;"
                        "{ int w; w = u; g += w + j; OP; } } show(g); show(x);");
    suite.nest({}, {"break;", "if (h++ < 3) continue;"});
    suite.cross({{"while (#) { show(1); break; }"}});
}

/// Generates random switches. Jump tables, binary searches and chains of tests each have their own
/// edge cases, so the switches vary in the number, spacing and order of their labels. Each switch
/// runs on and around every label.
std::vector<Piece> drawn_switches(Composer& suite) {
    constexpr int count = 24;
    std::vector<Piece> pieces;
    for (int number = 0; number < count; ++number) {
        const int low = std::array{0, 1, -3, 100}[static_cast<std::size_t>(suite.choose(0, 3))];
        const int widest_step = std::array{1, 2, 2, 7}[static_cast<std::size_t>(number % 4)];
        std::vector<std::string> arms;
        int label = low;
        for (int left = suite.choose(2, 9); left > 0; --left) {
            const int place = number % 2 == 0 ? static_cast<int>(arms.size())
                                              : suite.choose(0, static_cast<int>(arms.size()));
            arms.insert(arms.begin() + place,
                        fmt::format("case {}: x = x * 10 + {}; {}", label, left,
                                    suite.choose(0, 3) > 0 ? "break;" : ""));
            label += suite.choose(1, widest_step);
        }
        if (number % 3 != 0) arms.emplace_back("default: x = -1 - x;");
        pieces.push_back(
            {fmt::format("for (i = {0}; i < {1}; i++) show(f{2}(i)); show(f{2}({3} + 4294967296));",
                         low - 2, label + 2, number, low),
             fmt::format("int f{}(int u) {{: x = 0; switch (u) {{ {} }} return x; }}", number,
                         join(arms, " "))});
    }
    return pieces;
}

void add_switch(Composer& suite) {
    const auto for_each_subject = [](const std::string& arms) {
        return "for (i = 0; i < 5; i = i + 1) { switch (i) { " + arms + " } show(9); }";
    };
    suite.feature("switch", "switch, case and default");
    suite.check("select", "switch starts at the matching case, or else at default", "SWITCH",
                "switch");
    suite.plain("switch (2) { case 1: show(1); break; case 2: show(2); break; case 3: show(3); }");
    suite.plain(
        for_each_subject("case 3: show(3); break; case 1: show(1); break; default: show(0);"));
    suite.plain(for_each_subject("case 0: show(0); break; case 2: show(2);"));
    suite.demanding("switch (1) { default: show(1); } switch (1) { } show(2);");
    suite.demanding(
        "i = 2; switch (i++) { case 0: show(0); break; case 1: show(1); break;"
        "case 2: show(2); break; case 3: show(3); } show(i);");
    suite.check("fall", "an arm without break runs into the next", "SWITCH", "switch");
    suite.plain(for_each_subject(
        "case 1: show(1); case 3: show(3); case 2: show(2); break; case 4: show(4);"));
    suite.plain(for_each_subject("case 1: case 2: show(2); case 3: show(3); default: show(0);"));
    suite.demanding(for_each_subject(
        "case 1: int u; u = 7; show(u); case 2: int v; v = 8; show(v); case 3: default: ;"));
    suite.check("labels", "negative, wide, dense and scattered labels", "SWITCH", "switch");
    suite.demanding_for(
        {"-1", "-129", "255", "2147483648", "4294967297", "-4294967296"},
        "int f(int u) { switch (u) { case 1: return 1; case OP: return 2; case 0: return 3; }"
        "return 4; } main: show(f(OP)); show(f(OP + 4294967296)); show(f(-(OP)));"
        "show(f(1)); show(f(0));");
    for (const std::string label : {"@", "-@", "@00"}) {
        suite.demanding("int f(int u) { switch (u) {" +
                        repeated("case " + label + ": return @;", 1, 12) +
                        "} return 0; } main:" + repeated("show(f(" + label + "));", 0, 13));
    }
    suite.pack(drawn_switches(suite), 3);
    suite.check("several", "switches in one function, and in each other", "SWITCH", "switch");
    suite.demanding(
        "x = 1; switch (x) { case 1: show(1); break; default: show(2); }"
        "switch (x + 1) { case 1: show(3); break; default: show(4); }");
    suite.demanding(
        for_each_subject("case 1: case 2: switch (i + 1) { case 2: show(1); break;"
                         "default: show(2); } show(3); break; case 3: show(4);"));
    suite.demanding(
        "int f(int n) { switch (n) { case 0: return 1; case 1: f(0); case 2: show(n); break;"
        "default: f(n - 2); show(n); } return 0; } main: f(5);");
    suite.check("nesting", "break ends the switch, and continue the loop's turn",
                "SWITCH BREAK CONTINUE", "switch");
    suite.demanding(
        "i = 0; while (i++ < 5) { switch (i) { case 1: continue; case 2: break;"
        "case 3: if (i) continue; default: show(i); } show(9); }");
    suite.demanding(
        "for (i = 0; i++ < 9000;) switch (h = 1 - h) { case 0: continue; default: g++; }"
        "show(g);");
    suite.nest({"switch (@) { case 5@: show(6); case @: # case 7@: show(7); }"}, {});
    suite.cross({{"switch (#) { case -@: show(1); break; default: show(2); }"}});
}

}  // namespace

void add_jumps(Composer& suite) {
    add_break_and_continue(suite);
    add_switch(suite);
}

}  // namespace pmc::languages::plus_minus_c::suite
