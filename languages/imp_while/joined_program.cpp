#include "languages/imp_while/joined_program.hpp"

#include <fmt/format.h>

#include "languages/imp_while/program.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::imp_while {
namespace {

/// The first digit is always 0, so that `x` with its suffix still sorts before `x2` with its own.
constexpr std::size_t suffix_digits = 5;

}  // namespace

std::string joined_program(Trials trials) {
    // While's procedures must all come before the first statement.
    std::string procedures;
    std::vector<std::string> statements;
    for (const Trial* trial : trials) {
        const Outline& outline = dynamic_cast<const StoreProgram&>(*trial->program).outline();
        const std::string suffix = fmt::format("{:0{}}", statements.size(), suffix_digits);
        const std::uint32_t procedures_end =
            outline.definitions.empty() ? 0 : outline.definitions.back().end;
        std::string& own = statements.emplace_back();
        std::uint32_t copied = outline.input.tokens.front().span.begin;
        for (const Token& token : outline.input.tokens) {
            if (token.kind == Token::Kind::End) break;
            std::string& text = token.span.begin < procedures_end ? procedures : own;
            text += outline.text({copied, token.span.end});
            if (token.kind == Token::Kind::Identifier) text += suffix;
            copied = token.span.end;
        }
        if (procedures_end > 0) procedures += '\n';
    }
    return procedures + join(statements, ";\n") + "\n";
}

std::optional<std::vector<std::string>> stores_in(std::string_view output, std::size_t count) {
    std::vector<std::string> stores(count);
    for (const std::string_view line : lines_of(output)) {
        const std::size_t end = line.find(" = ");
        if (end == std::string_view::npos || end <= suffix_digits) return std::nullopt;
        const auto number = parse_integer(line.substr(end - suffix_digits, suffix_digits));
        if (!number || static_cast<std::size_t>(*number) >= count) return std::nullopt;
        stores[static_cast<std::size_t>(*number)] +=
            fmt::format("{}{}\n", line.substr(0, end - suffix_digits), line.substr(end));
    }
    return stores;
}

}  // namespace pmc::languages::imp_while
