// Bugs that can be injected into the project's C0 compiler, to test pmc itself.
#pragma once

#include "core/language.hpp"
#include "languages/c0/backends/compiler.hpp"
#include "languages/c0/syntax/statics.hpp"

namespace pmc::languages::c0 {

struct Fault {
    FaultInfo info;
    /// The lowest level at which a program can show the fault.
    Tier level = Tier::L1;
    Compile compile = compile_with<>;
    /// A static rule that the faulty compiler does not check.
    std::optional<StaticRule> waived;
};

std::span<const Fault> faults();

}  // namespace pmc::languages::c0
