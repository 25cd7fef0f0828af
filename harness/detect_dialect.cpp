#include "harness/detect_dialect.hpp"

#include "core/complaint.hpp"

namespace pmc::harness {
namespace {

bool is_refused(const Trial& hallmark, const Backend& backend) {
    const Observation observed = backend.run(hallmark, Patience::Short);
    return std::holds_alternative<BuildFailed>(observed.ending) ||
           is_a_complaint(observed, hallmark.expected);
}

}  // namespace

const Language& detect_dialect(const LanguageFamily& family, const Backend& backend) {
    for (const auto& language : family.dialects) {
        const std::vector<std::string> hallmarks = language->hallmarks();
        std::size_t built = 0;
        std::size_t refused = 0;
        for (const std::string& text : hallmarks) {
            if (2 * built >= hallmarks.size() || 2 * refused > hallmarks.size()) break;
            Trial trial{language->parse(text, "prog")};
            trial.expected = trial.program->evaluate({});
            ++(is_refused(trial, backend) ? refused : built);
        }
        if (2 * built >= hallmarks.size()) return *language;
    }
    return *family.dialects.back();
}

}  // namespace pmc::harness
