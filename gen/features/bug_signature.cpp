#include "gen/features/bug_signature.hpp"

#include "gen/features/feature_table.hpp"
#include "gen/features/features.hpp"

namespace pmc::gen {

Features bug_signature_of(const syntax::Program& program) {
    Features features = features_of(program);
    std::erase_if(features, [](const std::string& feature) {
        const auto info = find_feature(feature);
        return info && info->role == SignatureRole::Commonplace;
    });
    return features;
}

}  // namespace pmc::gen
