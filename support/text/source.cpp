#include "support/text/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/text/text.hpp"

namespace pmc {

Source::Source(std::string name, std::string text) : text_(std::move(text)) {
    File file{std::move(name), {0, static_cast<std::uint32_t>(text_.size())}, {0}};
    for (std::size_t at = 0; (at = text_.find('\n', at)) != std::string::npos;)
        file.line_starts.push_back(static_cast<std::uint32_t>(++at));
    files_.push_back(std::move(file));
}

std::uint32_t Source::add_file(std::string name, std::string_view text) {
    text_ += '\n';
    const auto offset = static_cast<std::uint32_t>(text_.size());
    File file = std::move(Source(std::move(name), std::string(text)).files_.front());
    file.span = {offset, offset + file.span.end};
    for (std::uint32_t& start : file.line_starts) start += offset;
    text_ += text;
    files_.push_back(std::move(file));
    return offset;
}

std::string_view Source::main_text() const { return text(files_.front().span); }

std::string_view Source::text(Span span) const {
    if (span.begin >= text_.size() || span.end < span.begin) return {};
    return std::string_view(text_).substr(span.begin, span.end - span.begin);
}

const Source::File& Source::file_at(std::uint32_t offset) const {
    return *std::find_if(files_.rbegin(), files_.rend(),
                         [&](const File& file) { return file.span.begin <= offset; });
}

Span Source::line_span(std::uint32_t file_offset, std::size_t line) const {
    const File& file = file_at(file_offset);
    const auto& starts = file.line_starts;
    const std::size_t index = std::clamp<std::size_t>(line, 1, starts.size()) - 1;
    return {starts[index], index + 1 < starts.size() ? starts[index + 1] - 1 : file.span.end};
}

std::size_t Source::line_of(Span span) const {
    if (span.nowhere()) return 0;
    const auto& starts = file_at(span.begin).line_starts;
    return static_cast<std::size_t>(std::upper_bound(starts.begin(), starts.end(), span.begin) -
                                    starts.begin());
}

Location Source::locate(Span span) const {
    if (span.nowhere()) return {.file = name()};
    const File& file = file_at(span.begin);
    const std::size_t line = line_of(span);
    const Span whole = line_span(file.span.begin, line);
    return {.file = file.name,
            .line = line,
            .column = character_count(text({whole.begin, span.begin})) + 1,
            .width = character_count(text({span.begin, std::min(span.end, whole.end)})),
            .line_text = std::string(text(whole))};
}

std::string excerpt(const Location& location) {
    if (location.line == 0) return {};
    constexpr std::size_t window = 100;
    const std::size_t skipped = location.column > window ? location.column - window / 2 : 0;
    std::string line(drop_characters(location.line_text, skipped));
    std::replace(line.begin(), line.end(), '\t', ' ');
    const std::string lead = skipped > 0 ? "..." : "";
    const std::size_t indent = location.column - 1 - skipped;
    const std::size_t width = std::clamp<std::size_t>(location.width, 1, window + 20 - indent);
    const std::string number = std::to_string(location.line);
    return fmt::format(" {} | {}{}\n {} | {}^{}\n", number, lead,
                       printable(abbreviate(line, window + 20)), std::string(number.size(), ' '),
                       std::string(lead.size() + indent, ' '), std::string(width - 1, '~'));
}

namespace {

std::string diagnostic(const Location& location, const std::string& reason) {
    const std::string file = printable(location.file);
    if (location.line == 0) return fmt::format("{}: error: {}", file, printable(reason));
    std::string text = fmt::format("{}:{}:{}: error: {}\n{}", file, location.line, location.column,
                                   printable(reason), excerpt(location));
    text.pop_back();
    return text;
}

}  // namespace

Rejection::Rejection(Location location, std::string reason)
    : UserError(diagnostic(location, reason)),
      location_(std::move(location)),
      reason_(std::move(reason)) {}

}  // namespace pmc
