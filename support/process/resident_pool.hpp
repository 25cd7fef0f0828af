// Runs a supervisor in a long-lived sandbox, which is much cheaper than starting bubblewrap.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "support/process/process.hpp"

namespace pmc {

/// What a resident needs to start a supervisor.
struct ResidentOrder {
    /// Bubblewrap's arguments for the command's file system, and the files that they name.
    const std::vector<std::string>& layout;
    const std::vector<Descriptor>& attachments;
    /// The supervisor's request, and its end of the control socket.
    int request = -1;
    int control_socket = -1;
};

/// The supervisor's executable, as a file in memory.
const Descriptor& supervisor_image();

/// `supervisor` gives the input, the limits and pmc's end of the control socket. Returns nothing if
/// the command was never started, so that it can be run in a sandbox of its own. Throws UserError
/// if the resident is lost while the command runs. Safe to call from many threads.
std::optional<ProcessResult> run_in_resident(const Command& supervisor, const ResidentOrder& order);

/// Whether a command has run in a resident.
bool residents_work();

}  // namespace pmc
