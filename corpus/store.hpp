// Stores and loads the cases in a corpus folder. Several campaigns may write to one folder at once,
// because a case's name is a hash of its program and its file is written atomically.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "corpus/case.hpp"

namespace pmc::corpus {

/// Returns the file that holds this case's program, or the file that would hold it.
Path path_for(const Path& folder, const Case& stored, std::string_view extension);

/// Where a corpus keeps the cases for which nobody is blamed. Nothing replays them.
inline Path contested_folder(const Path& corpus) { return corpus / ".contested"; }

/// Writes the case, unless the file already exists.
void store(const Path& file, const Case& stored);

/// Reads a case. If its header gives no expected output, that is read from NAME.stdout or
/// NAME.behaviours.
Case load(const Path& file);

/// Records in a hidden marker file that the case has passed since it was stored, so that its next
/// failure is reported as new. Does nothing if the corpus cannot be written.
void mark_as_fixed(const Path& file);
/// Removes the marker file, and returns whether there was one.
bool take_fixed_mark(const Path& file);

/// Whether the file is the expected output or the C0 header of one of the cases, which must be
/// sorted.
bool is_companion_file(const Path& file, std::span<const Path> cases);

/// Lists everything below the folder except hidden entries and folders, in sorted order. Throws
/// UserError if the folder cannot be read.
std::vector<Path> entries_in(const Path& folder);
/// Like `entries_in`, but lists only regular files and links to them.
std::vector<Path> files_in(const Path& folder);

}  // namespace pmc::corpus
