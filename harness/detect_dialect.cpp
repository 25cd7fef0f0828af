#include "harness/detect_dialect.hpp"

namespace pmc::harness {

const Language& detect_dialect(const LanguageFamily& family, const Backend& backend) {
    for (const auto& language : family.dialects) {
        const std::vector<std::string> hallmarks = language->hallmarks();
        std::size_t built = 0;
        std::size_t refused = 0;
        for (const std::string& text : hallmarks) {
            if (2 * built >= hallmarks.size() || 2 * refused > hallmarks.size()) break;
            Trial trial{language->parse(text, "prog")};
            trial.expected = trial.program->evaluate({});
            ++(std::holds_alternative<BuildFailed>(backend.run(trial, Patience::Short).ending)
                   ? refused
                   : built);
        }
        if (2 * built >= hallmarks.size()) return *language;
    }
    return *family.dialects.back();
}

}  // namespace pmc::harness
