#include "languages/pmc/suite/spelling/style.hpp"

namespace pmc::languages::plus_minus_c::suite {

std::span<const Style> styles() {
    constexpr Replacement negation{"negation", "0 - A"};
    constexpr Replacement complement{"~", "0 - 1 - A"};
    constexpr Replacement equal{"==", "A - B ? 0 : 1"};
    constexpr Replacement unequal{"!=", "A - B ? 1 : 0"};
    constexpr Replacement at_most{"<=", "1 - (A > B)"};
    constexpr Replacement at_least{">=", "1 - (A < B)"};
    static const std::vector<Style> all{
        // This style adds no calls.
        {.storage = Storage::Globals,
         .loops = Loops::While,
         .operators = {negation, complement, equal, unequal, at_most, at_least}},
        // This style has no multiplication or division.
        {.large_numbers = LargeNumbers::Doubling,
         .storage = Storage::Locals,
         .operators = {negation,
                       complement,
                       equal,
                       unequal,
                       at_most,
                       at_least,
                       {"*", "product_of(A, B)"},
                       {"/", "quotient_of(A, B)"},
                       {"%", "remainder_of(A, B)"}}},
        // This style has no addition, `<`, `!`, comma or `while`.
        {.large_numbers = LargeNumbers::Library,
         .loops = Loops::For,
         .main_exit = MainExit::CallExit,
         .assignment_value = "A = B",
         .operators = {negation,
                       {"+", "A - (0 - B)"},
                       {"<", "1 - (A >= B)"},
                       {">", "1 - (A <= B)"},
                       {"!", "A == 0"}}},
        // This style has no subtraction and no printf.
        {.output = Output::Putchar, .operators = {{"-", "A + -B"}}},
        // This style has no library calls.
        {.output = Output::Status},
    };
    return all;
}

std::string_view support_code() {
    return R"(
int append_16_bits(int u, int v) {
    u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u;
    u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u; u = u + u;
    return u + v;
}
int product_of(int u, int v) {
    int r; int n;
    r = 0; n = 64;
    while (n) { r = r + r; if (v < 0) r = r + u; v = v + v; n = n - 1; }
    return r;
}
int quotient_of(int u, int v) {
    int q; int r; int n; int minus;
    q = 0; r = 0; n = 64; minus = 0;
    if (u < 0) { u = 0 - u; minus = 1; }
    if (v < 0) { v = 0 - v; minus = 1 - minus; }
    while (n) {
        r = r + r; if (u < 0) r = r + 1;
        u = u + u; q = q + q;
        if (v - 1 < r) { r = r - v; q = q + 1; }
        n = n - 1;
    }
    if (minus) return 0 - q;
    return q;
}
int remainder_of(int u, int v) { int q; q = quotient_of(u, v); q = product_of(q, v); return u - q; }
int put_bits(int u) {
    int n;
    n = 0;
    while (n < 64) { if (u < 0) putchar(49); else putchar(48); u = u + u; n = n + 1; }
    putchar(10);
    return 1;
}
int put_bits_5(int u, int v, int w, int s, int t) {
    put_bits(u); put_bits(v); put_bits(w); put_bits(s);
    return put_bits(t);
}
int checksum;
int add_to_checksum(int u) {
    checksum = ((checksum + 1) * 10007 + u % 65521 + u / 65521 % 65519 + 65521 + 65521) % 65521;
    return 1;
}
int add_to_checksum_5(int u, int v, int w, int s, int t) {
    add_to_checksum(u); add_to_checksum(v); add_to_checksum(w); add_to_checksum(s);
    return add_to_checksum(t);
}
int status_for(int u, int expected) {
    add_to_checksum(u);
    if (checksum == expected) return checksum % 100 + 1;
    return 0;
}
)";
}

}  // namespace pmc::languages::plus_minus_c::suite
