// The exceptions that end a command with a message for the user.
#pragma once

#include <stdexcept>

namespace pmc {

/// An error that the user can fix, such as a wrong argument, an unreadable file or a missing tool.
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
