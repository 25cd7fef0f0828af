// Bugs that can be put into the translation on purpose.
#pragma once

#include "core/language.hpp"
#include "languages/clight/backends/translator.hpp"

namespace pmc::languages::clight {

struct Fault {
    enum class Needs : std::uint8_t { OneThread, Threads };
    FaultInfo info;
    Translate translate = translate_with<>;
    Needs needs = Needs::OneThread;
};

std::span<const Fault> faults();

}  // namespace pmc::languages::clight
