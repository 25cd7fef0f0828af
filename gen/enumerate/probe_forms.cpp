#include "gen/enumerate/probe_forms.hpp"

#include <array>

namespace pmc::gen {
namespace {

// clang-format off
constexpr auto number_forms = std::to_array<std::string_view>({
    "0", "1", "2", "-1", "4294967298", "2147483648", "4611686018427387903", "'\\2'", "true", "QUAD",
    "4611686018427387903 * a + 1", "-4611686018427387903 * a - 2", "DOUBLE", "a", "g", "zero", "*(p + 24)", "NO | 0", "\"abcdefg\"[0]",
    "+NUM", "-NUM", "~NUM", "!NUM",
    "NUM * NUM", "NUM / YES", "NUM % YES", "NUM + NUM", "NUM - NUM", "NUM << NUM", "NUM >> NUM",
    "NUM & NUM", "NUM | NUM", "NUM ^ NUM",
    "NUM < NUM", "NUM <= NUM", "NUM > NUM", "NUM >= NUM", "NUM == NUM", "NUM != NUM",
    "NUM < $+", "$- < NUM", "NUM < $=", "$= < NUM", "NUM <= $=", "$= <= NUM", "NUM <= $-",
    "$+ <= NUM", "NUM == $=", "$= == NUM",
    "YES && NUM", "YES || NUM", "NO || NUM", "NO && NUM", "ANY, NUM", "YES ? NUM : 5", "NO ? 5 : NUM",
    "PTR[NUM]", "PTR[NO]", "*PTR", "PTR - p", "PTR - $T", "PTR == q", "q == PTR", "PTR == $T", "!PTR",
    "PTR < $T", "PTR <= $T", "PTR < $T + 1", "$T - 1 < PTR", "PTR <= $T - 1", "$T + 1 <= PTR",
    "PLACE = NUM", "PLACE *= NUM", "PLACE /= YES", "PLACE %= YES", "PLACE += NUM", "PLACE -= NUM",
    "PLACE <<= NUM", "PLACE >>= NUM", "PLACE &= NUM", "PLACE |= NUM", "PLACE ^= NUM",
    "PLACE++", "PLACE--", "++PLACE", "--PLACE",
    "t(NUM)", "sub(NUM, NUM)", "nine(NUM, 2, 3, NUM, 5, NUM, NUM, 8, NUM)", "bump()",
    "(f = t, f(NUM))", "(f = 0, f((f = t, NUM)))", "printf(\"%ld\", NUM)", "atoi(\"-2\")",
    "boom(NUM)", "rescue(NUM)",
    "-boom(1)", "p[boom(1)]", "boom(1)[NUM]", "&boom(1)[NUM]", "&NUM[1]", "&PTR[boom(1)]", "&(NUM, p)[1] - p",
    "p[boom(1)]++", "boom(1) + ANY", "NUM * boom(1)", "boom(1) < ANY", "NUM == boom(1)", "PLACE = boom(1)",
    "p[boom(1)] = ANY", "PLACE += boom(1)", "p[boom(1)] += ANY", "boom(1) ? 1 : 2", "1 ? boom(1) : 2",
    "0 ? 2 : boom(1)", "boom(1), 2", "t(1), boom(1)", "sub(boom(1), ANY)",
    "nine(1, 2, 3, 4, 5, 6, 7, boom(1), t(9))",
});

constexpr auto address_forms = std::to_array<std::string_view>({
    "p", "h", "PTR + 8", "NUM * 8 + PTR", "q - 8", "8 + PTR", "(q = 0, q += PTR)",  "q--", "\"abcdefghijklmnop\"", "&a", "&g", "&*PTR", "&PTR[NO]",
    "&PLACE", "&p[4] - 16", "&p[4 + NUM - 2] - 32",
    "YES ? PTR : q", "NO ? q : PTR", "*(r[0] = PTR, r)", "NUM, PTR", "q = PTR", "q += 8", "q++", "--q", "fresh()", "same(PTR)",
    "(r[0] = p, r)[0]",
});

constexpr auto place_forms = std::to_array<std::string_view>({
    "a", "g", "p[NUM]", "h[NUM]", "PTR[NUM]", "*PTR",
});

constexpr auto statement_forms = std::to_array<std::string_view>({
    ";", "{}", "ANY;", "{ STMT STMT }", "break;", "continue;", "return;", "return NUM;",
    "throw E(NUM);", "try throw E(PTR); catch (E e) t(e[0]);", "throw F;",
    "{ int a; a = NUM; STMT t(a); }", "{ int y = NUM; STMT int z = NUM; t(y - z); }",
    "{ int y = NUM, z = y + 1; t(z); }", "{ int y = 1, z = 2, w = NUM; t(y + z + w); }", "{ int a = a + NUM; t(a); }",
    "{ int y = 1; STMT int y = y + 1; t(y); }", "{ int y = 9, w = &y; *w = NUM; t(y); }",
    "{ int y = 9; poke(&y, NUM); t(y); }", "{ x = p[1]; h[1] = NUM; t(p[1]); }",
    "{ g = 9; poke(&g, NUM); t(g); }",
    "if (YES) STMT", "if (NO) STMT", "if (YES) { STMT } else { t(6); }", "if (NO) { t(6); } else STMT",
    "{ int i; i = 0; while (i++ < 2) STMT }", "{ int i; i = 0; while (YES) if (++i > 1) return 9; }",
    "while (x-- > 3) STMT", "while (NO) return 9;", "while (YES) break;",
    "while (YES) if (x++ > 5) break; else continue;", "while (x++ < 7) if (x == 6) continue; else STMT",
    "while (x++ < 7) if (x == 7) STMT", "do STMT while (++x < 7);", "do if (x++ > 5) break; while (NUM);",
    "do if (x++ > 5) STMT while (x < 7);", "do if (x++ > 5) STMT else continue; while (x < 7);",
    "do if (x++ > 5) break; else continue; while (NUM);",
    "{ int i; for (i = 0; i < 2; i++) { STMT t(i); } }", "{ int i; for (i = 0; i++ < 2; ANY) t(i); }",
    "for (int i = 0; i++ < 2; ANY) continue;",
    "while (x++ < 7 || boom(1)) if (x == 7) continue;", "while (x++ < 6 || boom(1)) continue;",
    "while (x++ < 6 || boom(1)) ;", "while (x++ < 9) if (x == 8) STMT else if (x == 7) continue;",
    "while (x++ < 9) if (x == 8) STMT else continue;", "do if (x++ == 7) STMT else continue; while (1);",
    "do if (x++ == 7) STMT else if (x == 7) continue; while (x < 9);", "for (NUM; 0;) ;", "for (int i = NUM; t(i);) break;",
    "for (;;) { STMT break; }",
    "switch (NUM) { case $-: t(4); case $=: t(5); break; case $+: t(6); default: t(7); }",
    "switch (NUM) { case -1: t(4); case 0: case 1: t(5); break; case 2: t(6); default: t(7); }",
    "switch (a) { case 2: STMT case 3: t(6); }", "switch (a) { case 3: t(6); default: STMT }",
    "switch (NUM) {}",
    "try { STMT } catch (E e) { t(e); }", "try { STMT } finally { t(6); }",
    "try { STMT } catch (F e) { t(e); } finally { t(6); }", "try STMT catch (E) t(6);",
    "try { STMT } catch (_) { t(5); } catch (E e) { t(e); }", "try STMT catch (_) t(6);",
    "try { boom(4); } catch (E e) { STMT t(e); } finally { t(6); }", "try boom(4); catch (E) STMT",
    "try boom(4); catch (_) STMT", "try { t(4); } finally { STMT }", "try { boom(4); } finally { STMT }",
    "try STMT catch (E e) t(e);", "try STMT finally t(6);", "try STMT finally return 7;",
    "try { return 4; } finally { STMT }", "try { boom(4); } finally { rescue(NUM); }", "try t(4); finally STMT", "try boom(4); finally STMT", "try boom(4); catch (E e) STMT",
    "try boom(4); catch (E e) t(e); finally STMT", "try boom(4); catch (E) t(5); finally STMT",
    "try boom(4); catch (_) t(5); finally STMT",
});

constexpr auto number_fillers = std::to_array<std::string_view>({"a", "a", "b", "1", "3", "g", "t(1)", "t(3)", "p[1]", "0", "-1"});
constexpr auto address_fillers = std::to_array<std::string_view>({"p", "p", "h"});
constexpr auto place_fillers = std::to_array<std::string_view>({"a", "b", "g", "p[1]", "p[2]", "p[3]", "p[4]"});
constexpr auto statement_fillers = std::to_array<std::string_view>({"t(4);", "x = x + 1;"});
constexpr auto nonzero_fillers = std::to_array<std::string_view>({"a", "b", "1", "3", "g", "t(1)", "t(3)", "p[1]"});
constexpr auto zero_fillers = std::to_array<std::string_view>({"0", "a - a", "t(0)", "p[3]"});

constexpr auto abrupt_values = std::to_array<std::string_view>({"boom(1)"});
constexpr auto abrupt_places = std::to_array<std::string_view>({"p[boom(1)]"});
constexpr auto abrupt_statements = std::to_array<std::string_view>({"break;", "continue;", "return 4;", "throw E(4);"});

// clang-format on

using Forms = std::span<const std::string_view>;

}  // namespace

Forms probe_forms(Hole kind) {
    const std::array<Forms, 4> tables{number_forms, address_forms, place_forms, statement_forms};
    return tables.at(static_cast<std::size_t>(kind));
}

Forms probe_fillers(Hole kind) {
    const std::array<Forms, 7> tables{number_fillers,    address_fillers, place_fillers,
                                      statement_fillers, number_fillers,  nonzero_fillers,
                                      zero_fillers};
    return tables.at(static_cast<std::size_t>(kind));
}

Forms abrupt_fillers(Hole kind) {
    if (kind == Hole::Statement) return abrupt_statements;
    return kind == Hole::Place ? abrupt_places : abrupt_values;
}

}  // namespace pmc::gen
