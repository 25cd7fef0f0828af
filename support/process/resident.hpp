// The supervisor's long-lived mode, in which it gives each command a sandbox of its own.
#pragma once

#include <string>

#include "support/files/descriptor.hpp"

namespace pmc::supervisor {

/// Supervises one command, and returns the supervisor's exit status.
using Supervise = int (*)(const Descriptor& request, int control_socket);

/// Serves the orders that arrive on `channel` until it closes. Must run as process 1, so that its
/// exit kills every command.
void reside(Descriptor channel, Supervise supervise);

/// Reads from the file's position to its end.
std::string read_all(const Descriptor& file);

}  // namespace pmc::supervisor
