#pragma once

#include "support/error.hpp"

namespace pmc {

/// A compiler that runs, but cannot build the smallest program. The message holds its own output.
class Unusable : public UserError {
  public:
    using UserError::UserError;
};

}  // namespace pmc
