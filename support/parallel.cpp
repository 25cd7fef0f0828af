#include "support/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <vector>

#include "support/deep_stack.hpp"

namespace pmc {

std::size_t usable_processors() {
    cpu_set_t processors;
    if (sched_getaffinity(0, sizeof processors, &processors) != 0) return 1;
    return static_cast<std::size_t>(CPU_COUNT(&processors));
}

void for_each_in_parallel(std::size_t count, std::size_t jobs,
                          const std::function<void(std::size_t)>& work) {
    std::atomic<std::size_t> next = 0;
    const std::function<void()> worker = [&] {
        try {
            for (std::size_t index = next++; index < count; index = next++) work(index);
        } catch (...) {
            next = count;
            throw;
        }
    };
    const std::size_t threads = std::min(count, jobs);
    if (threads > 1) {
        in_parallel(std::vector(threads, worker));
    } else {
        on_deep_stack(worker);
    }
}

}  // namespace pmc
