#pragma once

#include <cstddef>
#include <functional>

namespace pmc {

/// The processors that this process may use, which under a scheduler are fewer than the machine's.
std::size_t usable_processors();

/// Calls `work` with each number below `count`, on up to `jobs` deep stacks. After an exception,
/// it starts no more, and passes that exception on.
void for_each_in_parallel(std::size_t count, std::size_t jobs,
                          const std::function<void(std::size_t)>& work);

}  // namespace pmc
