#pragma once

#include "support/error.hpp"

namespace pmc {

/// A compiler that cannot be started, or on which no convention works. The message says why.
class Unusable : public UserError {
  public:
    using UserError::UserError;
};

}  // namespace pmc
