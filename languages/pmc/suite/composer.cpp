// Turns patterns into tests. `with_values` draws the numbers, `program_of` adds `main`, the
// declarations and the helper functions, and `test_of` keeps the program only if the oracle gives
// it a verdict. `compose`, at the end, adds the features in order.
#include "languages/pmc/suite/composer.hpp"

#include <fmt/format.h>

#include <array>
#include <cctype>
#include <span>
#include <utility>

#include "languages/pmc/program.hpp"
#include "languages/pmc/suite/spelling/speller.hpp"
#include "support/text/text.hpp"
#include "syntax/parse.hpp"

namespace pmc::languages::plus_minus_c::suite {
namespace {

using Demand = GradedTest::Demand;

/// A pattern that has no verdict with one draw of its numbers may have a verdict with the next
/// draw.
constexpr int draws_for_a_pattern = 12;

/// Each of these functions is added to the programs that call it.
constexpr auto helper_functions = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"same", "int same(int u) { return u; }"},
    {"mix", "int mix(int u, int v, int w) { u = u + u - v; return u + u + w; }"},
    {"mark", "int marks; int mark(int u) { show(u); marks = u; return u; }"},
    {"fail", "int fail(int u) { throw E(u); return 0; }"},
});

/// Returns the distinct words outside quotes, in order of first appearance.
std::vector<std::string> words_in(std::string_view text) {
    std::vector<std::string> words;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t start = at;
        while (at < text.size() &&
               (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_')) {
            ++at;
        }
        const std::string_view word = text.substr(start, at - start);
        if (!word.empty()) {
            if (std::ranges::count(words, word) == 0) words.emplace_back(word);
            continue;
        }
        const char opening = text[at++];
        if (opening != '"' && opening != '\'') continue;
        while (at < text.size() && text[at] != opening) at += text[at] == '\\' ? 2U : 1U;
        ++at;
    }
    return words;
}

std::string declarations_for(std::string_view text, std::string_view initials) {
    std::vector<std::string> names = words_in(text);
    std::erase_if(names, [&](const std::string& name) {
        return initials.find(name[0]) == std::string_view::npos ||
               name.find_first_not_of("0123456789", 1) != std::string::npos;
    });
    // Declare the names in sorted order, so that a pattern can rely on which variables are
    // neighbours.
    std::sort(names.begin(), names.end());
    std::string declarations;
    for (const std::string& name : names) declarations += "int " + name + "; ";
    return declarations;
}

std::string program_of(std::string_view pattern) {
    constexpr std::string_view label = "main:";
    const std::size_t body = pattern.find(label);
    std::string text(pattern);
    if (body != std::string_view::npos || pattern.find(" main(") == std::string_view::npos) {
        const bool has_top = body != std::string_view::npos;
        text =
            fmt::format("{}int main() {{: {} return 0; }}", pattern.substr(0, has_top ? body : 0),
                        pattern.substr(has_top ? body + label.size() : 0));
    }
    for (std::size_t open = 0; (open = text.find("{:", open)) != std::string::npos;) {
        const std::string function = text.substr(open, text.find("{:", open + 1) - open);
        text.replace(open, 2, "{ " + declarations_for(function, "abcijpqxy"));
    }
    const std::vector<std::string> words = words_in(text);
    std::string top = declarations_for(text, "gh");
    for (const auto& [name, definition] : helper_functions) {
        if (std::ranges::count(words, name) > 0) top.append(definition).append("\n");
    }
    if (!top.empty()) text.insert(0, top + "\n");
    return replace_all(text, "show(", R"(printf("%ld\n", )") + "\n";
}

Features constructs_in(std::string_view list) {
    Features constructs;
    for (const std::string_view construct : split(list, ',')) {
        if (!construct.empty()) constructs.emplace(trim(construct));
    }
    return constructs;
}

}  // namespace

std::string operand_text(std::int64_t value) {
    return value < 0 ? fmt::format("({})", value) : std::to_string(value);
}

std::string repeated(std::string_view text, int first, int last, std::string_view separator) {
    std::vector<std::string> parts;
    for (int number = first; number <= last; ++number)
        parts.push_back(replace_all(text, "@", std::to_string(number)));
    return join(parts, separator);
}

void Composer::feature(std::string name, std::string description, std::string_view kept) {
    composed_.suite.features.push_back({std::move(name), std::move(description)});
    kept_in_feature_ = constructs_in(kept);
}

void Composer::check(std::string name, std::string description, std::string_view rules,
                     std::string_view constructs, Check::Batching batching) {
    GradedFeature& feature = composed_.suite.features.back();
    // Seed each check separately, so that a change to one check leaves the numbers of the others
    // unchanged.
    random_ = Random(seed_, stable_hash(feature.name + "/" + name));
    last_small_ = 0;
    Check made{std::move(name), std::move(description), {}, constructs_in(constructs), batching};
    for (const std::string_view rule : split(rules, ' ')) made.rules.emplace_back(rule);
    feature.checks.push_back(std::move(made));
    keep({});
}

void Composer::keep(std::string_view constructs) {
    kept_in_check_ = constructs_in(constructs);
    kept_in_check_.insert(kept_in_feature_.begin(), kept_in_feature_.end());
}

void Composer::combinations(std::string name, std::string description) {
    composed_.suite.combinations.push_back({std::move(name), std::move(description)});
}

void Composer::combined(const std::function<void()>& add_tests) {
    const bool was_combining = std::exchange(is_combining_, true);
    add_tests();
    is_combining_ = was_combining;
}

Composed Composer::finish() && {
    for (GradedFeature& feature : composed_.suite.features) {
        Features own;
        for (const Check& check : feature.checks)
            own.insert(check.constructs.begin(), check.constructs.end());
        for (Check& check : feature.checks) {
            for (GradedTest& test : check.tests) test.kept.insert(own.begin(), own.end());
        }
    }
    composed_.suite.speller = make_speller(dialect_);
    return std::move(composed_);
}

// `kind` is the letter after the `$`.
std::int64_t Composer::draw(char kind, Values values) {
    if (values == Values::Mixed)
        values = random_.one_of({Values::Small, Values::Signed, Values::Wide});
    if (kind == 'w' || (kind == 'v' && values == Values::Wide)) {
        // Both halves are non-zero and bit 31 is set, so that any truncation or wrong extension
        // shows.
        const int bits = random_.between(33, 61);
        const auto value = static_cast<std::int64_t>(random_.next() >> (64 - bits) |
                                                     std::uint64_t{1} << (bits - 1) | 0x80000000U);
        return kind == 'v' && random_.percent(40) ? -value : value;
    }
    // Consecutive numbers differ, so that a compiler that confuses two of them is caught.
    constexpr std::int64_t smalls = 59;
    last_small_ = (last_small_ + random_.between(1, 12)) % smalls;
    const bool negative =
        kind == 'n' || (kind == 'v' && values == Values::Signed && random_.percent(65));
    return negative ? -2 - last_small_ : 2 + last_small_;
}

std::string Composer::with_values(std::string_view pattern, Values values) {
    std::string text;
    for (std::size_t at = 0; at < pattern.size(); ++at) {
        const bool is_number =
            pattern[at] == '$' && at + 1 < pattern.size() &&
            std::string_view("snwv").find(pattern[at + 1]) != std::string_view::npos;
        text += is_number ? operand_text(draw(pattern[++at], values)) : std::string(1, pattern[at]);
    }
    return text;
}

std::optional<GradedTest> Composer::test_of(std::string_view filled,
                                            const Invocation& invocation) const {
    syntax::Program tree;
    try {
        tree = syntax::parse(program_of(filled), "prog.c", dialect_);
    } catch (const Rejection&) {
        return std::nullopt;
    }
    // A pattern with line breaks tests its own layout, so it keeps its text. The printer lays out
    // all others.
    if (filled.find('\n') == std::string_view::npos) tree.source = nullptr;
    GradedTest test{.kept = kept_in_check_, .invocation = invocation};
    test.program = std::make_shared<TreeProgram>(std::move(tree), dialect_);
    constexpr std::uint64_t fuel = 2'000'000;
    const Evaluation expected =
        test.program->evaluate({.invocation = invocation, .fuel = fuel, .strict = true});
    if (expected.outcome != Outcome::Exit || test.program->refusable()) return std::nullopt;
    return test;
}

void Composer::add(std::string_view pattern, Values values, Demand demand,
                   const Invocation& invocation) {
    for (int tries = 0; tries < draws_for_a_pattern; ++tries) {
        const std::string filled = with_values(pattern, values);
        if (auto test = test_of(filled, invocation)) {
            test->demand = demand;
            GradedSuite& suite = composed_.suite;
            (is_combining_ ? suite.combinations : suite.features.back().checks)
                .back()
                .tests.push_back(std::move(*test));
            return;
        }
        if (filled == pattern) break;
    }
    composed_.unusable_patterns.emplace_back(pattern);
}

void Composer::plain(std::string_view pattern, const Invocation& invocation) {
    add(pattern, Values::Small, Demand::Plain, invocation);
    if (pattern.find("$v") != std::string_view::npos) demanding(pattern);
}

void Composer::demanding(std::string_view pattern) {
    add(pattern, Values::Signed, Demand::Demanding);
    if (pattern.find("$v") != std::string_view::npos) add(pattern, Values::Wide, Demand::Demanding);
}

void Composer::plain_for(Texts choices, std::string_view pattern) {
    for (const std::string_view choice : choices) plain(replace_all(pattern, "OP", choice));
}

void Composer::demanding_for(Texts choices, std::string_view pattern) {
    for (const std::string_view choice : choices) demanding(replace_all(pattern, "OP", choice));
}

void Composer::pack(const std::vector<Piece>& pieces, std::size_t size) {
    constexpr int draws_for_a_piece = 4;
    std::vector<Piece> own;
    std::vector<Piece> combinations;
    for (const Piece& piece : pieces) {
        for (int tries = 0; tries < draws_for_a_piece; ++tries) {
            const Values values = tries < 2 ? Values::Mixed : Values::Small;
            Piece filled{with_values(piece.body, values), with_values(piece.top, values)};
            const bool has_numbers = filled.body != piece.body || filled.top != piece.top;
            if (test_of(filled.top + "main:" + filled.body)) {
                (piece.is_combination ? combinations : own).push_back(std::move(filled));
                break;
            }
            if (!has_numbers) break;
        }
    }
    const auto add_packed = [&](const std::vector<Piece>& usable) {
        for (std::size_t first = 0; first < usable.size(); first += size) {
            Piece all;
            for (const Piece& piece :
                 std::span(usable).subspan(first, std::min(size, usable.size() - first))) {
                all.top += piece.top + " ";
                all.body += piece.body + " ";
            }
            add(all.top + "main:" + all.body, Values::Small, Demand::Demanding);
        }
    };
    add_packed(own);
    combined([&] { add_packed(combinations); });
}

Composed compose(syntax::Dialect dialect, std::uint64_t seed) {
    Composer suite(dialect, seed);
    suite.combinations("operators", "operators of different kinds inside each other");
    add_basics(suite);
    add_operators(suite);
    add_control(suite);
    suite.combinations("calls", "calls, arrays and blocks among the other constructs");
    add_calls(suite);
    add_storage(suite);
    if (suite.is_full()) {
        suite.combinations("extensions", "what ±C adds to C--, among the other constructs");
        add_extensions(suite);
        add_jumps(suite);
    }
    add_order(suite);
    if (dialect != syntax::Dialect::Cmm) {
        suite.combinations("exceptions", "exceptions among the other constructs");
        add_exceptions(suite);
    }
    return std::move(suite).finish();
}

}  // namespace pmc::languages::plus_minus_c::suite
