// A compiler whose C library makes other choices than glibc.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/cli/pmc.hpp"

namespace pmc::tests {
namespace {

constexpr const char* other_library = R"(
int strcmp(const unsigned char* a, const unsigned char* b) {
    while (*a && *a == *b) a++, b++;
    return (*a - *b) * SCALE;
}
int isdigit(int c) { return c >= '0' && c <= '9' ? -5 : 0; }
int rand(void) { return 4; }
void qsort(long* v, long n, long size, int (*compare)(void*, void*)) {
    for (long i = 0; i < n; i++)
        for (long j = n - 1; j > i; j--)
            if (compare(v + j, v + i) <= 0) { long t = v[i]; v[i] = v[j]; v[j] = t; }
})";

constexpr const char* library_user = R"(
long calls;
int by_tens(long* a, long* b) { calls++; return *a / 10 - *b / 10; }
int main() {
    long* v = malloc(24);
    v[0] = 21; v[1] = 22; v[2] = 5;
    qsort(v, 3, 8, by_tens);
    printf("%ld %ld %ld, %ld calls\n", v[0], v[1], v[2], calls);
    printf("%d %d %d\n", strcmp("a", "c"), isdigit(49), rand());
    return 0;
})";

TEST(OtherLibrary, IsBlamedOnlyForAWrongSign) {
    const Desk desk;
    desk.write("library.c", other_library);
    desk.write("p.c", library_user);
    const auto diff_with = [&](const std::string& scale) {
        desk.write("library.h", "#define SCALE " + scale + "\n");
        EXPECT_EQ(desk.shell("gcc -w -fno-builtin -c -include library.h library.c").status, 0);
        return desk.pmc_diff({"p.c", "--no-sandbox", "-b",
                              "gcc -w -std=gnu89 -fno-builtin-strcmp -fno-builtin-isdigit {src} " +
                                  (desk / "library.o").string() + " -o {exe}"});
    };
    const Ran right = diff_with("1000");
    EXPECT_EQ(right.status, 3) << right.out << right.err;
    EXPECT_THAT(right.out, testing::HasSubstr("agrees with the oracle on the rest"));
    const Ran wrong = diff_with("-1");
    EXPECT_EQ(wrong.status, 1) << wrong.out << wrong.err;
    EXPECT_THAT(wrong.out, testing::HasSubstr("line 2, column 1"));
}

TEST(OtherLibrary, ACaseThatRecordsGlibcsChoiceStillReplays) {
    const Desk desk;
    const std::string program = R"(int main() { printf("%d", strcmp("a", "c")); return 0; })";
    desk.write("old.c", "// expect: exit 0\n// stdout: \"-2\"\n" + program);
    desk.write("wrong.c", "// expect: exit 0\n// stdout: \"2\"\n" + program);
    EXPECT_EQ(desk.pmc({"replay", "old.c", "-b", "gcc -w -std=gnu89 {src} -o {exe}"}).status, 0);
    EXPECT_EQ(desk.pmc({"replay", "wrong.c"}).status, 1);
}

}  // namespace
}  // namespace pmc::tests
