// The entry points of Clight's two random program generators.
#pragma once

#include <string>

#include "core/random.hpp"
#include "languages/common/gen/scale.hpp"

namespace pmc::languages::clight {

/// Generates a program with one thread, which may use all the types and statements.
std::string generate_sequential(Random& random, Scale scale);

/// Generates a program with two to four threads that race over a few variables.
std::string generate_racy(Random& random);

}  // namespace pmc::languages::clight
