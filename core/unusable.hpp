// The error for a compiler that pmc cannot test at all.
#pragma once

#include "support/error.hpp"

namespace pmc {

/// The compiler cannot be started, or calibration found no way to call it. The message says why.
class Unusable : public UserError {
  public:
    using UserError::UserError;
};

}  // namespace pmc
