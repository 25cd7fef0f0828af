// Past these limits a run gets no verdict, so the native runtime needs room for no more.
#pragma once

#include <cstddef>

namespace pmc::languages::clight {

inline constexpr std::size_t most_threads = 32;
/// The most lines that a program with threads may print, since its native runs keep their output in
/// memory.
inline constexpr std::size_t most_printed = 65'536;

}  // namespace pmc::languages::clight
