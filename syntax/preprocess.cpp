// Most programs use no directive or predefined macro, so they are lexed directly, without starting
// a process. The others go through the system's `cpp`. ExpansionReader then lexes its output a line
// at a time, follows the line markers back to the source line, and recovers the columns with
// `align_tokens`.
#include "syntax/preprocess.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>

#include "support/process/process.hpp"
#include "support/text/encoding.hpp"
#include "support/text/text.hpp"
#include "syntax/align_tokens.hpp"

namespace pmc::syntax {
namespace {

constexpr std::size_t largest_source = std::size_t{16} << 20;
constexpr std::string_view standard_input = "<stdin>";

bool may_be_predefined_macro(const Token& token) {
    const std::string_view text = token.text;
    const bool reserved = text.size() > 1 && text[0] == '_' && text[1] >= 'A' && text[1] <= '_';
    return token.kind == Token::Kind::Identifier && text.size() > 1 &&
           (reserved || text == "MCC" || text == "linux" || text == "unix");
}

bool needs_cpp(std::string_view text, const std::vector<Token>& tokens) {
    return text.find("\\\n") != std::string_view::npos ||
           std::any_of(tokens.begin(), tokens.end(), [](const Token& token) {
               return token.text[0] == '#' || may_be_predefined_macro(token);
           });
}

Path folder_of(const Source& source) {
    const Path folder = Path(source.name()).parent_path();
    std::error_code error;
    return is_directory(folder, error) ? folder : ".";
}

[[noreturn]] void reject_for_size(const Source& source) {
    throw Rejection(
        {source.name()},
        "the preprocessor went past its limits of 16 MiB of text, 1 GiB of memory and 20 seconds");
}

/// cpp's first error reads `FILE:LINE[:COLUMN]: [fatal ]error: REASON`.
[[noreturn]] void reject_as_cpp_did(const Source& source, std::string_view errors) {
    for (const std::string_view line : lines_of(errors)) {
        const std::size_t marker = line.find("error: ");
        if (marker == std::string_view::npos) continue;
        const auto place = split(line.substr(0, marker), ':');
        const auto number = place.size() > 2 ? parse_integer(place[1]) : std::nullopt;
        if (!number || place[0] != standard_input)
            throw Rejection({source.name()}, std::string(line));
        Span span = source.line_span(0, static_cast<std::size_t>(*number));
        const auto column = static_cast<std::uint32_t>(parse_integer(place[2]).value_or(1));
        span.begin = std::min(span.begin + std::max(column, 1U) - 1, span.end);
        throw Rejection(source.locate(span), std::string(line.substr(marker + 7)));
    }
    if (errors.find("out of memory") != std::string_view::npos ||
        errors.find("memory exhausted") != std::string_view::npos) {
        reject_for_size(source);
    }
    throw Rejection({source.name()}, "the preprocessor failed: " + abbreviate(trim(errors), 200));
}

ProcessResult call_cpp(const Source& source, std::optional<std::string_view> option) {
    std::vector<std::string> words{require_tool("cpp", "cpp"),
                                   "-DMCC",
                                   "-w",
                                   "-fno-extended-identifiers",
                                   "-fdiagnostics-color=never",
                                   "-ftrack-macro-expansion=0",
                                   "-"};
    if (option) words.emplace_back(*option);
    return run_process({.words = std::move(words),
                        .folder = folder_of(source),
                        .input = std::string(source.main_text()),
                        .environment = std::vector<std::string>{"LC_ALL=C"},
                        .limits = {.time = std::chrono::seconds(20),
                                   .output_bytes = largest_source,
                                   .memory_bytes = std::size_t{1} << 30}});
}

std::string run_cpp(const Source& source) {
    // Before version 11, cpp lacks this option and always counts columns in bytes.
    constexpr std::string_view byte_columns = "-fdiagnostics-column-unit=byte";
    ProcessResult result = call_cpp(source, byte_columns);
    if (!result.succeeded() && result.errors.find(byte_columns) != std::string::npos)
        result = call_cpp(source, std::nullopt);
    if (result.succeeded()) return std::move(result.output);
    if (std::holds_alternative<ProcessResult::Exited>(result.end)) {
        reject_as_cpp_did(source, result.errors);
    }
    reject_for_size(source);
}

/// Reads cpp's output, following its line markers through the included files.
class ExpansionReader {
  public:
    explicit ExpansionReader(Source& source) : source_(source) {
        stack_.push_back({&remember(0, std::string(source.main_text()))});
    }

    std::vector<Token> read(std::string_view expansion) {
        for (const std::string_view line : lines_of(expansion)) {
            if (line.starts_with("# ")) {
                follow_marker(line.substr(2));
                continue;
            }
            if (!line.starts_with('#')) read_line(line);
            ++stack_.back().line;
        }
        return std::move(tokens_);
    }

    [[nodiscard]] bool included_a_file() const { return !included_.empty(); }

  private:
    struct File {
        std::uint32_t offset = 0;
        std::string text;
        std::vector<Token> tokens;
    };
    struct Position {
        /// Null in a system header.
        const File* file = nullptr;
        std::size_t line = 1;
    };

    const File& remember(std::uint32_t offset, std::string text) {
        File& file = files_.emplace_back(File{offset, std::move(text)});
        file.tokens = lex(file.text, offset);
        return file;
    }

    // LINE "FILE" FLAG...   where 1 enters a file, 2 returns to one, and 3 marks a system header
    void follow_marker(std::string_view marker) {
        const std::size_t space = marker.find(' ');
        const auto line = parse_integer(marker.substr(0, space));
        std::string_view rest = marker.substr(space + 1);
        const auto name = unquote(rest);
        if (!line || !name) return;
        if (rest.starts_with(" 1")) {
            stack_.push_back({rest.starts_with(" 1 3") ? nullptr : include(*name)});
        } else if (rest.starts_with(" 2") && stack_.size() > 1) {
            stack_.pop_back();
        }
        stack_.back().line = static_cast<std::size_t>(*line);
    }

    const File* include(const std::string& name) {
        const File*& file = included_[name];
        if (file == nullptr) {
            const Path path = (folder_of(source_) / name).lexically_normal();
            std::string text = read_text(path);
            const std::uint32_t offset = source_.add_file(path.string(), text);
            file = &remember(offset, std::move(text));
        }
        return file;
    }

    void read_line(std::string_view line) {
        std::vector<Token> expanded = lex(line);
        if (expanded.empty()) return;
        const Position& position = *std::find_if(stack_.rbegin(), stack_.rend(),
                                                 [](const Position& open) { return open.file; });
        const Span whole = source_.line_span(position.file->offset, position.line);
        if (stack_.back().file == nullptr) {
            throw Rejection(source_.locate(whole),
                            "this header is standard C, which ±C cannot read: put the #include "
                            "between #ifndef MCC and #endif");
        }
        const auto first_from = [&](std::uint32_t offset) {
            return std::partition_point(
                position.file->tokens.begin(), position.file->tokens.end(),
                [&](const Token& token) { return token.span.begin < offset; });
        };
        const std::span written(first_from(whole.begin), first_from(whole.end));
        const Token blank_line{.span = whole};
        align_tokens(expanded, written.empty() ? std::span(&blank_line, 1) : written);
        tokens_.insert(tokens_.end(), expanded.begin(), expanded.end());
    }

    Source& source_;
    std::deque<File> files_;
    std::map<std::string, const File*> included_;
    std::vector<Position> stack_;
    std::vector<Token> tokens_;
};

}  // namespace

bool needs_cpp(std::string_view text) { return needs_cpp(text, lex(text)); }

Preprocessed preprocess(std::string text, const std::string& file) {
    if (text.size() > largest_source)
        throw Rejection({file}, "the file is over the limit of 16 MiB");
    const auto source = std::make_shared<Source>(file, std::move(text));
    Preprocessed result{.source = source, .tokens = lex(source->main_text())};
    if (needs_cpp(source->main_text(), result.tokens)) {
        result.self_contained = source->main_text().find("__") == std::string_view::npos;
        result.expansion = std::make_unique<const std::string>(run_cpp(*source));
        ExpansionReader reader(*source);
        result.tokens = reader.read(*result.expansion);
        if (reader.included_a_file()) result.self_contained = false;
    }
    const std::uint32_t end = result.tokens.empty() ? 0 : result.tokens.back().span.end;
    result.tokens.push_back({Token::Kind::End, "", {end, std::max(end, 1U)}});
    return result;
}

}  // namespace pmc::syntax
