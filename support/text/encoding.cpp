#include "support/text/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <optional>

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

using namespace std::string_view_literals;

struct Mark {
    std::string_view bytes;
    const char* encoding;
};

// UTF-32LE comes first, because its mark starts with UTF-16LE's.
constexpr std::array<Mark, 4> marks{{{"\xFF\xFE\0\0"sv, "UTF-32LE"},
                                     {"\0\0\xFE\xFF"sv, "UTF-32BE"},
                                     {"\xFF\xFE"sv, "UTF-16LE"},
                                     {"\xFE\xFF"sv, "UTF-16BE"}}};

const char* wide_encoding(std::string_view bytes) {
    for (const Mark& mark : marks) {
        if (bytes.starts_with(mark.bytes)) return mark.encoding;
    }
    // Source code in UTF-16 is recognisable without a mark, because one byte of each ASCII
    // character is zero.
    std::array<std::size_t, 2> zeros{};
    for (std::size_t at = 0; at < bytes.size(); ++at) zeros[at % 2] += bytes[at] == 0 ? 1U : 0U;
    if (zeros[1] > bytes.size() / 4 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
    if (zeros[0] > bytes.size() / 4 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
    return nullptr;
}

std::optional<std::string> to_utf8(std::string input, const char* encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == reinterpret_cast<iconv_t>(-1)) return std::nullopt;
    std::string output(input.size() * 2, '\0');
    char* from = input.data();
    char* to = output.data();
    std::size_t from_left = input.size();
    std::size_t to_left = output.size();
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    if (from_left != 0) return std::nullopt;
    output.resize(output.size() - to_left);
    return output;
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& file) {
    std::string text(bytes);
    if (const char* encoding = wide_encoding(bytes)) {
        auto converted = to_utf8(std::move(text), encoding);
        if (!converted) throw UserError(fmt::format("'{}' is damaged {} text", file, encoding));
        text = std::move(*converted);
    }
    if (text.find('\0') != std::string::npos) {
        throw UserError(fmt::format("'{}' is not a text file: it holds a zero byte", file));
    }
    while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
    // Old DOS editors end a file with Ctrl-Z.
    if (text.ends_with('\x1A')) text.pop_back();
    text = replace_all(text, "\r\n", "\n");
    std::replace(text.begin(), text.end(), '\r', '\n');
    return text;
}

std::string read_text(const Path& path) { return decode_text(read_file(path), path.string()); }

bool is_utf8(std::string_view bytes) {
    while (const auto character = first_character(bytes)) bytes.remove_prefix(character->bytes);
    return bytes.empty();
}

std::string base64(std::string_view bytes) {
    namespace iterators = boost::archive::iterators;
    using Digits = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string text(Digits(bytes.data()), Digits(bytes.data() + bytes.size()));
    return text.append((4 - text.size() % 4) % 4, '=');
}

}  // namespace pmc
