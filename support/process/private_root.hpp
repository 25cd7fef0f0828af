// Builds a command's file system as bubblewrap would, without starting a program.
#pragma once

#include <span>
#include <string>

#include "support/files/descriptor.hpp"

namespace pmc::supervisor {

/// Replaces this process's root by the one that `layout` describes. That holds bubblewrap's
/// arguments, each ended by a zero, and starts with the tmpfs for `/`. The arguments that name a
/// descriptor take the `attachments` in order. The process needs a mount namespace of its own, and
/// all capabilities over it. Returns false if a step fails or is unknown.
bool enter_private_root(const std::string& layout, std::span<const Descriptor> attachments);

}  // namespace pmc::supervisor
