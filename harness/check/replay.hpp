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
    /// Why the oracle can neither uphold nor deny what a course's file claims, or why a file that
    /// claims nothing tests nothing.
    std::optional<std::string> no_verdict;
    /// Absent if the program is rejected.
    std::optional<Trial> trial;
    /// One for each backend, if the oracle gave a verdict.
    std::vector<Examination> examinations;

    [[nodiscard]] bool failed() const;
};

/// A file with no header may still claim a result in its course's way.
corpus::Case load_case(const Path& file, const Language& language);

/// Throws Rejection, unless the case expects one and compilers must refuse the program too.
ProgramPtr program_of(const corpus::Case& stored, const std::string& text, const Path& file,
                      const Language& language);

/// Throws UserError if the file cannot be read, or its header is damaged.
Replayed replay(const Path& file, const Language& language,
                std::span<const Backend* const> backends);

}  // namespace pmc::harness
