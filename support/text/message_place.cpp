#include "support/text/message_place.hpp"

#include <algorithm>
#include <cctype>
#include <string>

#include "support/text/text.hpp"

namespace pmc {
namespace {

std::string in_lower_case(std::string_view text) {
    std::string lower(text);
    for (char& byte : lower)
        byte = static_cast<char>(std::tolower(static_cast<unsigned char>(byte)));
    return lower;
}

std::optional<std::size_t> leading_line_number(std::string_view text) {
    const auto number = parse_integer(text.substr(0, text.find_first_not_of("0123456789")));
    if (!number || *number <= 0) return std::nullopt;
    return static_cast<std::size_t>(*number);
}

std::optional<std::size_t> line_number_after(std::string_view text, std::string_view mark) {
    const std::size_t start = text.find(mark);
    if (start == std::string_view::npos) return std::nullopt;
    return leading_line_number(text.substr(start + mark.size()));
}

std::optional<std::size_t> source_line_in(std::string_view text) {
    const std::size_t name = text.find("prog.");
    if (name != std::string_view::npos) {
        const std::size_t end =
            text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789.", name);
        if (end != std::string_view::npos && (text[end] == ':' || text[end] == '(')) {
            if (const auto line = leading_line_number(trim(text.substr(end + 1)))) return line;
        }
    } else if (text.find("file \"") != std::string_view::npos) {
        return std::nullopt;
    }
    for (const std::string_view word : {"line ", "line: ", "ligne ", "zeile "}) {
        if (const auto line = line_number_after(text, word)) return line;
    }
    for (std::string_view word : split(text, ' ')) {
        if (word.starts_with('(') || word.starts_with('[')) word.remove_prefix(1);
        const std::size_t colon = word.find(':');
        if (colon != std::string_view::npos && parse_integer(word.substr(0, colon)) &&
            leading_line_number(word.substr(colon + 1)))
            return leading_line_number(word);
    }
    return std::nullopt;
}

}  // namespace

bool is_remark(std::string_view message) {
    const std::string lower = in_lower_case(message);
    const std::size_t error = lower.find("error");
    return std::ranges::any_of(std::initializer_list<std::string_view>{"warning", "note:", "info:"},
                               [&](std::string_view word) { return lower.find(word) < error; });
}

std::optional<MessagePlace> place_in(std::string_view message) {
    const std::string lower = in_lower_case(message);
    for (const std::string_view name : {".s:", ".asm:", "{standard input}:"}) {
        if (const auto line = line_number_after(lower, name))
            return MessagePlace{MessagePlace::File::Assembly, *line};
    }
    const auto line = source_line_in(lower);
    if (!line) return std::nullopt;
    return MessagePlace{MessagePlace::File::Source, *line};
}

}  // namespace pmc
