#pragma once

#include <functional>
#include <span>

namespace pmc {

/// Runs `work` on a stack that holds the deepest tree and call chain within pmc's limits, and
/// passes on its exception. Costs nothing when the caller is on such a stack already.
void on_deep_stack(const std::function<void()>& work);

/// Runs each task on a thread of its own with such a stack, and passes on the first exception.
void in_parallel(std::span<const std::function<void()>> tasks);

/// The address below which recursion must stop, with room to spare for unwinding.
/// Compare it with `__builtin_frame_address(0)`, inside `on_deep_stack` only.
const void* deep_stack_floor();

}  // namespace pmc
