#include "gen/enumerate/probe_program.hpp"

#include <fmt/core.h>

#include <array>

#include "oracle/oracle.hpp"
#include "syntax/parse.hpp"
#include "syntax/refusable.hpp"

namespace pmc::gen {
namespace {

struct Helper {
    std::string_view mention;
    std::string_view definition;
};

// A helper is added to a program only if the text so far mentions it, so each helper is listed
// before the helpers that it uses.
constexpr auto helpers = std::to_array<Helper>({
    {"rescue(", "int rescue(int k) { try { boom(k); } catch (E e) { k = e; } return k; }"},
    {"boom(", "int boom(int k) { throw E(k); }"},
    {"sub(", "int sub(int m, int n) { return m - n; }"},
    {"poke(", "int poke(int w, int k) { w[0] = k; return 0; }"},
    {"same(", "int same(int k) { return k; }"},
    {"bump(", "int bump() { g = g - 1; h[1] = 1; return 2; }"},
    {"nine(",
     "int nine(int a, int b, int c, int d, int e, int f, int i, int j, int k) {"
     " printf(\"%ld %ld %ld %ld %ld \", a, b, c, d, e); printf(\"%ld %ld %ld \", f, i, j); return "
     "k; }"},
    {"fresh(",
     "int fresh() { g = 3; h = malloc(40); h[0] = 2; h[1] = 3; h[2] = 1; h[3] = 0;"
     " h[4] = -1; return h; }"},
    {"zero", "int zero;"},
    {"t(", "int t(int k) { printf(\"%ld \", k); return k; }"},
});

bool mentions(std::string_view text, std::string_view word) {
    return text.find(word) != std::string_view::npos;
}

std::string probe_function(std::size_t number, const std::string& statement) {
    const bool table = mentions(statement, "r[");
    const bool alias = mentions(statement, "q");
    return fmt::format(
        "int f{}(int a, int b, int p) {{ int x{}{}{}; x = 5; {}{}{}"
        " printf(\"%ld %ld %ld %ld\\n\", a, b, x, {}); return 1; }}\n",
        number, alias ? ", q" : "", table ? ", r" : "", mentions(statement, "f =") ? ", f" : "",
        alias ? "q = p + 8; " : "", table ? "r = malloc(8); " : "", statement,
        alias ? "g + q - p" : "g");
}

std::string probe_call(std::size_t number, const std::string& statement) {
    std::string call = fmt::format("t(f{}(2, 7, fresh()));", number);
    if (!mentions(statement, "boom") && !mentions(statement, "throw")) return call;
    return fmt::format("try {{ {} }} catch (E e) {{ t(e); }}{}", call,
                       mentions(statement, "throw F") ? " catch (F e) { t(e); }" : "");
}

}  // namespace

std::string as_probe(Hole kind, const std::string& text) {
    if (kind == Hole::Number) return "x = (" + text + ");";
    if (kind == Hole::Address) return "x = (" + text + ")[0];";
    if (kind == Hole::Place) return "(" + text + ") = 4;";
    if (!mentions(text, "break") && !mentions(text, "continue")) return text;
    return "for (int n = 0; n < 2; n++) { " + text + " t(8); }";
}

std::optional<syntax::Program> program_of_probes(std::span<const std::string> probes,
                                                 syntax::Dialect dialect) {
    std::string text;
    std::string calls;
    for (std::size_t number = 0; number < probes.size(); ++number) {
        text += probe_function(number, probes[number]);
        calls += probe_call(number, probes[number]);
    }
    text += "int main() { " + calls + " return 0; }";
    for (const Helper& helper : helpers) {
        if (mentions(text, helper.mention)) text.insert(0, helper.definition);
    }
    try {
        syntax::Program program = syntax::parse("int g; int h; " + text, "prog.c", dialect);
        if (syntax::first_refusable(program, dialect)) return std::nullopt;
        program.source = nullptr;
        return program;
    } catch (const Rejection&) {
        return std::nullopt;
    }
}

std::optional<std::int64_t> probed_value(const std::string& expression, syntax::Dialect dialect) {
    const std::string printing = "printf(\"=%ld \", (" + expression + "));";
    const auto program = program_of_probes({&printing, 1}, dialect);
    if (!program) return std::nullopt;
    const Evaluation run = oracle::evaluate(*program, {.fuel = probe_fuel, .strict = true});
    if (!run.is_defined()) return std::nullopt;
    const std::string& output = run.observation().output;
    const std::size_t mark = output.find('=');
    if (mark == std::string::npos) return std::nullopt;
    return std::stoll(output.substr(mark + 1));
}

}  // namespace pmc::gen
