#include "languages/c0/heading.hpp"

#include <fmt/format.h>

#include "languages/c0/syntax/library.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::c0 {

std::string heading_of(const Evaluation& evaluation) {
    if (evaluation.outcome == Outcome::Rejected) return "//test error";
    if (!evaluation.is_defined()) return "//test typecheck";
    if (const auto* thrown = std::get_if<Thrown>(&evaluation.observation().ending))
        return thrown->name == arith_exception ? "//test div-by-zero" : "//test abort";
    return fmt::format("//test return {}", trim(evaluation.observation().output));
}

std::optional<Claim> claim_of(std::string_view text) {
    std::string_view rest = trim(text.substr(0, text.find('\n')));
    const auto accept = [&](std::string_view word) {
        const bool is_there = rest.starts_with(word);
        if (is_there) rest = trim(rest.substr(word.size()));
        return is_there;
    };
    if (!accept("//") || !accept("test")) return std::nullopt;
    if (accept("error")) return Claim{std::string(name_of(Outcome::Rejected))};
    if (accept("typecheck") || accept("compile")) return Claim{summary_of(Accepted{})};
    if (accept("div-by-zero")) return Claim{summary_of(Thrown{arith_exception})};
    if (accept("abort")) return Claim{summary_of(Thrown{abort_exception})};
    if (!accept("return")) return std::nullopt;
    // The course's older files write a negative number as Standard ML does.
    const bool is_negative = accept("-") || accept("~");
    const auto size = parse_integer(rest.substr(0, rest.find_first_not_of("0123456789")));
    if (!size) return std::nullopt;
    return Claim{summary_of(Finished{}), fmt::format("{}\n", is_negative ? -*size : *size)};
}

}  // namespace pmc::languages::c0
