// Runs stored cases again: first under the oracle, which must still give the stored result, then
// on each backend.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "corpus/case.hpp"
#include "harness/check/examine.hpp"

namespace pmc::harness {

struct Replayed {
    Path file;
    corpus::Case stored;
    /// What the oracle gives now, if that is not what the case expects.
    std::optional<std::string> oracle_differs;
    /// Why the case has no verdict: the oracle can neither confirm nor refute what a course's file
    /// claims, or the file claims nothing and cannot be compared.
    std::optional<std::string> no_verdict;
    /// Absent if the program is rejected.
    std::optional<Trial> trial;
    /// One for each backend, if the oracle gave a verdict.
    std::vector<Examination> examinations;

    [[nodiscard]] bool failed() const;
};

/// Loads a case. A file with no header may still state its result by its course's conventions.
corpus::Case load_case(const Path& file, const Language& language);

/// Parses the case's program. An ill-formed program throws Rejection, unless the case expects a
/// rejection and compilers must refuse the program too.
ProgramPtr program_of(const corpus::Case& stored, const std::string& text, const Path& file,
                      const Language& language);

/// Throws UserError if the file cannot be read, or its header is damaged.
Replayed replay(const Path& file, const Language& language,
                std::span<const Backend* const> backends);

}  // namespace pmc::harness
