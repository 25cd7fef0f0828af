// Splits a download of a whole class into a submission for each student.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "harness/grade/settings.hpp"
#include "harness/grade/submission.hpp"

namespace pmc::harness::grade {

/// Which folders and archives are whole classes.
enum class Splitting : std::uint8_t { ByContents, All, None };

struct SplitOptions {
    const Language& language;
    const Settings& settings;
    /// The teacher's own files, which are not submissions.
    std::span<const Path> own;
    Splitting splitting = Splitting::ByContents;
    Isolation isolation = Isolation::Bubblewrap;
    std::size_t jobs = 1;
};

struct Roster {
    /// Sorted by name.
    std::vector<Submission> everyone;
    /// A sentence for each part of a class that is left out.
    std::vector<std::string> warnings;
};

/// Replaces each class among the `given` submissions with one submission for each student.
Roster split_classes(std::vector<Submission> given, const SplitOptions& options);

}  // namespace pmc::harness::grade
