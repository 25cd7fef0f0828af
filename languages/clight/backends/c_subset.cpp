// The table `parts_of_c` drives this file. Each row has a sample that probes for one part of C, and
// the remedy for a compiler that cannot build the sample.

#include "languages/clight/backends/c_subset.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdlib>

#include "support/text/text.hpp"

namespace pmc::languages::clight {
namespace {

using Part = CSubset::Part;

struct PartOfC {
    enum class Remedy : std::uint8_t {
        /// The part's name is a keyword, which a program of one thread can do without.
        DropWord,
        /// The C is written in another way.
        Respell,
        /// The part's name is a keyword, and programs whose C has it are not tested.
        Excuse,
        /// There is no remedy. The part is needed only as a substitute for another part.
        None
    };
    Part part;
    std::string_view name;
    /// Top-level C that uses this part, and as little else as it can.
    std::string_view sample;
    Remedy remedy;
};

using Remedy = PartOfC::Remedy;
/// The rows are probed in order, so a keyword that can be dropped must come before the other
/// samples that use it.
constexpr auto parts_of_c = std::to_array<PartOfC>({
    {Part::Const, "const", "int pmc_a(const int x) { return x; }", Remedy::DropWord},
    {Part::Static, "static", "static int pmc_g; static int pmc_b(void) { return pmc_g; }",
     Remedy::DropWord},
    {Part::Volatile, "volatile", "int pmc_c(void) { volatile int x = 0; return x; }",
     Remedy::DropWord},
    {Part::Signed, "signed", "int pmc_d(signed char x) { return x; }", Remedy::DropWord},
    {Part::HexadecimalFloats, "hexadecimal floats", "double pmc_e(void) { return 0x1.8p+1; }",
     Remedy::Respell},
    {Part::ZeroedAggregates, "`= {0}`", "int pmc_f(void) { int x[2][2] = {0}; return 0; }",
     Remedy::Respell},
    {Part::FunctionTables, "arrays of function pointers",
     "int pmc_h(void) { return 0; } int (*volatile pmc_t[])(void) = {pmc_h, };", Remedy::Respell},
    {Part::Printf, "printf",
     R"(int printf(const char *, ...); int pmc_i(int n) { return printf("%d\n", n); })",
     Remedy::Respell},
    {Part::Putchar, "putchar", "int putchar(int c); int pmc_j(int c) { return putchar(c); }",
     Remedy::None},
    {Part::Unsigned, "unsigned", "int pmc_k(int x) { return (int)((unsigned)x + 1u); }",
     Remedy::Excuse},
    {Part::Long, "long", "int pmc_l(int x) { return (int)(long)x; }", Remedy::Excuse},
    {Part::Char, "char", "int pmc_m(int x) { return (char)x; }", Remedy::Excuse},
});

bool is_word_character(char character) {
    return std::isalnum(static_cast<unsigned char>(character)) != 0 || character == '_';
}

/// Removes the first token from `text` and returns it. A token is a name, a keyword, a number, or
/// any other single character.
std::string_view take_c_token(std::string_view& text) {
    const bool is_number = std::isdigit(static_cast<unsigned char>(text.front())) != 0;
    const auto goes_on = [&](std::size_t at) {
        const bool is_exponent_sign = text[at - 1] == 'p' && (text[at] == '+' || text[at] == '-');
        return is_word_character(text[at]) || (is_number && (text[at] == '.' || is_exponent_sign));
    };
    std::size_t length = 1;
    while (is_word_character(text.front()) && length < text.size() && goes_on(length)) ++length;
    const std::string_view token = text.substr(0, length);
    text.remove_prefix(length);
    return token;
}

/// Rewrites a hexadecimal float in decimal. Seventeen significant digits identify any double.
std::string in_decimal(std::string_view hexadecimal_float) {
    const std::string literal(hexadecimal_float);
    char* suffix = nullptr;
    const double value = std::strtod(literal.c_str(), &suffix);
    return fmt::format("{:.16e}{}", value, suffix);
}

std::string with_main(std::string_view definitions) {
    return fmt::format("{}\nint main(void) {{ return 0; }}\n", definitions);
}

}  // namespace

bool has_word(std::string_view text, std::string_view word) {
    for (std::size_t at = text.find(word); at != std::string_view::npos;
         at = text.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || !is_word_character(text[at - 1])) &&
            (end == text.size() || !is_word_character(text[end])))
            return true;
    }
    return false;
}

CSubset CSubset::of_compiler(const std::function<bool(const std::string&)>& builds) {
    std::string samples;
    for (const PartOfC& each : parts_of_c) samples.append(each.sample).append("\n");
    CSubset subset;
    if (builds(with_main(samples))) return subset;
    for (const PartOfC& each : parts_of_c) {
        const std::string sample = subset.respelled(with_main(each.sample));
        if (builds(sample)) continue;
        subset.lacking_.insert(each.part);
        // If the other spelling fails too, the compiler lacks something else, such as all floats.
        const std::string other = subset.respelled(sample);
        if (other != sample && !builds(other)) subset.lacking_.erase(each.part);
    }
    return subset;
}

std::string CSubset::respelled(std::string_view text) const {
    if (lacking_.empty()) return std::string(text);
    const auto is_dropped = [&](std::string_view token) {
        return std::ranges::any_of(parts_of_c, [&](const PartOfC& each) {
            return each.remedy == Remedy::DropWord && each.name == token && lacks(each.part);
        });
    };
    std::string result;
    while (!text.empty()) {
        const std::string_view token = take_c_token(text);
        const bool is_float = token.starts_with("0x") && token.find('p') != std::string_view::npos;
        if (is_float && lacks(Part::HexadecimalFloats)) {
            result += in_decimal(token);
        } else if (!is_dropped(token)) {
            result += token;
        }
    }
    return lacks(Part::ZeroedAggregates) ? replace_all(result, " = {0};", ";") : result;
}

bool CSubset::changes_translations() const {
    return std::ranges::any_of(parts_of_c, [&](const PartOfC& each) {
        // Only a batch has a table of functions.
        return lacks(each.part) && each.part != Part::FunctionTables &&
               (each.remedy == Remedy::DropWord || each.remedy == Remedy::Respell);
    });
}

bool CSubset::may_excuse() const {
    return (lacks(Part::Printf) && lacks(Part::Putchar)) ||
           std::ranges::any_of(parts_of_c, [&](const PartOfC& each) {
               return each.remedy == Remedy::Excuse && lacks(each.part);
           });
}

std::optional<std::string> CSubset::excuse(std::string_view program,
                                           std::string_view translation) const {
    if (lacks(Part::Printf) && lacks(Part::Putchar) && has_word(translation, "pmc_print"))
        return "it builds no call of printf or putchar, and print_int needs one";
    for (const PartOfC& each : parts_of_c) {
        if (each.remedy == Remedy::Excuse && lacks(each.part) && has_word(translation, each.name) &&
            !has_word(program, each.name))
            return fmt::format("it lacks `{}`, which the translation to C needs", each.name);
    }
    return std::nullopt;
}

std::vector<std::string> CSubset::description() const {
    std::vector<std::string> avoided;
    std::vector<std::string> sentences;
    for (const PartOfC& each : parts_of_c) {
        if (!lacks(each.part)) continue;
        if (each.remedy == Remedy::DropWord) avoided.push_back(fmt::format("`{}`", each.name));
        if (each.remedy == Remedy::Respell) avoided.emplace_back(each.name);
        if (each.remedy != Remedy::Excuse) continue;
        sentences.push_back(fmt::format(
            "It lacks `{}`, so programs whose translation adds that are not tested.", each.name));
    }
    if (!avoided.empty())
        sentences.push_back(fmt::format("The C that it is given avoids what it cannot build: {}.",
                                        join(avoided, ", ")));
    if (lacks(Part::Printf) && lacks(Part::Putchar))
        sentences.emplace_back("It lacks putchar too, so programs that print are not tested.");
    return sentences;
}

}  // namespace pmc::languages::clight
