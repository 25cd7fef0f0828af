#include "harness/check/detect_dialect.hpp"

#include "core/rejection_check.hpp"

namespace pmc::harness {
namespace {

bool is_refused(const Trial& probe, const Backend& backend) {
    const Observation observed = backend.run(probe, Timeout::Short);
    return std::holds_alternative<BuildFailed>(observed.ending) ||
           looks_like_rejection(observed, probe.expected);
}

}  // namespace

const Language& detect_dialect(const LanguageFamily& family, const Backend& backend) {
    for (const auto& language : family.dialects) {
        const std::vector<std::string> dialect_probes = language->dialect_probes;
        std::size_t built = 0;
        std::size_t refused = 0;
        for (const std::string& text : dialect_probes) {
            if (2 * built >= dialect_probes.size() || 2 * refused > dialect_probes.size()) break;
            Trial trial{language->semantics->parse(text, "prog")};
            trial.expected = trial.program->evaluate({});
            ++(is_refused(trial, backend) ? refused : built);
        }
        if (2 * built >= dialect_probes.size()) return *language;
    }
    return *family.dialects.back();
}

}  // namespace pmc::harness
