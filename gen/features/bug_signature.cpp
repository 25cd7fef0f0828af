#include "gen/features/bug_signature.hpp"

#include "gen/features/feature_table.hpp"
#include "gen/features/features.hpp"

namespace pmc::gen {
namespace {

SignatureRole role_of(const std::string& feature) {
    const auto info = find_feature(feature);
    return info ? info->role : SignatureRole::Ordinary;
}

}  // namespace

Features bug_signature_of(const syntax::Program& program) {
    Features features = features_of(program);
    const bool has_defining = std::any_of(
        features.begin(), features.end(),
        [](const std::string& feature) { return role_of(feature) == SignatureRole::Defining; });
    std::erase_if(features, [&](const std::string& feature) {
        const SignatureRole role = role_of(feature);
        return role == SignatureRole::Commonplace ||
               (has_defining && role == SignatureRole::Ordinary);
    });
    return features;
}

}  // namespace pmc::gen
