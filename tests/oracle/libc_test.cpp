// Compares the libc model with the glibc that this test is linked with.
#include <dlfcn.h>
#include <gnu/lib-names.h>
#include <gtest/gtest.h>

#include <array>
#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "support/files/files.hpp"
#include "tests/oracle/running.hpp"

namespace pmc::oracle {
namespace {

/// AddressSanitizer intercepts `strcmp` and `qsort`, and its versions give other results than
/// glibc's.
template <typename Function>
Function* from_glibc(const char* name) {
    return reinterpret_cast<Function*>(dlsym(dlopen(LIBC_SO, RTLD_LAZY), name));
}

std::string output_of(const syntax::Program& program, std::vector<std::string> arguments = {}) {
    const Evaluation evaluation = evaluate(program, {.invocation = {std::move(arguments)}});
    // Where C leaves a choice, the run is disputed and goes on as glibc would.
    EXPECT_TRUE(evaluation.is_comparable()) << reason_of(evaluation);
    EXPECT_EQ(summary_of(evaluation.observation().ending), "exit 0");
    return evaluation.observation().output;
}

syntax::Program with_arguments(const std::string& body) {
    return syntax::parse("int main(int argc, int argv) { " + body + " return 0; }");
}

std::string in_words(std::initializer_list<long> numbers) {
    std::string text;
    for (const long number : numbers) text += std::to_string(number) + " ";
    return text;
}

TEST(OracleLibc, PrintsAsGlibc) {
    const auto program = with_arguments(R"(printf("|%d", printf(argv[1], atol(argv[2])));)");
    for (const std::string flags : {"", "-", "+", " ", "#", "0", "-#0"}) {
        for (const char* size : {"", "7", ".0", "9.4"}) {
            for (const char* letter : {"d", "ld", "hhd", "hu", "lx", "o", "X", "c"}) {
                for (const long number : {0L, -300L, 4294967361L}) {
                    const std::string format = "%" + flags + size + letter;
                    std::array<char, 64> text{};
                    const int count =
                        std::snprintf(text.data(), text.size(), format.c_str(), number);
                    EXPECT_EQ(output_of(program, {format, std::to_string(number)}),
                              std::string(text.data(), count) + "|" + std::to_string(count))
                        << format;
                }
            }
        }
    }
}

TEST(OracleLibc, ScansAndConvertsAsGlibc) {
    const auto scan = with_arguments(R"(int a = -1, b = -1, n = sscanf(argv[1], argv[2], &a, &b);
                                        printf("%ld %ld %ld ", n, a, b);)");
    const auto convert = with_arguments(R"(int end, n = strtol(argv[1], &end, 0);
        printf("%ld %ld %ld %ld %ld ", n, end - argv[1], atoi(argv[1]), strcmp(argv[1], "12"),
               strspn(argv[1], "0 1x"));)");
    for (const char* input : {"", " ", "12 -34", "0x1fg", "0x", "0xz", "-", "+ 1", "089", "ab,cd",
                              "99999999999999999999", "1,2", "]-a", "5%6", "-0X7 q"}) {
        for (const char* format :
             {"%d%d", "%ld %hd", "%i%c", "%x%n", "%2d%hhu", "%o%3s", "%d,%d", "%*d%d",
              "%4[a-c],%2c", "%3[]-]%3[^b]", " %c%n", "%d%%%d", "%1x%lu"}) {
            long first = -1;
            long second = -1;
            const int count = std::sscanf(input, format, &first, &second);
            EXPECT_EQ(output_of(scan, {input, format}), in_words({count, first, second}))
                << input << " with " << format;
        }
        char* end = nullptr;
        const long number = std::strtol(input, &end, 0);
        auto* compare = from_glibc<int(const char*, const char*)>("strcmp");
        EXPECT_EQ(output_of(convert, {input}),
                  in_words({number, end - input, std::atoi(input), compare(input, "12"),
                            static_cast<long>(std::strspn(input, "0 1x"))}));
    }
}

TEST(OracleLibc, ClassifiesAsGlibc) {
    const std::vector<std::pair<std::string, int (*)(int)>> functions{
        {"isalnum", isalnum}, {"isalpha", isalpha}, {"isblank", isblank}, {"iscntrl", iscntrl},
        {"isdigit", isdigit}, {"isgraph", isgraph}, {"islower", islower}, {"isprint", isprint},
        {"ispunct", ispunct}, {"isspace", isspace}, {"isupper", isupper}, {"isxdigit", isxdigit},
        {"toupper", toupper}, {"tolower", tolower}};
    for (const auto& [name, function] : functions) {
        std::string expected;
        for (int code = -128; code < 256; ++code) expected += in_words({function(code)});
        EXPECT_EQ(output_of(with_arguments("for (int c = -128; c < 256; c++) printf(\"%ld \", " +
                                           name + "(c));")),
                  expected)
            << name;
    }
}

TEST(OracleLibc, DrawsAndSortsAsGlibc) {
    const auto program = syntax::parse(R"(
        int compare(int a, int b) { printf("%ld %ld ", *a, *b); return *a / 4 - *b / 4; }
        int main(int argc, int argv) {
            int words = atol(argv[1]), v = calloc(37 * words, 8);
            srand(7);
            for (int i = 0; i < 37; i++) v[i * words] = rand() % 50;
            qsort(v, 37, 8 * words, compare);
            for (int i = 0; i < 37; i++) printf("%ld ", v[i * words]);
            return 0;
        })");
    auto* sort =
        from_glibc<void(void*, std::size_t, std::size_t, int (*)(const void*, const void*))>(
            "qsort");
    static std::string expected;
    for (const std::size_t words : {1, 3, 5}) {
        expected.clear();
        std::vector<long> items(37 * words);
        std::srand(7);
        for (std::size_t index = 0; index < 37; ++index) items[index * words] = std::rand() % 50;
        sort(items.data(), 37, 8 * words, [](const void* left, const void* right) {
            const long first = *static_cast<const long*>(left);
            const long second = *static_cast<const long*>(right);
            expected += in_words({first, second});
            return static_cast<int>(first / 4 - second / 4);
        });
        for (std::size_t index = 0; index < 37; ++index)
            expected += in_words({items[index * words]});
        EXPECT_EQ(output_of(program, {std::to_string(words)}), expected);
    }
}

TEST(OracleHost, KeepsWritesInMemoryAndRepeatsTheRunSealed) {
    const ScratchFolder folder;
    write_file(folder / "in", "41 rest\n");
    const auto program = with_arguments(R"(
        int n = 0, line = malloc(32), f = fopen(argv[1], "r");
        fscanf(f, "%ld", &n); fgets(line, 32, f); fclose(f);
        f = fopen(argv[2], "w"); fprintf(f, "%ld%s", n + 1, line); fclose(f);
        f = fopen(argv[2], "r");
        while ((n = fgetc(f)) != EOF) putchar(n);)");
    RunOptions options{.invocation = {{folder / "in", folder / "out"}},
                       .host = HostAccess::Reading};
    const Evaluation reading = evaluate(program, options);
    EXPECT_EQ(reading.observation().output, "42 rest\n");
    EXPECT_FALSE(std::filesystem::exists(folder / "out"));
    EXPECT_EQ(evaluate(program, {.invocation = options.invocation}).outcome, Outcome::Undefined);
    EXPECT_EQ(evaluate(program, {.invocation = reading.invocation}).observation().output,
              "42 rest\n");
    options.host = HostAccess::Writing;
    evaluate(program, options);
    EXPECT_EQ(read_file(folder / "out"), "42 rest\n");
}

TEST(OracleHost, RefusesPathsThatTheSystemReadsOtherwise) {
    const ScratchFolder folder;
    make_directories(folder / "real");
    std::filesystem::create_directory_symlink("real", folder / "link");
    const auto program = with_arguments(R"(fopen(argv[1], "w"); fopen(argv[2], "r");)");
    const auto outcome_with = [&](const char* second) {
        return evaluate(program, {.invocation = {{folder / "real/a", folder / second}},
                                  .host = HostAccess::Reading})
            .outcome;
    };
    EXPECT_EQ(outcome_with("real/../real/a"), Outcome::Exit);
    EXPECT_EQ(outcome_with("missing/../real/a"), Outcome::Unsupported);
    EXPECT_EQ(outcome_with("link/a"), Outcome::Unsupported);
}

}  // namespace
}  // namespace pmc::oracle
