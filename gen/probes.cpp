#include "gen/probes.hpp"

#include <fmt/core.h>

#include <array>

#include "gen/traits.hpp"
#include "oracle/oracle.hpp"
#include "syntax/parse.hpp"

namespace pmc::gen {
namespace {

constexpr std::size_t probes_in_a_program = 12;
constexpr int attempts_at_a_probe = 3;

struct Helper {
    std::string_view mention;
    std::string_view definition;
};

// Each stands before those that it uses, and is written out only if it is mentioned.
constexpr auto helpers = std::to_array<Helper>({
    {"rescue(", "int rescue(int k) { try { boom(k); } catch (E e) { k = e; } return k; }"},
    {"boom(", "int boom(int k) { throw E(k); }"},
    {"sub(", "int sub(int m, int n) { return m - n; }"},
    {"same(", "int same(int k) { return k; }"},
    {"bump(", "int bump() { g = g - 1; h[1] = 1; return 2; }"},
    {"nine(",
     "int nine(int a, int b, int c, int d, int e, int f, int i, int j, int k) {"
     " printf(\"%ld %ld %ld %ld %ld \", a, b, c, d, e); printf(\"%ld %ld %ld \", f, i, j); return "
     "k; }"},
    {"fresh(",
     "int fresh() { g = 3; h = malloc(32); h[0] = 2; h[1] = 3; h[2] = 1; h[3] = 0; return h; }"},
    {"t(", "int t(int k) { printf(\"%ld \", k); return k; }"},
});

bool mentions(std::string_view text, std::string_view word) {
    return text.find(word) != std::string_view::npos;
}

struct HoleAt {
    std::size_t offset;
    Hole kind;
};

/// Holes are the only words of the forms that start with these capitals.
std::vector<HoleAt> holes_in(std::string_view form) {
    std::vector<HoleAt> holes;
    for (std::size_t at = 0; (at = form.find_first_of("NPS", at)) != std::string_view::npos; ++at) {
        const std::size_t end = form.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ", at);
        if (const auto kind = hole_names.find(form.substr(at, end - at)))
            holes.push_back({at, *kind});
    }
    return holes;
}

/// Fills one hole with `inner`, and the others with fillers.
std::string filled(std::string_view form, Random& random, std::size_t chosen = SIZE_MAX,
                   std::string_view inner = {}) {
    std::string text;
    std::size_t done = 0;
    std::size_t index = 0;
    for (const HoleAt& hole : holes_in(form)) {
        const std::string_view part =
            index++ == chosen ? inner : random.pick(probe_fillers(hole.kind));
        const bool bare = hole.kind == Hole::Statement;
        text.append(form.substr(done, hole.offset - done)).append(bare ? "" : "(");
        text.append(part).append(bare ? "" : ")");
        done = hole.offset + hole_names[hole.kind].size();
    }
    return text.append(form.substr(done));
}

std::string as_statement(Hole kind, const std::string& text) {
    if (kind == Hole::Number) return "x = (" + text + ");";
    if (kind == Hole::Address) return "x = (" + text + ")[0];";
    if (kind == Hole::Place) return "(" + text + ") = 4;";
    if (!mentions(text, "break") && !mentions(text, "continue")) return text;
    return "for (int n = 0; n < 2; n++) { " + text + " t(8); }";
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

std::optional<syntax::Program> Probes::assemble(const std::vector<std::string>& probes) const {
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
        syntax::Program program = syntax::parse("int g; int h; " + text, "prog.c", dialect_);
        program.source = nullptr;
        return program;
    } catch (const Rejection&) {
        return std::nullopt;
    }
}

Probes::Probes(syntax::Dialect dialect) : dialect_(dialect) {
    std::array<std::vector<Form>, hole_names.names.size()> forms;
    Random random(0);
    for (std::size_t index = 0; index < forms.size(); ++index) {
        const auto kind = static_cast<Hole>(index);
        for (const std::string_view text : probe_forms(kind)) {
            if (assemble({as_statement(kind, filled(text, random))}))
                forms[index].push_back({kind, text});
        }
    }
    for (const auto& outers : forms) {
        for (const Form& outer : outers) {
            const std::vector<HoleAt> holes = holes_in(outer.text);
            for (std::size_t hole = 0; hole < holes.size(); ++hole) {
                for (const Form& inner : forms[static_cast<std::size_t>(holes[hole].kind)]) {
                    pairs_.push_back({outer, hole, inner});
                }
            }
        }
    }
    random.shuffle(pairs_);
}

std::uint64_t Probes::programs_in_a_round() const {
    return pairs_.size() / probes_in_a_program + 1;
}

std::string Probes::probe_text(const Pair& pair, Random& random) const {
    const std::string inner = filled(pair.inner.text, random);
    return as_statement(pair.outer.kind, filled(pair.outer.text, random, pair.hole, inner));
}

std::optional<syntax::Program> Probes::program(std::uint64_t seed, std::uint64_t index,
                                               const std::vector<Traits>& avoided) const {
    const auto usable = [&](const std::string& probe) {
        const auto alone = assemble({probe});
        if (!alone || !oracle::evaluate(*alone, {.fuel = 5000, .strict = true}).is_defined())
            return false;
        const Traits traits = avoided.empty() ? Traits() : traits_of(*alone);
        return std::none_of(avoided.begin(), avoided.end(),
                            [&](const Traits& trigger) { return contains_all(traits, trigger); });
    };
    const std::uint64_t first = Random(seed).below(pairs_.size()) + index * probes_in_a_program;
    Random random(~seed, index);
    std::vector<std::string> probes;
    for (std::size_t taken = 0; taken < probes_in_a_program; ++taken) {
        for (int attempt = 0; attempt < attempts_at_a_probe; ++attempt) {
            std::string probe = probe_text(pairs_[(first + taken) % pairs_.size()], random);
            if (!usable(probe)) continue;
            probes.push_back(std::move(probe));
            break;
        }
    }
    if (probes.empty()) return std::nullopt;
    return assemble(probes);
}

}  // namespace pmc::gen
