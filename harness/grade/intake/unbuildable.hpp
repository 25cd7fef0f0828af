// The error for a submission that cannot be unpacked or built.
#pragma once

#include "support/error.hpp"

namespace pmc::harness::grade {

/// Thrown when the submission itself is at fault. The message is one line, which a log may follow.
class Unbuildable : public UserError {
  public:
    using UserError::UserError;
};

}  // namespace pmc::harness::grade
