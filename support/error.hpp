#pragma once

#include <stdexcept>

namespace pmc {

/// A wrong call, an unreadable file or a missing tool: the message is for the user.
class UserError : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// The user asked the process to stop.
class Interrupted : public std::runtime_error {
  public:
    Interrupted() : std::runtime_error("interrupted") {}
};

}  // namespace pmc
