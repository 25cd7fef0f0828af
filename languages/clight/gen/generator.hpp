#pragma once

#include <string>

#include "core/random.hpp"

namespace pmc::languages::clight {

/// One thread, with all the types and statements.
std::string generate_sequential(Random& random);

/// Two to four threads that race over a few variables.
std::string generate_racy(Random& random);

}  // namespace pmc::languages::clight
