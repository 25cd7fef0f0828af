// Each probe is a call of the compiler, which may be slow to start, so the probes run in at most
// two rounds. The first has just enough of them to confirm the largest dialect, and the second has
// all the others.

#include "harness/check/detect_dialect.hpp"

#include <algorithm>
#include <span>

#include "core/rejection_check.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {
namespace {

struct DialectProbe {
    const Language* language = nullptr;
    std::string_view text;
    bool was_built = false;
};

void run_at_once(std::span<DialectProbe> probes, const Backend& backend) {
    for_each_in_parallel(probes.size(), probes.size(), [&](std::size_t index) {
        DialectProbe& probe = probes[index];
        Trial trial{probe.language->semantics->parse(std::string(probe.text), "prog")};
        trial.expected = trial.program->evaluate({});
        const Observation observed = backend.run(trial, Timeout::Short);
        probe.was_built = !std::holds_alternative<BuildFailed>(observed.ending) &&
                          !looks_like_rejection(observed, trial.expected);
    });
}

std::size_t probes_needed_for(const Language& language) {
    return (language.dialect_probes.size() + 1) / 2;
}

}  // namespace

const Language& detect_dialect(const LanguageFamily& family, const Backend& backend) {
    std::vector<DialectProbe> probes;
    for (const auto& language : family.dialects) {
        for (const std::string& text : language->dialect_probes)
            probes.push_back({language.get(), text});
    }
    const auto is_read = [&](const std::shared_ptr<const Language>& language) {
        const auto built = std::ranges::count_if(probes, [&](const DialectProbe& probe) {
            return probe.language == language.get() && probe.was_built;
        });
        return static_cast<std::size_t>(built) >= probes_needed_for(*language);
    };
    const std::size_t first_round = probes_needed_for(*family.dialects.front());
    run_at_once(std::span(probes).first(first_round), backend);
    if (!is_read(family.dialects.front()))
        run_at_once(std::span(probes).subspan(first_round), backend);
    const auto read = std::ranges::find_if(family.dialects, is_read);
    return read != family.dialects.end() ? **read : *family.dialects.back();
}

}  // namespace pmc::harness
