// Names the tests that run once for each kind of isolation.
#pragma once

#include <ostream>

#include "support/process/sandbox.hpp"

namespace pmc {

inline void PrintTo(const Isolation& isolation, std::ostream* out) {
    *out << (isolation.uses_bubblewrap ? "bubblewrap" : "limits");
}

}  // namespace pmc
