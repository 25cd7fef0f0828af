#include "core/run_limits.hpp"

#include <algorithm>

namespace pmc {

RunLimits run_limits_for(std::span<const Trial* const> trials, Timeout timeout) {
    using namespace std::chrono_literals;
    constexpr std::size_t bytes_for_a_word = 24;
    std::uint64_t steps = 0;
    std::size_t bytes = 0;
    for (const Trial* trial : trials) {
        const Observation& expected = trial->expected.observation();
        steps += trial->expected.steps;
        bytes += expected.output.size() + expected.errors.size();
        if (expected.memory) bytes += bytes_for_a_word * expected.memory->size();
    }
    // Native code takes about a nanosecond per rule. The long timeout allows for an interpreter.
    const auto time = timeout == Timeout::Short ? 250ms + steps * 10ns : 3s + steps * 500ns;
    return {std::chrono::ceil<std::chrono::milliseconds>(time), 2 * bytes + (std::size_t{1} << 20)};
}

RunLimits run_limits_for_batch(std::span<const Trial* const> trials) {
    constexpr std::size_t least_stack = std::size_t{8} << 20;
    constexpr std::size_t stack_for_a_step = 256;
    std::size_t steps = 0;
    for (const Trial* trial : trials) steps = std::max<std::size_t>(steps, trial->expected.steps);
    RunLimits run_limits = run_limits_for(trials, Timeout::Short);
    run_limits.stack_bytes =
        std::min(run_limits.stack_bytes, least_stack + steps * stack_for_a_step);
    return run_limits;
}

}  // namespace pmc
