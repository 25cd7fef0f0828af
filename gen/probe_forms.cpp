#include "gen/probe_forms.hpp"

#include <array>

namespace pmc::gen {
namespace {

// clang-format off
constexpr auto number_forms = std::to_array<std::string_view>({
    "0", "1", "2", "-1", "4294967298", "2147483648", "4611686018427387903", "'\\2'", "true", "QUAD",
    "DOUBLE", "a", "g", "\"abcdefg\"[0]",
    "+NUM", "-NUM", "~NUM", "!NUM",
    "NUM * NUM", "NUM / NUM", "NUM % NUM", "NUM + NUM", "NUM - NUM", "NUM << NUM", "NUM >> NUM",
    "NUM & NUM", "NUM | NUM", "NUM ^ NUM",
    "NUM < NUM", "NUM <= NUM", "NUM > NUM", "NUM >= NUM", "NUM == NUM", "NUM != NUM",
    "NUM && NUM", "NUM || NUM", "0 || NUM", "0 && NUM", "NUM, NUM",
    "NUM ? NUM : 5", "a - a ? 5 : NUM",
    "PTR[NUM]", "*PTR", "PTR - p", "PTR == q", "!PTR",
    "PLACE = NUM", "PLACE *= NUM", "PLACE /= NUM", "PLACE %= NUM", "PLACE += NUM", "PLACE -= NUM",
    "PLACE <<= NUM", "PLACE >>= NUM", "PLACE &= NUM", "PLACE |= NUM", "PLACE ^= NUM",
    "PLACE++", "PLACE--", "++PLACE", "--PLACE",
    "t(NUM)", "sub(NUM, NUM)", "nine(NUM, 2, 3, NUM, 5, NUM, NUM, 8, NUM)", "bump()",
    "(f = t, f(NUM))", "(f = 0, f((f = t, NUM)))", "printf(\"%ld\", NUM)", "atoi(\"-2\")",
    "boom(NUM)", "rescue(NUM)",
});

constexpr auto address_forms = std::to_array<std::string_view>({
    "p", "h", "PTR + 8", "NUM * 8 + PTR", "q - 8", "&PLACE", "&p[4] - 16", "&p[4 + NUM - 2] - 32",
    "NUM ? PTR : q", "NUM, PTR", "q = PTR", "q += 8", "q++", "--q", "fresh()", "same(PTR)",
    "(r[0] = p, r)[0]",
});

constexpr auto place_forms = std::to_array<std::string_view>({
    "a", "g", "p[NUM]", "h[NUM]", "PTR[NUM]", "*PTR",
});

constexpr auto statement_forms = std::to_array<std::string_view>({
    ";", "{}", "NUM;", "{ STMT STMT }", "break;", "continue;", "return;", "return NUM;",
    "throw E(NUM);", "throw F;",
    "{ int a; a = NUM; STMT t(a); }", "{ int y = NUM; STMT int z = NUM; t(y - z); }",
    "{ int y = NUM, z = y + 1; t(z); }", "{ int a = a + NUM; t(a); }",
    "{ int y = 1; STMT int y = y + 1; t(y); }",
    "if (NUM) STMT", "if (NUM) { STMT } else { t(6); }", "if (a - a) { t(6); } else STMT",
    "{ int i; i = 0; while (i++ < 2) STMT }", "{ int i; i = 0; while (NUM) if (++i > 1) return 9; }",
    "{ int i; i = 0; do STMT while (++i < 2); }", "{ int i = 0; do if (i++) break; while (NUM); }",
    "{ int i = 0; do if (i++) break; else continue; while (NUM); }",
    "{ int i; for (i = 0; i < 2; i++) { STMT t(i); } }", "{ int i; for (i = 0; i++ < 2; NUM) t(i); }",
    "for (int i = 0; i++ < 2; NUM) continue;", "for (NUM; 0;) ;", "for (int i = NUM; t(i);) break;",
    "for (;;) { STMT break; }",
    "switch (NUM) { case -1: t(4); case 0: case 1: t(5); break; case 2: t(6); default: t(7); }",
    "switch (a) { case 2: STMT case 3: t(6); }", "switch (a) { case 3: t(6); default: STMT }",
    "switch (NUM) {}",
    "try { STMT } catch (E e) { t(e); }", "try { STMT } finally { t(6); }",
    "try { STMT } catch (F e) { t(e); } finally { t(6); }", "try STMT catch (E) t(6);",
    "try { STMT } catch (_) { t(5); } catch (E e) { t(e); }", "try STMT catch (_) t(6);",
    "try { boom(4); } catch (E e) { STMT t(e); } finally { t(6); }", "try boom(4); catch (E) STMT",
    "try boom(4); catch (_) STMT", "try { t(4); } finally { STMT }", "try { boom(4); } finally { STMT }",
});

constexpr auto number_fillers = std::to_array<std::string_view>({"a", "a", "b", "1", "3", "g", "t(1)", "t(3)", "p[1]"});
constexpr auto address_fillers = std::to_array<std::string_view>({"p", "p", "h"});
constexpr auto place_fillers = std::to_array<std::string_view>({"a", "b", "g", "p[1]"});
constexpr auto statement_fillers = std::to_array<std::string_view>({"t(4);", "x = x + 1;"});
// clang-format on

using Forms = std::span<const std::string_view>;

}  // namespace

Forms probe_forms(Hole kind) {
    const std::array<Forms, 4> tables{number_forms, address_forms, place_forms, statement_forms};
    return tables[static_cast<std::size_t>(kind)];
}

Forms probe_fillers(Hole kind) {
    const std::array<Forms, 4> tables{number_fillers, address_fillers, place_fillers,
                                      statement_fillers};
    return tables[static_cast<std::size_t>(kind)];
}

}  // namespace pmc::gen
