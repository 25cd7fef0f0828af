// The entry point of C0's random program generator.
#pragma once

#include <string>

#include "core/random.hpp"
#include "languages/c0/syntax/tree.hpp"
#include "languages/common/gen/scale.hpp"

namespace pmc::languages::c0 {

/// Generates a random program. About one program in eight breaks exactly one static rule.
std::string random_text(Random& random, Tier level, Scale scale);

}  // namespace pmc::languages::c0
