#include "gen/enumerate/probe_program.hpp"

#include <fmt/format.h>

#include <array>

#include "oracle/oracle.hpp"
#include "syntax/build.hpp"
#include "syntax/check.hpp"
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

/// The helpers, in the order of `helpers`, and then the globals that every program has.
const std::vector<syntax::Item>& parsed_helpers() {
    static const std::vector<syntax::Item> items = [] {
        std::string text;
        for (const Helper& helper : helpers) text += helper.definition;
        return syntax::parse_items(text + "int g; int h;");
    }();
    return items;
}

}  // namespace

std::string as_probe(Hole kind, const std::string& text) {
    if (kind == Hole::Number) return "x = (" + text + ");";
    if (kind == Hole::Address) return "x = (" + text + ")[0];";
    if (kind == Hole::Place) return "(" + text + ") = 4;";
    if (!mentions(text, "break") && !mentions(text, "continue")) return text;
    return "for (int n = 0; n < 2; n++) { " + text + " t(8); }";
}

std::optional<ParsedProbe> parse_probe(const std::string& statement, std::size_t number) try {
    std::string text =
        probe_function(number, statement) + "int main() { " + probe_call(number, statement) + " }";
    std::vector<syntax::Item> items = syntax::parse_items(text);
    auto& main_body = *std::get<syntax::Function>(items.back()).body.as<syntax::Block>();
    ParsedProbe probe{std::get<syntax::Function>(std::move(items.front())),
                      std::move(main_body.statements.front())};
    for (std::size_t index = 0; index < helpers.size(); ++index) {
        if (!mentions(text, helpers[index].mention)) continue;
        probe.helpers |= 1U << index;
        text += helpers[index].definition;
    }
    return probe;
} catch (const Rejection&) {
    return std::nullopt;
}

std::optional<syntax::Program> program_of_probes(std::vector<ParsedProbe> probes,
                                                 syntax::Dialect dialect) try {
    const std::vector<syntax::Item>& shared = parsed_helpers();
    syntax::Program program;
    program.items.reserve(shared.size() + probes.size() + 1);
    program.items.insert(program.items.end(), shared.begin() + helpers.size(), shared.end());
    unsigned needed = 0;
    for (const ParsedProbe& probe : probes) needed |= probe.helpers;
    for (std::size_t index = helpers.size(); index-- > 0;) {
        if ((needed >> index & 1) != 0) program.items.push_back(shared[index]);
    }
    std::vector<syntax::Stmt> calls;
    for (ParsedProbe& probe : probes) {
        program.items.emplace_back(std::move(probe.function));
        calls.push_back(std::move(probe.call));
    }
    calls.push_back(syntax::build::returning(syntax::build::number(0)));
    program.items.emplace_back(syntax::build::function("main", {}, std::move(calls)));
    syntax::check(program, dialect);
    if (syntax::first_refusable(program, dialect)) return std::nullopt;
    return program;
} catch (const Rejection&) {
    return std::nullopt;
}

std::optional<syntax::Program> program_of_probe(const std::string& statement,
                                                syntax::Dialect dialect) {
    auto probe = parse_probe(statement);
    if (!probe) return std::nullopt;
    return program_of_probes(syntax::build::list(std::move(*probe)), dialect);
}

std::optional<std::int64_t> probed_value(const std::string& expression, syntax::Dialect dialect) {
    const std::string printing = "printf(\"=%ld \", (" + expression + "));";
    const auto program = program_of_probe(printing, dialect);
    if (!program) return std::nullopt;
    const Evaluation run = oracle::evaluate(*program, {.fuel = probe_fuel, .strict = true});
    if (!run.is_defined()) return std::nullopt;
    const std::string& output = run.observation().output;
    const std::size_t mark = output.find('=');
    if (mark == std::string::npos) return std::nullopt;
    return std::stoll(output.substr(mark + 1));
}

}  // namespace pmc::gen
