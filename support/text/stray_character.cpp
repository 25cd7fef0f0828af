#include "support/text/stray_character.hpp"

#include <fmt/format.h>

#include <array>

#include "support/text/text.hpp"

namespace pmc {
namespace {

struct Lookalike {
    char32_t first;
    char32_t last;
    /// The byte for `first` in Windows-1252, or 0 if there is none.
    char32_t legacy;
    std::string_view name;
    std::string_view advice;
};

constexpr std::array<Lookalike, 16> lookalikes{{
    {0xA0, 0xA0, 0xA0, "a no-break space", "type a plain space"},
    {0x202F, 0x202F, 0, "a narrow no-break space", "type a plain space"},
    {0x2000, 0x200A, 0, "a typographic space", "type a plain space"},
    {0x3000, 0x3000, 0, "an ideographic space", "type a plain space"},
    {0x200B, 0x200F, 0, "a zero-width character", "delete it"},
    {0xFEFF, 0xFEFF, 0, "a byte-order mark", "delete it"},
    {0xAD, 0xAD, 0xAD, "a soft hyphen", "delete it"},
    {0x2018, 0x2019, 0x91, "a typographic quote", "type '"},
    {0x201C, 0x201E, 0x93, "a typographic quote", "type \""},
    {0xAB, 0xAB, 0xAB, "a typographic quote", "type \""},
    {0xBB, 0xBB, 0xBB, "a typographic quote", "type \""},
    {0x2013, 0x2014, 0x96, "a typographic dash", "type -"},
    {0x2212, 0x2212, 0, "a typographic minus sign", "type -"},
    {0x2217, 0x2217, 0, "a typographic asterisk", "type *"},
    {0x2026, 0x2026, 0x85, "a typographic ellipsis", "type ..."},
    {0xFB00, 0xFB04, 0, "a ligature", "type its letters one by one"},
}};

}  // namespace

std::string describe_stray_character(std::string_view text) {
    const auto character = first_character(text);
    const char32_t code = character ? character->code : static_cast<unsigned char>(text.at(0));
    const auto number = static_cast<unsigned>(code);
    const std::string label =
        character ? fmt::format("U+{:04X}", number) : fmt::format("byte 0x{:02X}", number);
    for (const Lookalike& known : lookalikes) {
        const char32_t first = character ? known.first : known.legacy;
        if (first != 0 && code >= first && code - first <= known.last - known.first) {
            return fmt::format("{} ({}) stands here: {}", known.name, label, known.advice);
        }
    }
    if (!character || code < ' ') return fmt::format("a stray character ({})", label);
    return fmt::format("a stray '{}' ({})", text.substr(0, character->bytes), label);
}

}  // namespace pmc
