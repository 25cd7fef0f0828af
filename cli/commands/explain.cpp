// `pmc explain` shows a rule. Names are normalised before they are compared, so the user need not
// type the specification's symbols. An unknown name gets suggestions by edit distance.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>

#include "cli/commands/commands.hpp"
#include "cli/options.hpp"
#include "reports/derivation/derivation.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

/// Normalises a rule's name. `WHILE^brk,true`, `while-brk-true` and the specification's
/// `WHILE^{brk,⊤}` all give the same result.
std::string normalised_rule_name(std::string_view name) {
    constexpr auto spellings =
        std::to_array<std::pair<std::string_view, std::string_view>>({{"χ", "chi"},
                                                                      {"⊤", "true"},
                                                                      {"⊥", "false"},
                                                                      {"↑", "inc"},
                                                                      {"↓", "dec"},
                                                                      {"←", "<"},
                                                                      {"′", "'"}});
    std::string folded(name);
    for (const auto& [symbol, word] : spellings) folded = replace_all(folded, symbol, word);
    std::erase_if(folded, [](char byte) {
        return std::string_view(" ^,_-.{}\\").find(byte) != std::string_view::npos;
    });
    for (char& byte : folded)
        byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
    return folded;
}

std::string_view stem_of(const Rule& rule) { return rule.name.substr(0, rule.name.find('^')); }

std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t at = 1; at <= to.size(); ++at) {
            const std::size_t replaced = diagonal + (letter == to[at - 1] ? 0 : 1);
            diagonal = std::exchange(row[at], std::min({replaced, row[at] + 1, row[at - 1] + 1}));
        }
    }
    return row.back();
}

/// The names and stems that are closest, if any is close.
std::vector<std::string> names_near(const std::string& wanted, std::span<const Rule> rules) {
    std::size_t least = std::min<std::size_t>(wanted.size() / 2, 3);
    std::vector<std::string> nearest;
    for (const Rule& rule : rules) {
        for (const std::string_view name : {stem_of(rule), rule.name}) {
            const std::string folded = normalised_rule_name(name);
            const std::size_t distance =
                folded.starts_with(wanted) ? 1 : edit_distance(wanted, folded);
            if (distance < least) nearest.clear();
            least = std::min(least, distance);
            if (distance != least) continue;
            if (std::ranges::count(nearest, name) == 0) nearest.emplace_back(name);
            break;
        }
    }
    return nearest;
}

/// The rule of that name, or else all those with that stem.
std::vector<std::size_t> rules_named(const std::string& name, std::span<const Rule> rules) {
    const std::string wanted = normalised_rule_name(name);
    std::vector<std::size_t> family;
    for (std::size_t index = 0; index < rules.size(); ++index) {
        if (normalised_rule_name(rules[index].name) == wanted) return {index};
        if (normalised_rule_name(stem_of(rules[index])) == wanted) family.push_back(index);
    }
    if (!family.empty()) return family;
    const std::vector<std::string> near = names_near(wanted, rules);
    throw UserError(
        fmt::format("there is no rule '{}': {}`pmc explain` lists them all, and --language chooses "
                    "the language",
                    name, near.empty() ? "" : "did you mean " + join(near, " or ") + "? "));
}

std::string rule_page(const Language& language, std::size_t index) {
    const Rule& rule = language.semantics->rules()[index];
    std::string text =
        fmt::format("{}\n{}\n", reports::indented(reports::rule_figure(rule)), rule.reading);
    if (!rule.unreachable.empty()) return text.append(rule.unreachable) + "\n";
    if (language.semantics->is_reachable(index)) return text;
    return text + fmt::format("No program of the dialect {} uses it.\n", language.dialect);
}

void list_rules(std::span<const Rule> rules) {
    std::size_t width = 0;
    for (const Rule& rule : rules) width = std::max(width, rule.name.size());
    for (const Rule& rule : rules) fmt::print("{:<{}}  {}\n", rule.name, width, rule.conclusion);
}

}  // namespace

int explain_command(Arguments& arguments) {
    std::optional<std::string> name;
    arguments.add("RULE", name, "A rule such as TRY^s, or a stem such as try; none lists them all");
    LanguageOptions languages(arguments);
    arguments.parse();

    const Language& language = languages.language();
    const std::span<const Rule> rules = language.semantics->rules();
    if (!name) {
        list_rules(rules);
        return Success;
    }
    const std::vector<std::size_t> chosen = rules_named(*name, rules);
    std::vector<std::string> pages;
    std::vector<std::string> relatives;
    for (std::size_t index = 0; index < rules.size(); ++index) {
        if (std::ranges::count(chosen, index) != 0) {
            pages.push_back(rule_page(language, index));
        } else if (stem_of(rules[index]) == stem_of(rules[chosen.front()])) {
            relatives.emplace_back(rules[index].name);
        }
    }
    if (!relatives.empty()) pages.push_back("See also: " + join(relatives, "  ") + "\n");
    fmt::print("{}", join(pages, "\n"));
    return Success;
}

}  // namespace pmc::cli
