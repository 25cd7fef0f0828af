#include "support/text/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <charconv>

namespace pmc {

std::optional<Character> first_character(std::string_view text) {
    if (text.empty()) return std::nullopt;
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) return Character{lead, 1};
    const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC0 || lead > 0xF4 || text.size() < bytes) return std::nullopt;
    char32_t code = lead & (0x7FU >> bytes);
    for (const char next : text.substr(1, bytes - 1)) {
        if ((next & 0xC0) != 0x80) return std::nullopt;
        code = code << 6 | static_cast<char32_t>(next & 0x3F);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    const bool surrogate = code >= 0xD800 && code < 0xE000;
    if (code < least[bytes] || code > 0x10FFFF || surrogate) return std::nullopt;
    return Character{code, bytes};
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const unsigned bytes = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    text += static_cast<char>((0xF00U >> bytes) | code >> (6 * (bytes - 1)));
    for (unsigned left = bytes - 1; left > 0; --left) {
        text += static_cast<char>(0x80 | (code >> (6 * (left - 1)) & 0x3F));
    }
}

std::string_view drop_characters(std::string_view text, std::size_t count) {
    for (; count > 0 && !text.empty(); --count) {
        text.remove_prefix(first_character(text).value_or(Character{0, 1}).bytes);
    }
    return text;
}

std::size_t character_count(std::string_view text) {
    std::size_t count = 0;
    for (; !text.empty(); ++count) text = drop_characters(text, 1);
    return count;
}

std::string abbreviate(std::string_view text, std::size_t characters) {
    const std::string_view rest = drop_characters(text, characters);
    return std::string(text.substr(0, text.size() - rest.size())) + (rest.empty() ? "" : "...");
}

std::string printable(std::string_view text) {
    std::string result;
    for (; !text.empty(); text = drop_characters(text, 1)) {
        const char32_t code = first_character(text).value_or(Character{}).code;
        const bool control = (code < 0x20 && code != '\n' && code != '\t') ||
                             (code >= 0x7F && code < 0xA0) || code == 0xFFFE || code == 0xFFFF;
        append_utf8(result, control ? U'\uFFFD' : code);
    }
    return result;
}

std::string quote(std::string_view bytes) {
    std::string text = "\"";
    for (const char byte : bytes) {
        if (byte == '\n') {
            text += "\\n";
        } else if (byte == '\t') {
            text += "\\t";
        } else if (byte == '"' || byte == '\\') {
            text += {'\\', byte};
        } else if (byte < ' ' || byte > '~') {
            text += fmt::format("\\{:03o}", static_cast<unsigned char>(byte));
        } else {
            text += byte;
        }
    }
    return text + '"';
}

std::optional<std::string> unquote(std::string_view& text) {
    if (!text.starts_with('"')) return std::nullopt;
    std::string bytes;
    for (std::size_t at = 1; at < text.size(); ++at) {
        if (text[at] == '"') {
            text.remove_prefix(at + 1);
            return bytes;
        }
        if (text[at] != '\\' || ++at == text.size()) {
            if (at < text.size()) bytes += text[at];
            continue;
        }
        unsigned code = 0;
        const std::string_view digits = text.substr(at, 3);
        const auto octal = std::from_chars(digits.begin(), digits.end(), code, 8);
        if (octal.ec == std::errc()) {
            bytes += static_cast<char>(code);
            at += static_cast<std::size_t>(octal.ptr - digits.begin()) - 1;
        } else {
            bytes += text[at] == 'n' ? '\n' : text[at] == 't' ? '\t' : text[at];
        }
    }
    return std::nullopt;
}

std::string shell_word(std::string_view word) {
    const auto plain = [](unsigned char byte) {
        return std::isalnum(byte) != 0 ||
               std::string_view("+-_./,:=@").find(static_cast<char>(byte)) !=
                   std::string_view::npos;
    };
    if (!word.empty() && std::all_of(word.begin(), word.end(), plain)) return std::string(word);
    return "'" + replace_all(word, "'", "'\\''") + "'";
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines = split(text, '\n');
    if (lines.back().empty()) lines.pop_back();
    return lines;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    std::string text;
    for (const std::string& part : parts) {
        if (&part != parts.data()) text += separator;
        text += part;
    }
    return text;
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blank = " \t\r\n";
    text.remove_prefix(std::min(text.find_first_not_of(blank), text.size()));
    return text.substr(0, text.find_last_not_of(blank) + 1);
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
    std::string result;
    for (std::size_t at = 0; (at = text.find(from)) != std::string_view::npos;) {
        result.append(text.substr(0, at)).append(to);
        text.remove_prefix(at + from.size());
    }
    return result.append(text);
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
    std::int64_t value = 0;
    const auto result = std::from_chars(text.begin(), text.end(), value);
    if (result.ec != std::errc() || result.ptr != text.end()) return std::nullopt;
    return value;
}

std::string counted(std::uint64_t count, std::string_view noun) {
    std::string digits = std::to_string(count);
    for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
    return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

std::uint64_t stable_hash(std::string_view text) {
    std::uint64_t hash = 0xCBF29CE484222325;
    for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    return hash;
}

}  // namespace pmc
