// Bugs that can be injected into the translation from Clight to C, to test pmc itself.
#pragma once

#include "core/language.hpp"
#include "languages/clight/backends/translator.hpp"

namespace pmc::languages::clight {

struct Fault {
    /// What a program must have to show the fault.
    enum class Needs : std::uint8_t { OneThread, Threads };
    FaultInfo info;
    Translate translate = translate_with<>;
    Needs needs = Needs::OneThread;
};

std::span<const Fault> faults();

}  // namespace pmc::languages::clight
