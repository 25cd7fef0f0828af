// Threads with very large stacks. The parsers, oracles and code generators are recursive, and a
// deeply nested program would overflow an ordinary stack.
#pragma once

#include <functional>
#include <span>

namespace pmc {

/// Runs `work` on a stack that holds the deepest tree and call chain within pmc's limits, and
/// rethrows any exception from `work`. If the caller is already on a deep stack, this is a plain
/// call.
void on_deep_stack(const std::function<void()>& work);

/// Runs each task on its own thread with a deep stack, and rethrows the first exception.
void in_parallel(std::span<const std::function<void()>> tasks);

/// The address below which recursion must stop, with room to spare for unwinding.
/// Compare it with `__builtin_frame_address(0)`, inside `on_deep_stack` only.
const void* deep_stack_floor();

}  // namespace pmc
