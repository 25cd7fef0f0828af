// Generates tests systematically: every operator at the boundary values of the word, every
// construct inside every other, and every way to change a variable. These tests look for bugs of
// which no example is known. Each function builds a list of pieces, and `pack` groups them into
// tests.

#include <fmt/format.h>

#include <array>

#include "languages/pmc/suite/composer.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

constexpr std::int64_t power_of_two(int exponent) { return std::int64_t{1} << exponent; }

/// The limits of instructions' immediates, and the values that an optimiser treats specially.
constexpr auto boundary_values = std::to_array<std::int64_t>({0,
                                                              1,
                                                              -1,
                                                              2,
                                                              3,
                                                              8,
                                                              -8,
                                                              10,
                                                              31,
                                                              32,
                                                              63,
                                                              128,
                                                              255,
                                                              power_of_two(16),
                                                              power_of_two(31) - 1,
                                                              power_of_two(31),
                                                              -power_of_two(31),
                                                              power_of_two(32) - 1,
                                                              power_of_two(32),
                                                              -power_of_two(32),
                                                              power_of_two(62) - 1,
                                                              1 - power_of_two(62)});

std::size_t operands_of(const Form& form) {
    return static_cast<std::size_t>(std::ranges::count(form.text, '#'));
}

bool tests_truth(const Form& form) {
    return std::ranges::any_of(std::array{"if (#", "while (#", "# ?", "!#"}, [&](const char* test) {
        return form.text.find(test) != std::string::npos;
    });
}

}  // namespace

void Composer::at_boundaries(std::string_view shape) {
    const auto applied = [&](std::string_view left, std::string_view right) {
        return replace_all(replace_all(shape, "A", left), "B", right) + " ";
    };
    std::vector<Piece> pieces;
    for (const std::int64_t value : boundary_values) {
        const std::string edge = operand_text(value);
        // The other operand is odd and negative, or differs from the boundary value only in its
        // upper half, or is a multiple of a large power of two.
        const std::array<std::int64_t, 3> partners{
            draw('n', Values::Small) * 1000 - 1,
            value > 0 ? value - power_of_two(32) : value + power_of_two(32),
            draw('n', Values::Small) * power_of_two(40)};
        for (std::size_t index = 0; index < partners.size(); ++index) {
            const std::string start = fmt::format("y = {}; ", operand_text(partners[index]));
            // Compilers special-case a literal right operand most often, so two of the three
            // partners get one.
            if (index == 1) {
                pieces.push_back({fmt::format("{}x = {}; {}", start, edge, applied("y", "x"))});
            } else {
                pieces.push_back({start + applied("y", edge)});
            }
        }
        pieces.push_back({"y = $v; " + applied(edge, "y")});
        pieces.push_back(
            {fmt::format("x = {}; {}", edge, applied("x", random_.percent(50) ? "x" : edge))});
        pieces.push_back({applied("$v", edge)});
        pieces.push_back({applied(operand_text(random_.pick(boundary_values)), edge)});
    }
    pack(pieces, 24);
}

Origin Composer::origin_here(Reuse reuse) const { return {composed_.suite.features.size(), reuse}; }

bool Composer::may_use(Origin origin) const {
    return origin.reuse == Reuse::Anywhere || origin.feature == composed_.suite.features.size();
}

void Composer::add_parts(std::vector<Part>& parts, Texts texts, Reuse reuse) const {
    for (const std::string_view text : texts)
        parts.push_back({std::string(text), origin_here(reuse)});
}

Piece Composer::nested(const Form& outer, std::size_t operand, const Form& inner) {
    Piece piece{.is_combination = !may_use(outer.origin) || !may_use(inner.origin)};
    int leaves = 0;
    const auto leaf = [&]() -> std::string {
        const std::size_t kind = random_.below(4);
        if (kind < 2) return "$v";
        std::string name = fmt::format("{}{}", kind == 2 ? 'a' : 'g', ++leaves);
        piece.body += name + " = $v; ";
        return name;
    };
    const auto filled = [&](const Form& form, std::string_view digit, const auto& operand_at) {
        piece.body += replace_all(form.before, "@", digit) + " ";
        std::string text;
        std::size_t place = 0;
        for (const char byte : replace_all(form.text, "@", digit))
            text += byte == '#' ? operand_at(place++) : std::string(1, byte);
        return text;
    };
    const std::string inside = "(" + filled(inner, "2", [&](std::size_t) { return leaf(); }) + ")";
    const std::string whole =
        filled(outer, "1", [&](std::size_t place) { return place == operand ? inside : leaf(); });
    piece.body += (outer.is_statement() ? whole : "show((" + whole + "));") +
                  replace_all(outer.after, "@", "1") + replace_all(inner.after, "@", "2");
    return piece;
}

void Composer::cross(const std::vector<Form>& added, Reuse reuse) {
    for (Form form : added) {
        form.origin = origin_here(reuse);
        forms_.push_back(form);
        std::vector<Piece> pieces;
        const auto put = [&](const Form& inner, const Form& outer) {
            for (std::size_t place = 0; !inner.is_statement() && place < operands_of(outer);
                 ++place) {
                pieces.push_back(nested(outer, place, inner));
                if (!tests_truth(outer)) continue;
                // Drawn numbers are never 0 and would always take the same branch, so add a copy
                // with zeros.
                pieces.push_back(pieces.back());
                pieces.back().body = replace_all(pieces.back().body, "$v", "0");
            }
        };
        for (const Form& other : forms_) {
            put(form, other);
            if (&other != &forms_.back()) put(other, form);
        }
        pack(pieces, 12);
    }
}

void Composer::nest(Texts statements, Texts jumps, Reuse reuse) {
    const std::size_t old_statements = statements_.size();
    const std::size_t old_jumps = jumps_.size();
    add_parts(statements_, statements, reuse);
    add_parts(jumps_, jumps, reuse);
    const auto around = [&](std::size_t statement, std::string_view digit,
                            const std::string& inside) {
        return replace_all(replace_all(statements_[statement].text, "@", digit), "#", inside);
    };
    std::vector<Piece> pieces;
    for (std::size_t jump = 0; jump < jumps_.size(); ++jump) {
        for (std::size_t outer = 0; outer < statements_.size(); ++outer) {
            for (std::size_t inner = 0; inner < statements_.size(); ++inner) {
                if (jump < old_jumps && std::max(outer, inner) < old_statements) continue;
                const std::string name = fmt::format("f{}", pieces.size());
                const std::string inside = around(inner, "2", "show(1); " + jumps_[jump].text);
                const std::string call = fmt::format("show({}());", name);
                pieces.push_back({jumps_[jump].text.starts_with("throw")
                                      ? "try { " + call + " } catch (E e) { show(e); }"
                                      : call,
                                  fmt::format("int {}() {{: {} return 3; }}", name,
                                              around(outer, "1", inside + " show(2);")),
                                  !may_use(jumps_[jump].origin) ||
                                      !may_use(statements_[outer].origin) ||
                                      !may_use(statements_[inner].origin)});
            }
        }
    }
    pack(pieces, 4);
}

void Composer::overwrite(Texts kinds, Texts changes, Reuse reuse) {
    const std::size_t old_kinds = kinds_.size();
    const std::size_t old_changes = changes_.size();
    add_parts(kinds_, kinds, reuse);
    add_parts(changes_, changes, reuse);
    std::vector<Piece> pieces;
    for (std::size_t change = 0; change < changes_.size(); ++change) {
        for (std::size_t kind = change < old_changes ? old_kinds : 0; kind < kinds_.size();
             ++kind) {
            const std::string number = std::to_string(pieces.size());
            const std::string body =
                "x = u@ * 3; " + changes_[change].text + " show(u@); show(u@ * 3 - x);";
            pieces.push_back({"f" + number + "();",
                              replace_all(replace_all(kinds_[kind].text, "#", body), "@", number),
                              !may_use(kinds_[kind].origin) || !may_use(changes_[change].origin)});
        }
    }
    pack(pieces, 5);
}

}  // namespace pmc::languages::plus_minus_c::suite
