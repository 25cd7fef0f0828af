// Tests the libc model's strings, formats and files. Each expected output is what the same calls
// print with gcc and glibc, in an empty folder.
#include <gmock/gmock.h>

#include <string>

#include "tests/oracle/running.hpp"

namespace pmc::oracle {
namespace {

using namespace std::string_literals;

/// Runs statements that may use `b`, a buffer of 16 bytes, and `show`, which prints a number.
Evaluation run_calls(const std::string& calls) {
    return run_text(R"(int show(int n) { printf("%ld ", n); return 0; }
                       int main() { int b = malloc(16); )" +
                    calls + " return 0; }");
}

void expect_output(const std::string& calls, const std::string& output) {
    const Evaluation evaluation = run_calls(calls);
    EXPECT_EQ(verdict_of(evaluation), "exit 0") << calls << "\n" << reason_of(evaluation);
    EXPECT_EQ(evaluation.observation().output, output) << calls;
}

void expect_obstacle(const std::string& calls, Outcome outcome, const std::string& reason) {
    const Evaluation evaluation = run_calls(calls);
    EXPECT_EQ(name_of(evaluation.outcome), name_of(outcome)) << calls;
    EXPECT_THAT(reason_of(evaluation), testing::HasSubstr(reason)) << calls;
}

TEST(OracleLibcCalls, SearchesStrings) {
    expect_output(R"(int s = "abcabc"; show(strrchr(s, 98) - s); show(strrchr(s, 0) - s);
                     show(strrchr(s, 122) == 0);)",
                  "4 6 1 ");
    expect_output(R"(int s = "aabab"; show(strstr(s, "ab") - s); show(strstr(s, "") - s);
                     show(strstr(s, "bb") == 0);)",
                  "1 0 1 ");
    expect_output(
        R"(int s = "ab\0cd"; show(memchr(s, 256 + 99, 5) - s); show(memchr(s, 99, 3) == 0);)",
        "3 1 ");
    expect_output(R"(int s = "key=a,b"; show(strcspn(s, ",=")); show(strcspn(s, ""));
                     show(strpbrk(s, ",=") - s); show(strpbrk(s, "xz") == 0);)",
                  "3 7 3 1 ");
    expect_output(R"(show(strnlen("abc", 2)); show(strnlen("abc", 9));)", "2 3 ");
    expect_output(R"(show(strcasecmp("aBc", "AbC")); show(strcasecmp("Z", "a") > 0);
                     show(strncasecmp("ABx", "aby", 2)); show(strncasecmp("ABx", "aby", 3) < 0);
                     show(strcoll("Z", "a") < 0);)",
                  "0 1 0 1 1 ");
}

TEST(OracleLibcCalls, CopiesAndSplitsStrings) {
    expect_output(
        R"(strcpy(b, "xxxxxx"); show(strncpy(b, "ab", 4) == b); fwrite(b, 1, 6, stdout);)",
        "1 ab\0\0xx"s);
    expect_output(R"(strcpy(b, "xxxx"); printf("%s", strncpy(b, "abcdef", 2));)", "abxx");
    expect_output(R"(strcpy(b, "ab"); strncat(b, "cdef", 2); printf("%s", strncat(b, "g", 9));)",
                  "abcdg");
    expect_output(R"(show(stpcpy(stpcpy(b, "ab"), "c") - b);
                     printf("%s %s %s", b, strndup("abc", 2), strndup("abc", 9));)",
                  "3 abc ab abc");
    expect_output(R"(strcpy(b, ",a,,bc d");
                     for (int t = strtok(b, ", "); t; t = strtok(0, ", ")) printf("%s|", t);
                     show(strtok(0, ",") == 0); show(strlen(b));)",
                  "a|bc|d|1 2 ");
}

TEST(OracleLibcCalls, Formats) {
    expect_output(R"(printf("[%*d][%*d][%.*s][%.*d]", 4, 7, -4, 7, 2, "abc", -1, 0);)",
                  "[   7][7   ][ab][0]");
    expect_output(R"(printf("%zu %jd %td 100%%", 4294967296, -4294967296, 4294967297);)",
                  "4294967296 -4294967296 4294967297 100%");
    expect_output(R"(int n = 0; printf("abc%ln|", &n); show(n);)", "abc|3 ");
    expect_output(R"(show(snprintf(b, 4, "%d", 123456)); show(snprintf(0, 0, "%s", "ab"));
                     printf("%s", b);)",
                  "6 2 123");
    expect_output(R"(show(fwrite("abcdef", 2, 2, stdout)); show(fwrite("a", 0, 1, stdout));
                     show(putc(256 + 65, stdout));)",
                  "abcd2 0 A65 ");
}

TEST(OracleLibcCalls, SeeksAndReadsThroughAFile) {
    expect_output(R"(int f = fopen("f", "w+"); fputs("abcdef", f); fseek(f, -2, SEEK_END);
                     show(fgetc(f)); fseek(f, -3, SEEK_CUR); show(ftell(f)); show(getc(f));
                     rewind(f); show(fread(b, 2, 9, f)); show(feof(f) != 0); clearerr(f);
                     show(feof(f)); fwrite(b, 1, 6, stdout);)",
                  "101 2 99 3 1 0 abcdef");
    expect_output(R"(int f = fopen("f", "w+"); fputs("ab", f); rewind(f); fgetc(f); ungetc(120, f);
                     fseek(f, 0, SEEK_CUR); show(fgetc(f));)",
                  "97 ");
    expect_output(
        R"(int f = fopen("f", "w+"); fputs("ab", f); rewind(f);
                     printf("%s ", fgets(b, 9, f)); show(fgets(b, 9, f) == 0);
                     fseek(f, 0, SEEK_SET); show(feof(f));)",
        "ab 1 0 ");
    expect_output(R"(int f = fopen("f", "w"); show(fgetc(f)); show(ferror(f) != 0); show(feof(f));
                     rewind(f); show(ferror(f));)",
                  "-1 1 0 0 ");
    expect_output(R"(fclose(fopen("f", "w")); show(fwrite("a", 1, 1, fopen("f", "r")));
                     show(fopen("f", "wx") == 0); show(fopen("f", "z") == 0);)",
                  "0 1 1 ");
}

TEST(OracleLibcCalls, UsesDescriptors) {
    expect_output(R"(show(fileno(stdin)); show(fileno(stderr));
                     int d = open("f", O_WRONLY | O_CREAT, 384); show(d);
                     show(fileno(fopen("f", "r"))); show(close(d)); show(close(d));
                     show(open("f", O_RDONLY));)",
                  "0 2 3 4 0 -1 3 ");
    expect_output(R"(int d = open("f", O_RDWR | O_CREAT, 384); show(write(d, "ab", 2));
                     show(lseek(d, 2, SEEK_END)); write(d, "c", 1); show(lseek(d, -9, SEEK_CUR));
                     lseek(d, 1, SEEK_SET); show(read(d, b, 9)); show(read(d, b, 9));
                     fwrite(b, 1, 4, stdout);)",
                  "2 4 -1 4 0 b\0\0c"s);
    expect_output(R"(write(open("f", O_WRONLY | O_CREAT, 384), "ab", 2);
                     int d = open("f", O_RDWR | O_APPEND); write(d, "c", 1);
                     show(lseek(d, 0, SEEK_CUR)); open("f", O_WRONLY | O_TRUNC);
                     show(lseek(d, 0, SEEK_END));)",
                  "3 0 ");
    expect_output(R"(show(read(open("f", O_WRONLY | O_CREAT, 384), b, 1));
                     show(write(open("f", O_RDONLY), "a", 1)); show(lseek(99, 0, SEEK_SET));
                     show(open("f", O_WRONLY | O_CREAT | O_EXCL, 384));)",
                  "-1 -1 -1 -1 ");
    expect_output(R"(show(access("f", F_OK)); show(open("f", O_RDONLY)); fclose(fopen("f", "w"));
                     show(access("f", R_OK)); show(unlink("f")); show(access("f", F_OK));)",
                  "-1 -1 0 0 -1 ");
}

TEST(OracleLibcCalls, SaysWhyACallFailed) {
    const auto error_after = [](const std::string& calls) {
        return run_calls(calls + " perror(0);").observation().errors;
    };
    EXPECT_EQ(error_after(R"(fopen("f", "z");)"), "Invalid argument\n");
    EXPECT_EQ(error_after(R"(access("f", F_OK);)"), "No such file or directory\n");
    EXPECT_EQ(error_after(R"(close(99);)"), "Bad file descriptor\n");
    EXPECT_EQ(error_after(R"(fclose(fopen("f", "w")); fopen("f", "wx");)"), "File exists\n");
    EXPECT_EQ(error_after(R"(fgetc(fopen("f", "w"));)"), "Bad file descriptor\n");
    EXPECT_EQ(error_after(R"(write(open("f", O_RDONLY | O_CREAT, 384), "a", 1);)"),
              "Bad file descriptor\n");
    EXPECT_EQ(error_after(R"(lseek(open("f", O_RDWR | O_CREAT, 384), -1, SEEK_SET);)"),
              "Invalid argument\n");
}

TEST(OracleLibcCalls, FindsUndefinedCalls) {
    expect_obstacle(R"(open("f", O_WRONLY | O_CREAT);)", Outcome::Undefined, "is given no mode");
    expect_obstacle(R"(int f = fopen("f", "w+"); fputs("a", f); fgetc(f);)", Outcome::Undefined,
                    "read right after a write");
    expect_obstacle(R"(printf("%f", 1);)", Outcome::Undefined, "floating-point");
    expect_obstacle(R"(printf("%+p", b);)", Outcome::Undefined, "sign flag");
    expect_obstacle(R"(strcpy(b, "abc"); strncpy(b + 1, b, 3);)", Outcome::Undefined, "overlap");
    expect_obstacle(R"(strncpy(b, "a", 17);)", Outcome::Undefined, "out of bounds");
    expect_obstacle(R"(strtok("a,b", ",");)", Outcome::Undefined, "string literal");
}

TEST(OracleLibcCalls, GivesNoVerdictWhereTheHostDecides) {
    expect_obstacle(R"(access("f", W_OK);)", Outcome::Unsupported, "permissions");
    expect_obstacle(R"(open("f", 3);)", Outcome::Unsupported, "flags");
    expect_obstacle(R"(open("f", O_WRONLY | O_CREAT, 0);)", Outcome::Unsupported, "its owner");
    expect_obstacle(R"(close(1);)", Outcome::Unsupported, "from under a FILE");
    expect_obstacle(R"(write(0, "a", 1);)", Outcome::Unsupported, "against its direction");
    expect_obstacle(R"(rewind(stdin);)", Outcome::Unsupported, "up to the host");
    expect_obstacle(R"(printf("%1$d", 1);)", Outcome::Unsupported, "does not model");
    expect_obstacle(R"(fputs("a", fopen("f", "w")); fgetc(fopen("f", "r"));)", Outcome::Unsupported,
                    "has not flushed");
    expect_obstacle(
        R"(int d = open("f", O_WRONLY | O_CREAT, 384), f = fopen("f", "r");
           write(d, "ab", 2); fgetc(f); write(d, "c", 1); fgetc(f);)",
        Outcome::Unsupported, "changes while a stream reads it");
}

}  // namespace
}  // namespace pmc::oracle
