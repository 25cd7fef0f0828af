// Runs a child process with resource limits, and captures its output.
#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/error.hpp"
#include "support/files/descriptor.hpp"
#include "support/files/files.hpp"

namespace pmc {

struct ResourceLimits {
    std::chrono::milliseconds time = std::chrono::seconds(120);
    /// Applies to standard output and to standard error separately.
    std::size_t output_bytes = std::size_t{64} << 20;
    std::size_t file_bytes = std::size_t{1} << 30;
    /// Limits the address space. Leave it unset for sanitizers and for language runtimes that
    /// reserve huge ranges.
    std::optional<std::size_t> memory_bytes;
    std::optional<std::size_t> stack_bytes;
};

struct Command {
    /// The program and its arguments. A program with no slash in its name is looked up on the PATH.
    /// Any other relative path starts from `folder`.
    std::vector<std::string> words;
    Path folder = ".";
    std::string input;
    /// NAME=VALUE entries. If absent, the child inherits pmc's environment.
    std::optional<std::vector<std::string>> environment;
    ResourceLimits limits;
    /// Descriptors that the child keeps, under the same numbers.
    std::vector<int> inherited;
    /// A socket to a child that cleans up after itself. Before the child is killed, the socket is
    /// shut down and the child gets a few seconds to exit.
    std::optional<int> control_socket;
};

struct ProcessResult {
    struct Exited {
        int status = 0;
    };
    struct Killed {
        int signal = 0;
    };
    struct OutOfTime {};
    struct TooMuchOutput {};

    std::variant<Exited, Killed, OutOfTime, TooMuchOutput> end = OutOfTime{};
    std::string output;
    std::string errors;

    [[nodiscard]] bool succeeded() const {
        const auto* exited = std::get_if<Exited>(&end);
        return exited != nullptr && exited->status == 0;
    }
};

/// The command's file is missing or is not an executable.
class CannotStart : public UserError {
  public:
    using UserError::UserError;
};

/// Runs a command to its end, then kills its process group. Safe to call from many threads.
/// Throws Interrupted once `abandon_processes` has been called.
ProcessResult run_process(const Command& command);

/// Ends every running and future `run_process`. Safe in a signal handler.
void abandon_processes();
/// Throws Interrupted if `abandon_processes` has been called. Long work that starts no process
/// should call this regularly.
void throw_if_abandoned();

/// Returns an anonymous in-memory file with these contents, positioned at its start.
Descriptor memory_file(std::string_view contents);

std::optional<Path> find_on_path(std::string_view name);

/// Throws a UserError that names the Debian package if the tool is not on the PATH.
Path require_tool(std::string_view name, std::string_view package);

}  // namespace pmc
