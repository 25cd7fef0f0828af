#include "cli/triage_file.hpp"

#include <fmt/format.h>

#include "harness/check/detect_dialect.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

harness::Triage triage_file(const std::string& file, const LoadedProgram& loaded,
                            const RunOptions& options, const LanguageOptions& languages,
                            BackendChoice& choice) {
    harness::Triage triage = harness::triage(*loaded.language, file, loaded.program, options,
                                             choice.backends(*loaded.language));
    for (harness::Triage::Arm& arm : triage.arms) {
        if (!arm.examined.mismatch || arm.backend->kind() != BackendKind::External) continue;
        const Source* const source = loaded.program->source();
        arm.was_rewritten =
            source != nullptr && trim(loaded.program->text()) != trim(source->main_text());
        if (languages.names_a_dialect() || loaded.language->dialect_probes.empty()) continue;
        arm.dialect = &harness::detect_dialect(languages.family(file), *arm.backend);
        if (arm.dialect == loaded.language) continue;
        try {
            // Parse the program again in the compiler's dialect, so that shrinking stays within it.
            harness::Failure& witness = *arm.examined.witness;
            const ProgramPtr own = arm.dialect->semantics->parse(loaded.program->text(), file);
            const bool excused =
                arm.examined.mismatch->kind == MismatchKind::Build && own->refusable();
            if (excused) throw Rejection({file}, "it may refuse " + own->refusable()->text);
            witness.trial.program =
                arm.dialect->semantics->parse(witness.trial.program->text(), file);
        } catch (const Rejection& rejection) {
            arm.examined = {
                {std::move(arm.examined.observed)},
                std::nullopt,
                fmt::format("it reads {}, and {}", arm.dialect->dialect, rejection.reason())};
            arm.vote.reset();
        }
    }
    return triage;
}

}  // namespace pmc::cli
