// What a process prints when it runs several programs under observation. For each program:
//
//     its own output
//     \n#TAG return STATUS\n   or   exit STATUS   or   throw NAME [VALUE]
//         or the status as one byte, and \n#TAG byte\n
//     one line for each watched word
//     #TAG end\n
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/backend.hpp"

namespace pmc::languages::plus_minus_c {

/// Returns a tag that occurs in no trial's output and in none of `texts`.
std::string unused_tag(std::span<const Trial* const> trials,
                       std::span<const std::string> texts = {});

/// For each program, the words to print, if memory is observed.
using Watched = std::vector<std::optional<std::vector<MemoryWord>>>;

/// Splits one process's output into the observations of the programs that it ran. There is always
/// at least one.
std::vector<Observation> read_transcript(const std::string& tag,
                                         std::span<Watched::value_type> watched,
                                         const Observation& process);

/// Calls `launch` with the number of the first program that has not run, until all have run.
/// Several launches may be needed, because a program that exits, crashes or hangs ends its process.
std::vector<Observation> read_transcripts(const std::string& tag, Watched watched,
                                          const std::function<Observation(std::size_t)>& launch);

}  // namespace pmc::languages::plus_minus_c
