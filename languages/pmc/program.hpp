// The `Program` of ±C. It is defined in gen/, where RapidCheck's generator needs it too.
#pragma once

#include "gen/tree_program.hpp"

namespace pmc::languages::plus_minus_c {

using gen::tree_of;
using gen::TreeProgram;

}  // namespace pmc::languages::plus_minus_c
