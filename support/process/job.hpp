// The parts of `run_process`, for a process that is started in another way. See process.cpp.
#pragma once

#include <array>
#include <functional>
#include <memory>

#include "support/process/process.hpp"

namespace pmc {

/// A process that has been started. The destructor stops it.
class Job {
  public:
    Job() = default;
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;
    virtual ~Job() = default;

    /// Becomes readable when the process ends. If it is not open, ask `has_ended` often.
    [[nodiscard]] virtual const Descriptor& handle() const = 0;
    [[nodiscard]] virtual bool has_ended() const = 0;
    /// Stops the process if it still runs, and returns its status as `waitpid` gives it.
    virtual int reap() = 0;
};

/// Standard input, output and error.
using StandardStreams = std::array<int, 3>;

/// Like `run_process`, but `start` starts the process. Only the command's input and its limits on
/// time and output are used.
ProcessResult run_job(const Command& command,
                      const std::function<std::unique_ptr<Job>(const StandardStreams&)>& start);

/// Starts a process that outlives the calling thread, and whose output is discarded. It must exit
/// by itself when the command's control socket closes, or it would outlive pmc too.
std::unique_ptr<Job> start_service(const Command& command);

}  // namespace pmc
