#include "harness/known_findings.hpp"

#include "corpus/store.hpp"
#include "harness/explain.hpp"
#include "harness/investigator.hpp"
#include "harness/replay.hpp"
#include "support/parallel.hpp"

namespace pmc::harness {

void replay_known_findings(const Language& language, std::span<const Backend* const> backends,
                           const CampaignPlan& plan, CampaignReport& report) {
    std::error_code error;
    if (!exists(plan.corpus, error)) return;
    std::vector<Path> files = corpus::files_in(plan.corpus);
    std::erase_if(files,
                  [&](const Path& file) { return file.extension() != language.extension(); });
    std::vector<std::optional<Replayed>> replays(files.size());
    for_each_in_parallel(files.size(), plan.jobs, [&](std::size_t index) {
        try {
            replays[index] = replay(files[index], language, backends);
        } catch (const UserError&) {
            // A damaged file must not cost the night. `pmc replay` names it.
        }
    });

    Ledger ledger;
    for (const std::optional<Replayed>& replayed : replays) {
        for (std::size_t index = 0; replayed && index < replayed->examinations.size(); ++index) {
            const Examination& examined = replayed->examinations[index];
            const Backend& backend = *backends[index];
            if (!examined.witness) {
                if (!examined.excuse && replayed->stored.backend == backend.name())
                    report.fixed.push_back(replayed->file);
                continue;
            }
            const Failure failure{*replayed->trial, examined.observed, *examined.mismatch};
            const Explanation explanation{suspect_rules(language, failure.trial)};
            const bool same_backend = replayed->stored.backend == backend.name();
            Finding finding =
                finding_of(failure, same_backend ? replayed->stored
                                                 : case_of(language, backend, failure,
                                                           failure.mismatch.kind, explanation));
            finding.file = replayed->file;
            finding.novelty = Finding::Novelty::Known;
            finding.rules = explanation.rules;
            ledger.add(finding, [] {});
        }
    }
    report.findings = ledger.findings();
}

}  // namespace pmc::harness
