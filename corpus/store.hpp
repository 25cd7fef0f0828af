// A folder of cases. Several campaigns may write to one at once: a case's name comes from its
// program, and it appears whole or not at all.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "corpus/case.hpp"

namespace pmc::corpus {

/// The file that holds this program, or will.
Path path_for(const Path& folder, const Case& stored, std::string_view extension);

/// Does nothing if the file is there already.
void store(const Path& file, const Case& stored);

/// Also reads the expected output from NAME.stdout or NAME.behaviours, where the header has none.
Case load(const Path& file);

/// A hidden mark says that the case has passed since it was stored, so that its next failure is
/// news. A corpus that cannot be written does without.
void mark_as_fixed(const Path& file);
/// Removes the mark. False if there was none.
bool take_fixed_mark(const Path& file);

/// Whether the file belongs to one of the sorted cases, as its expected output or its C0 header.
bool accompanies(const Path& file, std::span<const Path> cases);

/// All below the folder that is neither hidden nor a folder itself, sorted. Throws UserError if it
/// cannot be read.
std::vector<Path> entries_in(const Path& folder);
/// Those entries that are regular files, or links to them.
std::vector<Path> files_in(const Path& folder);

}  // namespace pmc::corpus
