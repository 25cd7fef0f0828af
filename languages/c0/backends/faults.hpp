// Bugs that can be put into the project's compiler on purpose.
#pragma once

#include "core/language.hpp"
#include "languages/c0/backends/compiler.hpp"
#include "languages/c0/syntax/statics.hpp"

namespace pmc::languages::c0 {

struct Fault {
    FaultInfo info;
    /// The first at which a program can show it.
    Tier level = Tier::L1;
    Compile compile = compile_with<>;
    /// A static rule that it does not check.
    std::optional<StaticRule> waived;
};

std::span<const Fault> faults();

}  // namespace pmc::languages::c0
