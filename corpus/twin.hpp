// A twin is the nearest program to a case that the compiler gets right. It is kept in a hidden
// folder beside its case, and so is no part of the corpus.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/case.hpp"

namespace pmc::corpus {

/// One line of an excerpt that compares the assembly of a case with that of its twin.
struct AssemblyLine {
    /// A Gap stands for lines that are left out, and has no text.
    enum class Side : std::uint8_t { Both, Case, Twin, Gap };
    Side side = Side::Both;
    std::string text;

    bool operator==(const AssemblyLine&) const = default;
};

struct Twin {
    /// The program with its expected result.
    Case stored;
    /// Empty if the compiler leaves no assembly, or if the two differ in too many lines to help.
    std::vector<AssemblyLine> assembly;
};

inline Path twin_path(const Path& case_file) {
    return case_file.parent_path() / ".twins" / case_file.filename();
}

/// Writes the twin's program and expected result, in place of any earlier twin of that case.
void store_twin(const Path& case_file, const Twin& twin);

/// Returns nothing if the twin's file is missing or damaged. The file holds no assembly.
std::optional<Twin> load_twin(const Path& case_file);

/// Does nothing if the case has no twin, or if the corpus cannot be written.
void remove_twin(const Path& case_file);

}  // namespace pmc::corpus
