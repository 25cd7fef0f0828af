// Small string functions: UTF-8, quoting, splitting and joining.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pmc {

struct Character {
    char32_t code = 0;
    std::size_t bytes = 0;
};

/// The UTF-8 character that `text` starts with, if it is well-formed.
std::optional<Character> first_character(std::string_view text);
void append_utf8(std::string& text, char32_t code);

/// In these three functions, a byte that is not valid UTF-8 counts as one character.
std::size_t character_count(std::string_view text);
std::string_view drop_characters(std::string_view text, std::size_t count);
std::string abbreviate(std::string_view text, std::size_t characters);

/// Makes text safe to print on a terminal. Invalid UTF-8 and control characters, except tab and
/// newline, become U+FFFD.
std::string printable(std::string_view text);

/// `quote` escapes any bytes as one line of ASCII between double quotes. `unquote` does the
/// reverse, and removes what it has read from `text`.
std::string quote(std::string_view bytes);
std::optional<std::string> unquote(std::string_view& text);

/// Quotes `word`, if necessary, so that a POSIX shell reads it as one word.
std::string shell_word(std::string_view word);

std::vector<std::string_view> split(std::string_view text, char separator);
std::vector<std::string_view> lines_of(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string_view trim(std::string_view text);
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Formats a count with its noun: "1 program", "2 programs".
std::string counted(std::uint64_t count, std::string_view noun);

/// The FNV-1a hash, which is the same on every machine.
std::uint64_t stable_hash(std::string_view text);

}  // namespace pmc
