#include "gen/features/literal_features.hpp"

#include <algorithm>

namespace pmc::gen {
namespace {

bool is_octal_digit(char digit) { return digit >= '0' && digit <= '7'; }

/// `text` is what follows the opening quote.
Feature character_kind(std::string_view text) {
    if (text[0] != '\\') return Feature::CharacterNumber;
    if (is_octal_digit(text[1])) return Feature::OctalEscapeNumber;
    return text[1] >= 'a' ? Feature::LetterEscapeNumber : Feature::SignEscapeNumber;
}

/// Absent for a byte that a string holds as it is, and for the line feed.
std::optional<Feature> escaped_byte_kind(unsigned char byte) {
    switch (byte) {
    case '\n': return std::nullopt;
    case '\0': return Feature::ZeroInString;
    case '"': return Feature::QuoteInString;
    case '\\': return Feature::BackslashInString;
    case '\a':
    case '\b':
    case '\r':
    case '\t': return Feature::LetterEscapeInString;
    default: break;
    }
    if (byte > 127) return Feature::HighByteInString;
    if (byte < ' ' || byte == 127) return Feature::ControlInString;
    return std::nullopt;
}

/// Adds what the bytes do not tell: the joints, and escapes where none or a shorter one would do.
void add_written_forms(std::string_view text, std::vector<Feature>& features) {
    int quotes = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '"') ++quotes;
        if (text[at] != '\\') continue;
        ++at;
        if (text[at] == '\'' || text[at] == '?') features.push_back(Feature::SignEscapeInString);
        if (!is_octal_digit(text[at])) continue;
        int value = 0;
        for (const char digit : text.substr(at, 3)) {
            if (!is_octal_digit(digit)) break;
            value = 8 * value + (digit - '0');
        }
        const auto kind = escaped_byte_kind(static_cast<unsigned char>(value));
        if (kind != Feature::ZeroInString && kind != Feature::ControlInString &&
            kind != Feature::HighByteInString)
            features.push_back(Feature::OctalEscapeInString);
    }
    if (quotes > 2) features.push_back(Feature::AdjacentStrings);
}

}  // namespace

std::vector<Feature> spelling_features(const syntax::Number& number) {
    std::string_view text = number.spelling;
    if (text.empty()) return {};
    if (text.starts_with('-')) text.remove_prefix(1);
    std::vector<Feature> features{Feature::SpelledNumber};
    if (text.starts_with('\'')) {
        features.push_back(character_kind(text.substr(1)));
        return features;
    }
    if (text.starts_with("0x") || text.starts_with("0X")) {
        features.push_back(Feature::HexadecimalNumber);
    } else if (text.size() > 1 && text[0] == '0' && is_octal_digit(text[1])) {
        features.push_back(Feature::OctalNumber);
    }
    if (text.find_first_of("uUlL") != std::string_view::npos)
        features.push_back(Feature::SuffixedNumber);
    return features;
}

std::vector<Feature> spelling_features(const syntax::String& string) {
    std::vector<Feature> features;
    for (const char byte : string.bytes) {
        if (const auto kind = escaped_byte_kind(static_cast<unsigned char>(byte)))
            features.push_back(*kind);
    }
    // Every format has a percent sign, so that alone does not make a string odd.
    if (features.empty() && string.spelling.empty()) return features;
    features.push_back(Feature::OddString);
    if (std::ranges::count(string.bytes, '%') > 0) features.push_back(Feature::PercentInString);
    add_written_forms(string.spelling, features);
    return features;
}

}  // namespace pmc::gen
