#include "backends/common.hpp"

#include <utility>

namespace pmc::backends {
namespace {

Location location_of(const syntax::Program& program, Span span) {
    if (program.source == nullptr) return {.file = "prog.c"};
    if (span.nowhere()) return {.file = program.source->name()};
    return program.source->locate(span);
}

}  // namespace

std::string assertion_site(const syntax::Program& program, Span span) {
    const Location location = location_of(program, span);
    return location.file + ":" + std::to_string(location.line);
}

void reject(const syntax::Program& program, Span span, const std::string& reason) {
    throw Rejection(location_of(program, span), reason);
}

std::uint32_t main_index(const syntax::Program& program) {
    std::uint32_t index = 0;
    for (const syntax::Item& item : program.items) {
        const auto* function = std::get_if<syntax::Function>(&item);
        if (function == nullptr) continue;
        if (function->name == "main") return index;
        ++index;
    }
    reject(program, {}, "the program has no function `main`");
}

std::string literal(std::string_view bytes) {
    std::string text = "\"";
    for (const char character : bytes) {
        const auto byte = static_cast<unsigned char>(character);
        if (byte == '\n') {
            text += "\\n";
        } else if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?') {
            text += character;
        } else {
            // Always three digits, so that a digit after the escape stays a digit.
            text += '\\';
            for (const int shift : {6, 3, 0}) text += static_cast<char>('0' + (byte >> shift & 7));
        }
    }
    return text + '"';
}

}  // namespace pmc::backends
