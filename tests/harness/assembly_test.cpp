#include "harness/findings/assembly.hpp"

#include <gmock/gmock.h>

namespace pmc::harness {
namespace {

/// The excerpt as in a unified diff.
std::string assembly_diff(std::string_view failing, std::string_view twin) {
    std::string text;
    for (const corpus::AssemblyLine& line : assembly_difference(failing, twin))
        text += std::string_view(" -+~").at(static_cast<std::size_t>(line.side)) + line.text + "\n";
    return text;
}

TEST(AssemblyDifference, SeesThroughLabelsCommentsAndDebugDirectives) {
    EXPECT_EQ(
        assembly_diff(".globl main\nmain:\n.loc 1 2\n\tjmp .L3\n.L3:\n\tshrq  %cl, %rax # a\n"
                      "ret\n.section .debug_info\n.long 4\n",
                      ".globl main\nmain:\n.loc 1 3\njmp .L12 /* b */\n.L12:\nsarq %cl, %rax\n"
                      "ret\n.section .debug_info\n.long 5\n"),
        " jmp .L3\n .L3:\n-shrq %cl, %rax\n+sarq %cl, %rax\n ret\n");
    EXPECT_EQ(assembly_diff("global main\npush 1 ; one\n", "global main\npush 1 ; two\n"), "");
    EXPECT_EQ(assembly_diff(".string \"#1\"\n", ".string \"#2\"\n"),
              "-.string \"#1\"\n+.string \"#2\"\n");
}

TEST(AssemblyDifference, ShowsAJumpToAnotherPlace) {
    EXPECT_EQ(assembly_diff("jmp .L1\n.L1:\nnop\n.L2:\n", "jmp .L6\n.L5:\nnop\n.L6:\n"),
              "-jmp .L1\n+jmp .L6\n .L1:\n nop\n");
}

TEST(AssemblyDifference, IsShortOrEmpty) {
    const std::string middle = "a\nb\nc\nd\ne\nf\n";
    EXPECT_EQ(assembly_diff("x\n" + middle, middle + "y\n"), "-x\n a\n b\n~\n e\n f\n+y\n");
    EXPECT_EQ(assembly_diff(middle + middle + middle + "ret\n", "ret\n"), "");
    EXPECT_EQ(assembly_diff("ret\n", ""), "");
}

TEST(RefusedLine, IsTheLineThatTheAssemblerPointsAt) {
    const auto refused = [](const char* log) {
        return refused_line({.ending = BuildFailed{log}, .assembly = "main:\n\tpushq\t$x\nret\n"});
    };
    for (const char* log :
         {"prog.s: Assembler messages:\nprog.s:1: Warning: odd\nprog.s:2: Error: no",
          "prog.asm:2: error: invalid operands", "prog.s:2:5: error: invalid",
          "{standard input}:2: Error: no"})
        EXPECT_EQ(refused(log), "pushq $x") << log;
    for (const char* log : {"prog.c:2: error: no", "prog.s:99: Error: no", "Not_found"})
        EXPECT_EQ(refused(log), "") << log;
}

}  // namespace
}  // namespace pmc::harness
