#include "languages/c0/backends/runtime.hpp"

#include <fmt/format.h>

namespace pmc::languages::c0 {
namespace {

// The union is volatile so that the processor does the arithmetic: a C compiler may fold a NaN
// differently. The weak functions serve compilers that call the runtime when an assertion fails.
constexpr std::string_view library_in_c =
    R"(int printf(const char *, ...), dprintf(int, const char *, ...);
void abort(void);
typedef volatile union { int bits; float real; } pmc_word;
static float pmc_real(int bits) { pmc_word word; word.bits = bits; return word.real; }
static int pmc_bits(float real) { pmc_word word; word.real = real; return word.bits; }
int fadd(int x, int y) { return pmc_bits(pmc_real(x) + pmc_real(y)); }
int fsub(int x, int y) { return pmc_bits(pmc_real(x) - pmc_real(y)); }
int fmul(int x, int y) { return pmc_bits(pmc_real(x) * pmc_real(y)); }
int fdiv(int x, int y) { return pmc_bits(pmc_real(x) / pmc_real(y)); }
int fless(int x, int y) { return pmc_real(x) < pmc_real(y); }
int itof(int n) { return pmc_bits((float)n); }
int ftoi(int x) { return (x & 0x7fffffff) < 0x4f000000 ? (int)pmc_real(x) : -2147483647 - 1; }
void print_fpt(int x) { dprintf(2, "%g\n", pmc_real(x)); }
void print_int(int n) { dprintf(2, "%d\n", n); }
void print_hex(int n) { dprintf(2, "0x%08X\n", n); }
__attribute__((weak)) void c0_abort(void) { abort(); }
__attribute__((weak)) void _c0_assert(int holds) { if (!holds) abort(); }
)";

}  // namespace

std::string runtime() {
    return fmt::format(R"({0}int {1}main(void);
int main(void) {{ printf("%d\n", {1}main()); return 0; }}
)",
                       library_in_c, symbol_prefix);
}

std::string batch_runtime(std::string_view declarations, std::string_view result) {
    return fmt::format(R"({}{}
static int pmc_index;
int pmc_case(void) {{ return pmc_index; }}
int pmc_run(int index) {{ pmc_index = index; printf("%d\n", {}); return 0; }}
)",
                       library_in_c, declarations, result);
}

}  // namespace pmc::languages::c0
