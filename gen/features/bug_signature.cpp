#include "gen/features/bug_signature.hpp"

#include <array>
#include <cctype>

#include "gen/features/features.hpp"

namespace pmc::gen {
namespace {

bool begins_with_any(std::string_view feature, std::initializer_list<std::string_view> beginnings) {
    return std::any_of(beginnings.begin(), beginnings.end(),
                       [&](std::string_view beginning) { return feature.starts_with(beginning); });
}

/// If shrinking could not remove such a feature, the bug is about it, whatever operator shows it.
bool is_defining(std::string_view feature) {
    return begins_with_any(
        feature, {"computed-place", "odd-", "declarator-list", "shadows-", "spelled-number",
                  "global-initialiser", "stack-arguments", "many-locals", "deep-expression",
                  "indirect-call", "library-word"});
}

}  // namespace

bool is_commonplace(std::string_view feature) {
    constexpr auto commonplace =
        std::to_array<std::string_view>({"literal", "string", "local", "evaluate", "declaration",
                                         "block", "return", "=", "printf", "putchar", "malloc"});
    return std::find(commonplace.begin(), commonplace.end(), feature) != commonplace.end();
}

Features bug_signature_of(const syntax::Program& program) {
    Features features = features_of(program);
    std::erase_if(features, [](const std::string& feature) { return is_commonplace(feature); });
    if (std::any_of(features.begin(), features.end(), is_defining)) {
        std::erase_if(features, [](const std::string& feature) {
            return !is_defining(feature) &&
                   !begins_with_any(feature, {"wide-", "effects-in-", "try", "switch"});
        });
    }
    return features;
}

bool is_narrow(std::string_view feature) {
    const auto is_word_joint = [](char left, char right) {
        return left == '-' && std::isalpha(right) != 0;
    };
    const bool peculiar = feature.size() > 4 && std::adjacent_find(feature.begin(), feature.end(),
                                                                   is_word_joint) != feature.end();
    return peculiar || (feature != "?:" && feature.find(':') != std::string_view::npos);
}

}  // namespace pmc::gen
