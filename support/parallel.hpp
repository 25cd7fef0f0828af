// A parallel loop over a range of numbers.
#pragma once

#include <cstddef>
#include <functional>

namespace pmc {

/// The number of processors that this process may use. A batch scheduler may allow fewer than the
/// machine has.
std::size_t usable_processors();

/// Calls `work` with each number below `count`, on up to `jobs` threads with deep stacks. Once a
/// call throws, no further call starts, and the exception is rethrown.
void for_each_in_parallel(std::size_t count, std::size_t jobs,
                          const std::function<void(std::size_t)>& work);

}  // namespace pmc
