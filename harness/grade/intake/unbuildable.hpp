#pragma once

#include "support/error.hpp"

namespace pmc::harness::grade {

/// The submission's own fault. The message is a line, and then perhaps a log.
class Unbuildable : public UserError {
  public:
    using UserError::UserError;
};

}  // namespace pmc::harness::grade
