// Graceful shutdown on a signal.
#pragma once

namespace pmc::cli {

/// After this call, SIGINT, SIGTERM and SIGHUP end the child processes, so that the command can
/// clean up and report. A second signal ends pmc at once.
void stop_gracefully_on_signals();

/// Ends the process as the signal that it caught would have.
int die_of_signal();

}  // namespace pmc::cli
