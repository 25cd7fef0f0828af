#include "gen/essence.hpp"

#include <array>
#include <cctype>

#include "gen/traits.hpp"

namespace pmc::gen {
namespace {

bool begins_with_any(std::string_view trait, std::initializer_list<std::string_view> beginnings) {
    return std::any_of(beginnings.begin(), beginnings.end(),
                       [&](std::string_view beginning) { return trait.starts_with(beginning); });
}

/// If shrinking could not remove such a trait, the bug is about it, whatever operator shows it.
bool is_defining(std::string_view trait) {
    return begins_with_any(
        trait, {"computed-place", "odd-", "declarator-list", "shadows-", "spelled-number",
                "global-initialiser", "stack-arguments", "many-locals", "deep-expression",
                "indirect-call", "library-word"});
}

}  // namespace

bool is_commonplace(std::string_view trait) {
    constexpr auto commonplace =
        std::to_array<std::string_view>({"literal", "string", "local", "evaluate", "declaration",
                                         "block", "return", "=", "printf", "putchar", "malloc"});
    return std::find(commonplace.begin(), commonplace.end(), trait) != commonplace.end();
}

Traits essence_of(const syntax::Program& program) {
    Traits traits = traits_of(program);
    std::erase_if(traits, [](const std::string& trait) { return is_commonplace(trait); });
    if (std::any_of(traits.begin(), traits.end(), is_defining)) {
        std::erase_if(traits, [](const std::string& trait) {
            return !is_defining(trait) &&
                   !begins_with_any(trait, {"wide-", "effects-in-", "try", "switch"});
        });
    }
    return traits;
}

bool is_narrow(std::string_view trait) {
    const auto is_word_joint = [](char left, char right) {
        return left == '-' && std::isalpha(right) != 0;
    };
    const bool peculiar = trait.size() > 4 && std::adjacent_find(trait.begin(), trait.end(),
                                                                 is_word_joint) != trait.end();
    return peculiar || (trait != "?:" && trait.find(':') != std::string_view::npos);
}

}  // namespace pmc::gen
