// A form keeps to the smallest dialect unless it tests a construct of a larger one. That is why
// variables are declared one at a time, at the start of a block, and without initialisers.
//
// Without PIE, strings and small blocks lie under 2^32, where cutting an address to 32 bits does no
// harm. A block of 300,000 bytes is mapped apart from the heap, so its address is always high.

#include "gen/enumerate/small_forms.hpp"

#include <array>

namespace pmc::gen {
namespace {

constexpr std::string_view increments = "a++ # a-- # ++a # --a";

// clang-format off
constexpr auto small_basics = std::to_array<SmallForm>({
    {"int main() { return @; }", "0 # 42"},
    {"putchar(65);"},
    {R"(printf("abc\n");)"},
    {"show(@);", "0 # 7 # -7 # ~7 # +7 # 1000000"},
    {"show(!0); show(!7);"},
    {"int a; a = 7; show(@);", "a # -a # ~a # +a"},
    {"int a; a = 0; show(!a); a = 7; show(!a);"},
    {"int a; int b; a = 1; b = 2; show(a); show(b);"},
    {"int g; main: @ show(g);", "g = 7; #"},
    {"int g; int h; main: g = 1; h = 2; show(g); show(h);"},
    {"show(1 ? 2 : 3); show(0 ? 2 : 3);"},
    {"show((1, 2));"},
    {"; {} show(1);"},
});

constexpr auto small_places = std::to_array<SmallForm>({
    {"int a; a = 5; @; show(a);", increments},
    {"int a; a = 5; show(@);", increments},
    {"int a; main: a = 5; show(@); show(a);", increments},
    {"int a; show(a = 7); show(a);"},
    {"int g; main: show(g = 7); show(g);"},
    {"int a; int b; a = 7; b = a; a = 8; show(b);"},
    {"int a; int b; a = b = 7; show(a); show(b);"},
    {"int a = 7; show(a);"},
    {"int a = 7; int b = a; show(b);"},
    {"show(1); int a; a = 7; show(a);"},
    {"int g = @; main: show(g);", "7 # -7 # 2 + 3 * 4"},
    {R"(int g = "abc"; main: printf("%s", g);)"},
    {"int p; p = malloc(8); p[0] = 7; show(p[0]);"},
    {"int p; p = malloc(24); p[1] = 7; p[2] = 8; show(p[1]); show(p[2]);"},
    {"int p; main: p = malloc(24); p[1] = 7; p[2] = 8; show(p[1]); show(p[2]);"},
    {"int p; int i; p = malloc(24); i = 2; @", "p[i] = 7; show(p[2]); # p[2] = 7; show(p[i]);"},
    {"int p; p = malloc(16); show(p[1] = 7);"},
    {"int p; p = malloc(16); p[1] = 5; @; show(p[1]);", "p[1]++ # p[1]-- # ++p[1] # --p[1]"},
    {"int p; p = malloc(16); p[1] = 5; show(@);", "p[1]++ # p[1]-- # ++p[1] # --p[1]"},
    {"int p; p = malloc(16); p[1] = 7; p = p + 8; show(p[0]);"},
    {"int p; p = malloc(16); p[0] = 7; p = p + 8; show(p[-1]);"},
    {"int p; p = malloc(8); p[0] = malloc(16); p = p[0]; p[1] = 7; show(p[1]);"},
    {"int p; p = malloc(16); p[0] = p; p[1] = 7; show(p[0][1]);"},
    {"int p; p = malloc(8); @", "*p = 7; show(p[0]); # p[0] = 7; show(*p); # show(*p = 7);"},
    {"int p; p = malloc(8); *p = 5; show(@); show(*p);", "(*p)++ # --*p # *p -= 2"},
    {"int a; int p; p = &a; a = 5; @", "show(*p); # *p = 7; show(a);"},
    {"int g; main: int p; p = &g; *p = 7; show(g);"},
    {"int p; p = malloc(24); show(@ - p);", "&p[2] # &*p"},
    {"int g = @; main: show(g);", "0 # EOF # BYTE # 'a' # ~7 # !0 # 1 ? 2 : 3 # 2147483647"},
    {"int g = 7; int h; int k = 8; main: g = g + 1; show(g); show(h); show(k);"},
    {R"(int g = "ab"; int h = "cd"; main: printf("%s", g); g = h; printf("%s", g);)"},
    {"int a = 5; int b = @; show(a); show(b);", "a * a + a * 3 # trace(7) # 5000000000"},
    {"int p; int i; p = malloc(16); p = p + 8; i = -1; @; show(p[i]);", "p[i] = 7 # p[-1] = 7; p[i]++"},
    {"int p; p = malloc(16); p[0] = p; p[1] = 5; @; show(p[1]);", "p[0][1] = 7 # p[0][1]++ # p[0][1] += 2 # (*p)[1] = 7 # *(p + 8) = 7 # *(*p + 8) -= 2 # *&p[1] = 7"},
    {"int a; int p; int q; a = 5; p = &a; q = &p; @", "show(**q); # **q = 7; show(a);"},
    {"int p; p = malloc(16); p[0] = 1; p[1] = 2; @; show(p[0]); show(p[1]);", "p[0] = p[1] # p[0] += p[1] # p[p[0]] = 7 # p[0] = p[1]++"},
});

constexpr auto small_statements = std::to_array<SmallForm>({
    {"if (@) show(1); show(2);", "0 # 1 # 2 # -1"},
    {"if (@) show(1); else show(2); show(3);", "0 # 1"},
    {"int a; a = @; if (a) show(1); else show(2);", "0 # 2 # -1 # 256"},
    {"int a; a = @; show(a ? 3 : 4);", "0 # 2 # -1"},
    {"show(1); if (1) return 2; show(3);"},
    {"int a; a = @; while (a) { show(a); a = a - 1; }", "0 # 3"},
    {"int a; a = -2; while (a) { show(a); a = a + 1; }"},
    {"int a; for (a = @; a; a = a - 1) show(a);", "0 # 3"},
    {"int a; a = 2; for (; a;) { show(a); a = a - 1; }"},
    {"for (int a = 2; a; a = a - 1) show(a);"},
    {"do show(1); while (0); show(2);"},
    {"int a; a = 3; do { show(a); a = a - 1; } while (a);"},
    {"@ { show(1); break; show(2); } show(3);", "while (1) # for (;;) # for (show(4); 1; show(5))"},
    {"do { show(1); break; show(2); } while (1); show(3);"},
    {"@ { show(1); return 2; }", "while (1) # for (; 1;)"},
    {"int a; a = 2; while (a) { a = a - 1; show(a); continue; show(7); }"},
    {"int a; for (a = 2; a; a = a - 1) { show(a); continue; show(7); }"},
    {"do { show(1); continue; show(2); } while (0); show(3);"},
    {"int a; a = 2; do { a = a - 1; show(a); continue; } while (a);"},
    {"switch (@) { case 1: show(1); } show(2);", "1 # 2"},
    {"switch (1) { @ } show(2);", "default: show(1); #"},
    {"int a; a = @; switch (a) { case 1: show(1); case 2: show(2); default: show(3); }", "0 # 1 # 2 # 3"},
    {"switch (1) { case 1: show(1); break; @: show(2); } show(3);", "case 2 # default"},
    {"switch (@) { case 1: case 2: show(1); }", "1 # 2"},
    {"switch (@) { case -1: show(1); case 1: show(2); }", "-1 # 1"},
    {"switch (@) { case 9: show(9); case 1: show(1); case 5: show(5); }", "9 # 1 # 5"},
    {"int a; for (a = -1; a < 9; a++) switch (a) { case 0: case 1: show(1); case 2: case 3: show(2); case 5: case 6: case 7: show(3); }"},
    {"switch (@) { case 1: case 2: case 4: case 5: show(1); default: show(2); }", "0 # 3 # 6"},
    {"switch (trace(2)) { case 1: show(3); case 2: show(4); }"},
    {"int a; int b; b = 1; do { show(b); a = b ? @ : 0; b = 0; } while (a);", "-1 # 4294967296"},
    {"int a; for (a = @; a; a = 0) show(1);", "-1 # 4294967296"},
    {"int a; for (a = 0; ; a++) { show(a); if (a) break; }"},
    {"int a; a = 2; for (trace(7); trace(a); trace(8)) a = a - 1;"},
    {"switch (-1) { @: show(1); show(2); }", "case -1 # default"},
    {"int a; a = @; switch (a) { case @: show(1); break; default: show(2); }", "0 # 'a' # 0x10 # -0x10 # 2147483647 # -2147483648"},
    {"switch (1) { case 1: show(1); } switch (2) { case 1: show(2); default: show(3); }"},
    {"int a; for (a = 2; a; a = a - 1) { switch (a) { default: show(1); @; } show(2); }", "break # continue"},
});

constexpr auto small_calls = std::to_array<SmallForm>({
    {"int f() { return 7; } main: show(f());"},
    {"int f() { show(1); @ } main: f(); show(2);", "return 0; # return; # return 0; show(3); #"},
    {"int f() { return; } main: show(f());"},
    {"int f(int a) { return a; } main: show(f(@));", "7 # -7 # f(7)"},
    {"int f(int a) { a = 2; return a; } main: int a; a = 1; show(f(a)); show(a);"},
    {"int f(int a) { int b; b = 2; show(a); return b; } main: show(f(1));"},
    {"int f() { int a; a = 2; return a; } main: int a; a = 1; f(); show(a);"},
    {"int g; int f() { g = 7; return 0; } main: f(); show(g);"},
    {"int f(int a, int b) { return b; } main: show(f(trace(1), trace(2)));"},
    {"int f(int a) { if (a) f(a - 1); show(a); return 0; } main: f(2);"},
    {"int f(int a) { return a ? a + f(a - 1) : 0; } main: show(f(@));", "4 # 300"},
    {"int main() { show(f()); return 0; } int f() { return 7; }"},
    {"int f(int a) { return a ? h(a - 1) : 5; } int h(int a) { return f(a); } main: show(f(2));"},
    {"int f(int a) { return a; } main: int p; p = @; show(p(7));", "f # &f"},
    {"int p; int f(int a) { return a; } main: p = f; show(p(-7));"},
    {"int f() { return 7; } int h(int p) { return p(); } main: show(h(f));"},
    {"int f(int a, int b) { return a - b; } main: int p; p = f; show(p(7, p(3, 1)));"},
    {"int p; p = putchar; p(65);"},
    {R"(int p; p = atoi; show(p("-7"));)"},
    {"int f(void) { return 7; } main: show(f());"},
    {"int f() { return 1; } int h() { return 2; } main: int f; f = h; show(f());"},
    {"int f() { return 1; } int h() { return 2; } int k(int f) { return f(); } main: show(k(h));"},
    {"int f() { return 1; } int h() { return 2; } main: { int f; f = h; } show(f());"},
    {"int f() { return 1; } int h() { return 2; } main: int p; p = f; { int p; p = h; show(p()); } show(p());"},
    {"int p; int f() { return 1; } int h() { return 2; } main: p = f; { int p; p = h; show(p()); } show(p());"},
    {"int f(int a) { return 2; } main: int @; @ = f; show(@(65));", "abs # putchar"},
    {"int f() { return 1; } int h() { return 2; } main: int p; p = f; show(p == f); show(p == h); show(f == &f);"},
    {"int f(int p) { return p[0]; } main: int p; int q; p = malloc(300000); p[0] = 7; @", "show(f(p)); # q = f; show(q(p));"},
    {"int f(int p) { return p; } main: int a; a = 7; show(*f(&a));"},
    {"int f(int a) { return a; } main: show(f(-5000000000));"},
    {"int main() { show(f()); return 0; } int f() { return 5000000000; }"},
    {"@ f(@ a) { return a; } main: show(f(300));", "long # char # char* # void*"},
    {"void f() { show(1); return; } main: f();"},
    {"int f(int a()) { return a; } main: int b(); b = 7; show(f(b));"},
    {"int f() { return 1; } int g; int h() { return g; } main: g = 7; show(f()); show(h());"},
});

constexpr auto small_library = std::to_array<SmallForm>({
    {"show(@);", R"(putchar(65) # printf("abc") # strlen("abc") # atoi("7") # atoi("-7") # abs(-7) # toupper(97) # labs(-5000000000)
        # atol("-5000000000") # strtol("5000000000", 0, 10) # strcmp("a", "b") < 0 # memcmp("a", "b", 1) < 0 # !isdigit(48) # getchar())"},
    {R"(printf("%s", @);)", R"("abc" # strchr("abc", 98) # strstr("abc", "bc") # strcpy(malloc(8), "abc"))"},
    {R"(puts("abc");)"},
    {R"(fprintf(stdout, "%ld", 7);)"},
    {"fputc(65, stdout); fflush(stdout);"},
    {"show(stdin == stdout); show(stdout == stderr);"},
    {"int p; p = malloc(8); free(p); show(1);"},
    {"int p; p = malloc(300000); p[0] = 7; show(p[0]);"},
    {R"(int p; p = malloc(300000); show(@ - p);)", R"(memset(p, 0, 8) # memcpy(p, "a", 2) # memmove(p, "a", 2) # strcpy(p, "a"))"},
    {R"(int p; p = malloc(300000); strcpy(p, "abc"); show(@ - p);)", R"(strchr(p, 98) # memchr(p, 98, 3) # strcat(p, "d"))"},
    {R"(int p; p = malloc(8); show(scanf("%ld", p));)"},
    {"int p; p = malloc(8); p[0] = 7; p = realloc(p, 300000); show(p[0]);"},
    {R"(int p; p = malloc(8); sprintf(p, "%d", 7); puts(p);)"},
    {"show(1); exit(@); show(2);", "0 # 3"},
    {"int f(int a, int b) { return a[0] - b[0]; } main: int p; p = malloc(16); p[0] = 7; p[1] = 2; qsort(p, 2, 8, f); show(p[1]);"},
    // A negative `int` must be extended to a word.
    {"show(@);", R"(fgetc(stdin) # getc(stdin) # toupper(-1) # tolower(-1) # strncmp("a", "b", 1) < 0 # sscanf("", "a"))"},
    {"show(fileno(stdin)); show(fileno(stdout)); show(fileno(stderr));"},
    {"int f(int a, int b) { return a[0] - b[0]; } main: int p; p = malloc(300000); p[0] = 2; p[1] = 7; show(bsearch(p + 8, p, 2, 8, f) - p);"},
});

constexpr auto small_literals = std::to_array<SmallForm>({
    {"show(@);", "255 # 65536 # 2147483647 # 2147483648 # -2147483648 # -2147483649 # 4294967296 # 4611686018427387903"},
    {"show(@);", R"(0x1F # 0XaB # 017 # 7L # 7u # 'a' # '\n' # '\0' # '\\' # '\'' # '\101')"},
    {R"(printf("%s|", @);)", R"("" # "a b" # "a\tb" # "a\"b" # "a\\b" # "a\\n" # "a'b" # "%d" # "\a\b\r" # "\101" # "\0011"
        # "\351" # "a\0b" # "a" "b" # "a;/*b$")"},
    {R"(printf("a#b");)"},
    {R"(printf("a"); printf("b"); printf("a");)"},
    {R"(int f() { return "a"; } main: printf("%s", f()); printf("b");)"},
    {R"(show("abcdefg"[0]);)"},
    {R"(show(*("abc" + 1) & 255);)"},
    {"@ a; a = 5000000000; show(a);", "int # long # char # char*"},
    {"int g; main: g = 5000000000; show(g);"},
    {"int p; p = malloc(8); p[0] = 5000000000; show(p[0]);"},
    {"int p; p = malloc(8); @", "p[0] = 0; *p = 5000000000; show(p[0]); # p[0] = 5000000000; show(*p);"},
    {"int p; p = malloc(8); p[0] = 4294967296; @; show(p[0]);", "p[0]-- # --p[0]"},
    {"int f(int a) { show(a); return 0; } main: f(5000000000);"},
    {"int f() { return 5000000000; } main: show(f());"},
    {"int a; a = 4294967296; @", "show(-a); # show(~a); # show(!a); # show(a ? 1 : 2); # if (a) show(1); # while (a) { show(1); a = 0; }"},
    {"int a; a = 4294967295; @; show(a);", "a++ # ++a"},
    {"int a; a = 0; @; show(a);", "a-- # --a"},
    {"show(@);", R"(1234567890 # 0x1234567890 # 0xabcdef # 0XABCDEF # 012345670 # 00 # ' ' # '"' # '\"' # '\7' # '\77' # '\177')"},
    {R"(show('\@');)", "a # b # f # r # t # v"},
    {"show(@u); show(@L); show(@UL); show(@ull);", "19 # 0x1F # 017"},
    {R"(printf("%s|", @);)", R"("a\7" # "a\77b" # "\1011" # "a\'b" # "a\nb" # "a" "b" "c" # "" "a" # "\1" "1")"},
    {R"(printf("%s", "ab"); printf("%s", @);)", R"("a" # "abc" # "aB" # "b")"},
    {R"(printf("%s", "a\0b" + 2); printf("%s", "a\0c" + 2);)"},
    {"int a; a = 5000000000; show(@);", "a++ # a-- # ++a # --a # a = a + 1 # a += 1 # a ? a : 0 # !a ? 0 : a # (0, a)"},
    {"int p; p = malloc(8); p[0] = 4294967295; show(@); show(p[0]);", "p[0]++ # ++p[0] # p[0] += 1 # p[0] = 5000000000"},
    {"int g; main: g = @; show(g);", "4294967295; g++ # 4294967296; g--"},
});

constexpr auto small_scopes = std::to_array<SmallForm>({
    {"int a; a = 1; { int b; b = 2; show(a); show(b); }"},
    {"int a; a = 1; { int a; a = 2; show(a); } show(a);"},
    {"{ int a; a = 1; show(a); } { int b; b = 2; show(b); }"},
    {"int a; { int b; b = 1; { int c; c = 2; a = 3; } show(b); }"},
    {"int a; main: a = 1; { int a; a = 2; show(a); } show(a);"},
    {"int a; int f(int a) { return a; } main: a = 1; show(f(2));"},
    {"int f(int a) { { int a; a = 2; } return a; } main: show(f(1));"},
    {"int a; int f() { return a; } main: int a; a = 2; show(f());"},
    {"int f() { return 1; } main: int f; f = 2; show(f);"},
    {"int a; a = 1; { int a = a + 1; show(a); }"},
    {"int a; a = 1; { show(a); int a; a = 2; } show(a);"},
    {"int a; a = 7; for (int a = 1; a; a = 0) show(a); show(a);"},
    {"int a; a = 7; switch (1) { case 1: int a; a = 2; case 2: show(a); }"},
    {"int a, b; @ a = 1; b = 2; show(a); show(b);", "main: #"},
    {"int a = 1, b = 2; @ show(a); show(b);", "main: #"},
    {"int a = trace(1), b = trace(2); show(a);"},
    {"int b; b = 3; int a = 1, c = (b + 1) * (b + 2); show(a); show(c);"},
    {R"(int a = 1, b = "abcdefg"[0]; show(a);)"},
    {"int @; @ = 7; show(@);", "rax # iff # _x1 # abs"},
    {"int ab; int aB; ab = 1; aB = 2; show(ab);"},
    {"int stdin; stdin = 7; show(stdin);"},
    {"int f() { return 1; } int h(int f) { return f; } main: show(h(2));"},
    {"int a; a = 1; @ show(a);", "if (a) { int a; a = 2; } # if (!a) {} else { int a; a = 2; } # do { int a; a = 2; } while (0); # switch (a) { default: int a; a = 2; }"},
    {"int a; a = 1; @ { int b; b = a + 1; show(a * b + b); a = 0; }", "if (a) # if (!a) {} else # while (a) # for (int c = 3; a; show(c))"},
    {"int a; int f(int a) { a = 2; return 0; } main: a = 1; f(3); show(a);"},
    {"int f(int a) { return a; } int a; main: a = 1; f(2); show(a);"},
});

constexpr auto small_exceptions = std::to_array<SmallForm>({
    {"try { show(1); } catch (E e) { show(2); } show(3);"},
    {"try { throw E(@); show(1); } catch (E e) { show(e); } show(2);", "7 # 0 # 5000000000"},
    {"try { throw @(7); } catch (E e) { show(1); } catch (F e) { show(2); }", "E # F"},
    {"try { show(1); } finally { show(2); } show(3);"},
    {"try { @ } catch (E e) { show(e); } finally { show(2); } show(3);", "show(1); # throw E(7);"},
    {"throw E(7);"},
    {"try { throw E(7); } @", "catch (F e) { show(1); } # finally { show(1); } # catch (E) { show(1); } # catch (_) { show(1); }"},
    {"try { throw E; } catch (E e) { show(e); }"},
    {"try { throw E(7); } @", "catch (E e) { show(1); } catch (_) { show(2); } # catch (_) { show(2); } catch (E e) { show(1); }"},
    {"try { try { throw E(7); } @ show(3); } catch (E e) { show(e); }",
     "catch (E e) { show(1); } # catch (F e) { show(1); } # finally { show(1); } # catch (F e) { show(1); } finally { show(2); }"
     "# catch (E e) { throw E(8); } # finally { throw E(8); } # catch (E e) { throw E(8); } finally { show(2); }"},
    {"try { try { @ } catch (E e) { show(1); } throw E(7); } catch (E e) { show(e); }", "throw E(6); #"},
    {"try { try { show(1); } finally { throw E(7); } } catch (E e) { show(e); }"},
    {"try { throw E(7); } catch (E e) { throw F(8); } catch (F e) { show(e); }"},
    {"try { throw E(7); } catch (E e) { try { throw F(8); } catch (F d) { show(d); } show(e); }"},
    {"try { try { throw E(7); } finally { try { throw F(8); } catch (F e) { show(e); } } } catch (E e) { show(e); }"},
    {"int f() { throw E(7); } main: try { f(); show(1); } catch (E e) { show(e); }"},
    {"int f() { int b; b = 2; throw E(b); } main: int a; a = 1; try { @; } catch (E e) { show(a); }", "f() # a = f() + (a + 1) # show(f())"},
    {"int a; a = 1; try { a = 2; throw E(7); } catch (E e) { show(a); }"},
    {"int e; e = 1; try { throw E(7); } catch (E e) { e = 2; } show(e);"},
    {"try { throw E(7); } catch (E e) { int a; a = 1; show(e); show(a); }"},
    {"int f() { try { @ return 3; } main: show(f());",
     "throw E(7); } catch (E e) { return e; } # throw E(7); } catch (E e) { return e; } finally { show(2); }"
     "# show(1); } finally { return 2; } # throw E(7); } finally { return 2; }"
     "# return 1; } finally { show(2); } # return 1; } finally { return 2; }"},
    {"int f() { try { @ } catch (E e) { show(1); return 2; } return 3; } main: try { f(); throw E(7); } catch (E e) { show(e); }",
     "show(4); # throw E(6); # return 4;"},
    {"int a; for (a = 2; a; a = a - 1) { try { throw E(a); } @ show(3); }",
     "catch (E e) { show(e); } # catch (E e) { break; } # catch (E e) { continue; } # finally { break; } # finally { continue; }"},
    {"try { while (1) throw E(7); } catch (E e) { show(e); }"},
    {"int a; a = 5; try { throw E(@); } catch (E e) { show(e); }", "-7 # a * a + a # trace(7) # a++ # a = 7"},
    {"int p; p = malloc(300000); p[0] = 7; try { throw E(p); } catch (E e) { show(e[0]); }"},
    {"try { try { throw E(5000000000); } @ } catch (E e) { show(e); }", "finally { show(1); } # catch (F e) { show(1); }"},
    {"try { throw @(7); } catch (Ab e) { show(1); } catch (A e) { show(2); } catch (AB e) { show(3); }", "A # AB"},
    {R"(printf("E"); try { throw E("F"); } catch (F e) { show(1); } catch (E e) { printf("%s", e); })"},
    {"try { throw F(7); } catch (E e) { show(1); } catch (F e) { show(e); }"},
    {"try { throw F(7); } catch (E e) { show(1); } catch (_) { show(2); } finally { show(3); }"},
    {"int a; a = 1; try { throw E(7); } @ show(a);",
     "catch (E e) { show(e * 2 + e * a); } # catch (E) { int b; b = 2; show(a + b); } # catch (_) { int b; b = 2; show(a + b); } # catch (E _) { show(a); }"},
    // What the inner statement saves must survive the locals and temporaries of each of its parts.
    {"int a; a = 1; try { try @ throw F(8); } catch (F d) { show(d); } show(a);",
     "{ int b; int c; b = 2; c = 3; show(b + c); } catch (E e) {} # { int b; int c; b = 2; c = 3; throw E(b + c); } catch (E e) { show(e); }"
     "# { throw E(7); } catch (E) { show(2); } # { throw E(7); } catch (_) { show(2); } # { show(2); } finally { int b; int c; b = 2; c = 3; show(b + c); }"
     "# { throw F(7); } finally { int b; int c; b = 2; c = 3; show(b + c); }"},
    {"int f(int a) { try { @ return a; } main: int a; a = 1; try { f(2); throw F(8); } catch (F d) { show(d); show(a); }",
     "show(a); } catch (E e) {} # throw E(7); } catch (E e) { show(a); } # throw F(7); } catch (E e) {} # throw F(7); } finally { show(a); }"},
    {"int f(int a) { if (a) f(a - 1); throw E(a); } main: try { f(3); } catch (E e) { show(e); }"},
    {"int f(int a) { try { if (a) f(a - 1); throw E(a); } finally { show(a); } } main: try { f(2); } catch (E e) { show(e); }"},
    {"int f() { try { throw E(7); } catch (E e) { show(e); } return 2; } main: int a; a = 3; show(f() + a); show(a);"},
    {"try { int a; for (a = 2; a; a = a - 1) { show(a); @; } throw E(7); } catch (E e) { show(e); }", "break # continue"},
    {"int a; for (a = 2; a; a = a - 1) { try { throw E(a); } catch (@) { show(a); if (a == 2) continue; break; } show(3); }", "E # _"},
    {"try { throw E(1); } catch (E e) { show(e); } try { throw E(2); } catch (E e) { show(e); }"},
});

constexpr auto small_pairs = std::to_array<SmallForm>({
    {"int a; a = -7; show(@);", "a * 0 # a * 1 # a * 8 # a * -1 # a / 1 # a / 2 # a / -1 # a % 2 # a % 1 # 0 - a # a - 0 # a - a # - -a # !!a"},
    {"show(@);", "trace(7) * 0 # 0 * trace(7) # trace(7) && 0 # trace(7) || 1 # trace(1) ? trace(2) : trace(3) # trace(0) ? trace(2) : trace(3) # (trace(1), trace(2))"},
    {"show(@);", "20 - 5 - 3 # 20 - (5 - 3) # 2 + 3 * 4 # 40 / 5 / 2 # 1 || 0 && 0 # 1 < 2 == 1 # 1 ? 2 : 0 ? 3 : 4 # 1152921504606846976 * 4"},
    {"int a; a = 3; show(@);", "a + (a = 5) # (a = 5) + a # a++ * 10 + a # a -= a = 5 # a = a++"},
    {"int g; int f() { g = 5; return 1; } main: g = 3; show(@);", "g + f() # f() + g # g += f()"},
    {"int a; a = 1; printf(\"%ld %ld %ld\", a, a = 2, a);"},
    {"int p; p = malloc(16); p[1] = 5; @; show(p[1]);", "p[trace(1)] = trace(7) # p[trace(1)] += trace(7) # p[trace(1)]++"},
    {"int p; p = malloc(16); p[1] = 5; show((trace(7), p)[trace(1)]);"},
    {"int p; int i; p = malloc(24); i = 1; @; show(p[1]);", "p[i++] = i # p[2 - i] = i + 6 # p[i] = p[i + 1] = 7"},
    {"int a; a = 4000000000000000000; a = a + a; show(-a @ a);", "< # <= # > # >="},
    {"int f(int a) { return a * a + a * 3; } main: int a; a = 7; show(@);", "f(2) + a * 2 # a * 2 + f(2)"},
    {"int f(int a, int b, int c, int d) { show(c); return d; } main: int a; a = 45; show(f(@, 7, 8, 9));", "a / 6 # a << (a - 43)"},
    {"int g; int h; main: @; show(g); show(h);", "g += 2 # h++"},
    {"int a; a = 5; @ show(a);", "if (a < 0) a = 1; # while (a < 0) a = 1;"},
    {"int a; a = 5; if (a < 0) a = 1; return a;"},
    {"int a = 1; int p = &a; *p = 2; show(a);"},
    {"int p; p = malloc(16); show(p < p + 8); show(p == p + 8); show(p + 8 - p); show(!p);"},
    {"int f(int a, int b) { show(a); return b; } main: show(@);", "f(f(1, 2), 3) # f(1, f(2, 3))"},
    {R"(int a; a = 45; printf("%ld %ld %ld %ld", 1, @, 8, 9);)", "a / 6 # a * a # a << (a - 43) # a < 6 # abs(a)"},
    {"int f(int a, int b, int c, int d) { show(@); show(c); return d; } main: show(f(45, 6, 8, 9));", "a / b # a << b"},
    {"int f(int a) { show(@); return a; } main: show(f(5));", "a++ # --a # a += 2 # *&a = 7"},
    {"int f(int p) { p[1] = 7; return 0; } main: int p; p = malloc(16); f(p); show(p[1]);"},
    {"int f(int p) { *p = 7; return 0; } main: int a; a = 1; f(&a); show(a);"},
    {"int f() { return malloc(300000); } main: int p; p = f(); p[0] = 7; show(p[0]);"},
    {"int f() { return 5000000000; } main: int p; p = f; show(p());"},
    {"int f(int a) { return 1; } int h(int a) { return 2; } main: int p; p = f; show(p(p = h));"},
    {"int p; p = 0; show(&*p);"},
    // The library may rely on an aligned stack, whatever is in the frame or pending on the stack.
    {R"(@ fprintf(stderr, "%d", 1); show(sscanf("a", "a"));)", "int a; # int a; int b; #"},
    {R"(int a; a = 1; show(@);)", R"(printf("%d", 7) + a # a + printf("%d", 7) # printf("%d", 7) + a + a)"},
    {"int a; a = @; if (a == 0) show(1); else if (a == 1) show(2); else show(3);", "0 # 1 # 2"},
    {"if (1) { if (@) show(1); else show(2); show(3); } else show(4);", "0 # 1"},
    {"if (0) show(1); if (1) show(2); if (0) show(3);"},
    {"int f() { if (0) return 1; return 2; } main: if (1) show(f());"},
    {"int a; a = 0; while (@) { show(a); a = a + 1; }", "a < 2 # a <= 2 # 2 > a # 2 >= a # a != 2 # a == 0 # !a # a < 2 && 1"},
    {"int a; a = 2; while (@) show(a);", "a-- # --a # a = a - 1"},
    {"int a; int b; for (a = 2; a; a = a - 1) for (b = 2; b; b = b - 1) show(b);"},
    {"int a; a = 2; while (a) { int b; b = a; a = b - 1; show(b); }"},
    {"int a; for (a = 2; a; a = a - 1) { @ show(a); }",
     "while (1) break; # do continue; while (0); # while (0) {} break; # while (0) {} continue; # if (a == 2) continue;"
     "# switch (a) { case 2: break; } # switch (a) { case 2: continue; } # switch (a) {} break; # { int b; b = 1; break; }"},
    {"switch (1) { case 1: @ show(2); break; case 2: show(3); }", "while (1) break; # switch (2) { case 2: break; }"},
    {"int f() { @ return 2; } main: show(f());", "{ int a; a = 1; return a; } # while (1) return 1; # switch (1) { case 1: return 1; }"},
    {"int a; a = 4294967297; switch (a) { case 1: show(1); default: show(2); }"},
    {"int a; int b; a = 1; b = 0; show(@);", "(a ? b : a) ? 3 : 4 # a ? (b ? 2 : 3) : 4 # b ? 2 : b ? 3 : 4 # (a ? 2 : 3) + (b ? 4 : 8) # (b < a) + (a < b) # (b < a) < (a < b)"},
    {"int a; a = 5; show(@);", "-a - a * 2 # ~a * (a + 1) # (a ? a + 1 : 0) - a * 2 # (a, a + 1) - a * 2 # (a = a + 1) * (a + 2) # a++ - a * 2"},
    {R"(int a; a = 2; printf("%s", @);)", R"("abcd" + a # a + "abcd" # "abcd" + (a - 1) # "abcd" + 3 - a)"},
    {"int a; a = 2; while (a) { int b; b = 2; @ a = a - 1; }", "while (b) show(b--); # do show(b--); while (b);"},
    {"int f(int a) { @ return 0; } int h(int a) { @ return 0; } main: f(1); h(2);", "while (a) show(a--); # switch (a) { case 1: show(1); }"},
});

// Each expression has another value if it is grouped otherwise.
constexpr auto small_grouping = std::to_array<SmallForm>({
    {"show(45 @ 7 * 2); show(45 * 2 @ 7);", "/ # % # + # -"},
    {"show(45 @ 7 / 2); show(45 @ 7 % 4);", "/ # % # + # -"},
    {"show(20 - 5 + 3); show(20 + 5 - 3);"},
    {"show(43 + 5 @ 2); show(45 - 5 @ 2); show(640 @ 2 * 3);", "<< # >>"},
    {"show(3 @ 2 @ 1); show(1 @ 2 @ 3); show(0 @ 0 @ 0); show(2 @ 2 @ 1);", "< # <= # > # >= # == # !="},
    {"show(2 @ 1 + 3); show(3 + 1 @ 2);", "< # <= # > # >= # == # !="},
    {"show(5 @ 1 << 3); show(1 << 3 @ 5);", "< # <= # > # >="},
    {"show(2 == 3 @ 1); show(2 != 3 @ 1); show(2 == 0 @ 3); show(2 @ 3 == 3); show(3 @ 2 != 2);", "< # <= # > # >="},
    {"show(6 @ 2 == 2); show(2 == 2 @ 6); show(14 @ 7 @ 21);", "& # ^ # |"},
    {"show(@);", "6 & 3 ^ 5 # 6 ^ 3 | 5 # 6 & 3 | 5 # 1 | 2 && 4 # 0 && 2 | 4 # 0 && 1 || 5 # 2 && 3 && 4 # 0 || 0 || 4"
                 "# 1 || 0 ? 2 : 3 # 1 ? 2 : 0 || 3 # 1 ? 0 ? 2 : 3 : 4 # 1 ? 2, 3 : 4"},
    {"int a; int b; a = 5; b = 3; @; show(a); show(b);", "a = b ? 7 : 8 # a = 1, b = 2, a = a + b # a += b += 2 # a = b -= 2 # a *= b + 1 # b ? a = 7 : 8 # a = -b++"},
    {"int a; a = 5; show(@);", "-a + 2 # !a + 2 # ~a * 2 # -~a # ~-a # a - -a"},
    {"int p; p = malloc(16); p[0] = 5; p[1] = 7; show(@);", "-p[1] # *p + 8 # *p++"},
    {"if (1) if (@) show(1); else show(2);", "0 # 1"},
    {"if (0) if (1) show(1); else show(2); show(3);"},
});

// What a compiler may work out by itself: special operands, and results at the edge of its integers.
constexpr auto small_folding = std::to_array<SmallForm>({
    {"int a; a = 44; show(a @ 0); show(0 @ a); show(a @ 1); show(1 @ a);", "+ # - # * # & # | # ^ # << # >> # && # ||"},
    {"int a; a = 45; show(0 @ a); show(1 @ a); show(a @ a); show(0 @ 7); show(7 @ 7); show(7 @ -1);", "/ # %"},
    {"show(@);", "0 & trace(7) # trace(7) & 0 # trace(7) % 1 # 0 / trace(7) # trace(7) - trace(7) # trace(7) ? 2 : 2 # (trace(7), 2)"},
    {"show(@);", "- -7 # ~-7 # ~0 # !-7 # -1 ? 2 : 3 # 4294967296 ? 2 : 3 # 1 << 10 # 1 << 31 # 1 << 62 # 7 << 0 # 65536 * 65536 # 2147483647 + 1"
                 "# 3000000000000000000 + 3000000000000000000 # -3000000000000000000 - 3000000000000000000 # 3000000000000000000 * 2"
                 "# 3000000000000000000 << 1 # -2305843009213693952 >> 60"},
    {"int a; a = 2; show(a < 3 ? @); show(a < 1 ? @);", "0 : 1 # 1 : 0 # 0 : 2 # 2 : 1"},
    {"int a; a = 2; show(a ? @); a = 0; show(a ? @);", "0 : 1 # 1 : 0"},
    {"int a; a = 2; show(!(trace(1) @ trace(a)));", "< # <= # =="},
});

// The library may rely on an aligned stack, and `sscanf` does. Each place is tried with an even and
// an odd number of locals.
constexpr std::string_view extra_local = "int z; #";
constexpr auto small_alignment = std::to_array<SmallForm>({
    {R"(int f() { @ return sscanf("a", "a"); } main: show(f());)", extra_local},
    {R"(int f(int a) { @ return sscanf("a", "a"); } main: show(f(1));)", extra_local},
    {R"(int f() { return sscanf("a", "a"); } main: @ int p; p = f; show(p());)", extra_local},
    {R"(@ show(sscanf("a", "a") + 1); show(1 + sscanf("a", "a"));)", extra_local},
    {R"(@ printf("%d %d", sscanf("a", "a"), sscanf("a", "a"));)", extra_local},
    {R"(@ int p; p = malloc(8); p[sscanf("a", "a")] = sscanf("a", "a"); show(p[0]);)", extra_local},
    {R"(@ { int b; b = 1; } show(sscanf("a", "a"));)", extra_local},
    {R"(@ while (1) { int b; break; } show(sscanf("a", "a"));)", extra_local},
    {R"(@ try { sscanf("a", "a"); throw E(7); } catch (E e) { show(sscanf("a", "a")); })", extra_local},
    {R"(@ try { show(1); } finally { show(sscanf("a", "a")); })", extra_local},
    {R"(int f() { throw E(7); } main: @ try { f(); } catch (E e) { sscanf("a", "a"); } show(sscanf("a", "a"));)", extra_local},
});

constexpr auto small_often_refused = std::to_array<SmallForm>({
    {"int g = @; main: show(g);", "5000000000 # 1000 * 1000 * 1000"},
    {"int a; a = 1; int a; a = 2; show(a);"},
    {"int a, a; a = 1; show(a);"},
    {"int a = 1, b = a; show(b);"},
    {"int p; p = malloc(16); (p + 8)[0] = 7; show(p[1]);"},
    {"int a; a = 1; switch (a) { case 4294967297: show(1); default: show(2); }"},
    {"int f(int EOF) { return EOF; } main: show(f(7));"},
    {"int EOF; EOF = 7; show(1);"},
    {"int @; main: @ = 7; show(@);", "rax # L1 # time"},
    {"int @() { return 7; } main: show(@());", "ret # rand"},
    {"int toupper(int a) { return 5000000000; } main: show(toupper(1));"},
});

constexpr auto small_alone = std::to_array<SmallForm>({
    {"int main() { show(1); @ }", "exit(3); # if (1) return 259; # if (1) return -1;"},
    {"int f() { exit(3); } int main() { printf(\"a\"); f(); }"},
    {"int main(int argc, char** argv) { show(argc); show(argv[1]); return 0; }"},
    {"int g; main: if (g) return 7; g = 1; show(main());"},
    {"int g; int f() { return main(); } main: if (g) return 5000000000; g = 1; show(f());"},
    {"int main(int a, int b) { show(a); if (a == 1) main(5000000000, 0); return 0; }"},
    // The status of a `main` without `return` is disputed, so only the nested call ends that way.
    {"int g; int main() { if (g == 0) { g = 1; main(); show(1); exit(0); } }"},
    {"int g; main: int p; p = main; if (g) return 7; g = 1; show(p());"},
    {"int g; main: if (g) @ g = 1; try { main(); throw E(8); } catch (E e) { show(e); }", "return 0; # throw E(7);"},
    {"int @(int a) { putchar(a); return 0; } main: @(65); putchar(66);", "exit # fflush # printf"},
});
// clang-format on

}  // namespace

std::span<const SmallForm> small_forms(SmallTopic topic) {
    const std::array<std::span<const SmallForm>, 14> tables{
        small_basics,   small_places,    small_statements,    small_calls, small_library,
        small_literals, small_scopes,    small_exceptions,    small_pairs, small_grouping,
        small_folding,  small_alignment, small_often_refused, small_alone};
    return tables.at(static_cast<std::size_t>(topic));
}

}  // namespace pmc::gen
