#include <gmock/gmock.h>

#include <csignal>

#include "support/box.hpp"
#include "support/node.hpp"
#include "support/process/process.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

using namespace std::string_literals;

ProcessResult shell(const std::string& script, ResourceLimits limits = {}) {
    return run_process({.words = {"sh", "-c", script}, .input = "fed", .limits = limits});
}

TEST(Process, CarriesStreamsAndStatus) {
    const ProcessResult result = shell("cat; echo oops >&2; exit 3");
    EXPECT_EQ(result.output, "fed");
    EXPECT_EQ(result.errors, "oops\n");
    EXPECT_EQ(std::get<ProcessResult::Exited>(result.end).status, 3);
}

TEST(Process, PassesWordsUnchanged) {
    EXPECT_EQ(run_process({.words = {"printf", "%s|", "\"a b\"", "", "$x"}}).output,
              "\"a b\"||$x|");
}

TEST(Process, TellsItsEndsApart) {
    EXPECT_EQ(std::get<ProcessResult::Killed>(shell("kill -SEGV $$").end).signal, SIGSEGV);
    EXPECT_TRUE(std::holds_alternative<ProcessResult::OutOfTime>(
        shell("sleep 600", {.time = std::chrono::milliseconds(20)}).end));
    EXPECT_TRUE(std::holds_alternative<ProcessResult::TooMuchOutput>(
        shell("yes", {.output_bytes = 1000}).end));
    EXPECT_THROW(run_process({.words = {"/no/such/file"}}), CannotStart);
}

TEST(Process, NamesACommandThatIsNotOnThePath) {
    EXPECT_THAT([] { run_process({.words = {"pmc-no-such-tool"}}); },
                testing::ThrowsMessage<CannotStart>(
                    testing::StrEq("cannot run 'pmc-no-such-tool': it is not on the PATH")));
}

TEST(Process, DoesNotWaitForWhatTheChildLeavesBehind) {
    EXPECT_TRUE(shell("sleep 6000 & echo done").succeeded());
}

TEST(Files, AnAtomicWriteReplacesAndLeavesNoDraft) {
    const ScratchFolder folder;
    write_atomically(folder / "case.c", "old");
    write_atomically(folder / "case.c", "new");
    EXPECT_EQ(read_file(folder / "case.c"), "new");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 1);
    EXPECT_THROW(write_atomically(folder / "absent/case.c", ""), UserError);
}

TEST(Box, AssignmentCopiesDeeply) {
    const Box<std::string> original("old"s);
    Box<std::string> copy("other"s);
    copy = original;
    *copy += " and new";
    EXPECT_EQ(*original, "old");
    EXPECT_EQ(*copy, "old and new");
}

TEST(Box, CanBeAssignedItsOwnChild) {
    struct Tree {
        int label = 0;
        std::vector<Box<Tree>> children;
    };
    Box<Tree> root(Tree{1, {Tree{2, {Tree{3, {}}}}}});
    root = root->children.front();
    EXPECT_EQ(root->label, 2);
    EXPECT_EQ(root->children.at(0)->label, 3);
}

struct Pair;
struct HeapTree : HeapNode<int, Pair> {
    using HeapNode::HeapNode;
};
struct Pair {
    HeapTree left;
    HeapTree right;
};

TEST(HeapNode, CopiesDeeplyAndCanBeAssignedItsOwnChild) {
    const HeapTree original(Pair{{Pair{{1, {3, 4}}, {2, {}}}, {5, 6}}, {3, {}}}, {});
    HeapTree tree = original;
    tree = tree.as<Pair>()->left;
    EXPECT_EQ(tree.span.begin, 5U);
    tree = std::move(tree.as<Pair>()->left);
    EXPECT_EQ(tree.span.begin, 3U);
    EXPECT_EQ((*tree.as<int>())++, 1);
    EXPECT_EQ(*original.as<Pair>()->left.as<Pair>()->left.as<int>(), 1);
}

TEST(Encoding, SavedFormsGiveTheCleanText) {
    for (const std::string& saved :
         {"\xEF\xBB\xBFx\xC3\xA9\r\n"s, "x\xC3\xA9\r"s, "\xFF\xFEx\0\xE9\0\n\0"s, "\0x\0\xE9\0\n"s,
          "\xFF\xFE\0\0x\0\0\0\xE9\0\0\0\n\0\0\0"s}) {
        EXPECT_EQ(decode_text(saved, "f"), "x\xC3\xA9\n");
    }
    EXPECT_THROW(decode_text("\177ELF\2\1\1\0 and the rest"s, "f"), UserError);
}

TEST(Text, QuotingKeepsEveryByte) {
    std::string bytes;
    for (int code = 0; code < 256; ++code) bytes += {static_cast<char>(code), '7'};
    const std::string quoted = quote(bytes) + " rest";
    std::string_view view = quoted;
    EXPECT_EQ(unquote(view), bytes);
    EXPECT_EQ(view, " rest");
}

TEST(Text, UsersTextStaysText) {
    EXPECT_EQ(printable("a\x1B[2J\xFF\u00E9\U0001F600"), "a\uFFFD[2J\uFFFD\u00E9\U0001F600");
    const std::string word = "it's $(a) \"b\"\n";
    EXPECT_EQ(shell("printf %s " + shell_word(word)).output, word);
}

}  // namespace
}  // namespace pmc
