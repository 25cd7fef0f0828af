// `run_process` starts a child with `launch`, and then `watch` polls the child's two output pipes
// until the child ends or exceeds a limit. `Child` kills and reaps it on every path.
//
// The child is started with vfork, which avoids copying pmc's page tables. `posix_spawn` cannot set
// resource limits.

#include "support/process/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

#include "support/files/descriptor.hpp"
#include "support/process/job.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<bool> abandoned = false;
const int abandon_event = eventfd(0, EFD_CLOEXEC);

[[noreturn]] void fail_to(std::string_view action) {
    throw UserError(fmt::format("cannot {}: {}", action, std::generic_category().message(errno)));
}

/// One of the child's two output streams.
struct Capture {
    Descriptor reader;
    Descriptor writer;
    std::string bytes;

    Capture() {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to("open a pipe");
        reader = Descriptor(ends[0]);
        writer = Descriptor(ends[1]);
        fcntl(ends[0], F_SETFL, O_NONBLOCK);
    }

    void drain(std::size_t limit) {
        std::array<char, 65536> buffer;
        while (reader.is_open() && bytes.size() <= limit) {
            const ssize_t count = read(reader.number(), buffer.data(), buffer.size());
            if (count < 0) return;
            if (count == 0) reader.close();
            bytes.append(buffer.data(), static_cast<std::size_t>(count));
        }
    }
};

void set_limit(int resource, std::size_t value) {
    rlimit limit{};
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = std::min<rlim_t>(value, limit.rlim_max);
    setrlimit(resource, &limit);
}

/// The kernel ties a child to the thread that started it, and not to the whole process.
enum class ChildLifetime : std::uint8_t { OfThread, Independent };

/// Runs between vfork and exec, so it may only make system calls.
void prepare_child(const Command& command, const StandardStreams& streams, ChildLifetime lifetime) {
    setpgid(0, 0);
    if (lifetime == ChildLifetime::OfThread) prctl(PR_SET_PDEATHSIG, SIGKILL);
    for (std::size_t stream = 0; stream < streams.size(); ++stream) {
        dup2(streams[stream], static_cast<int>(stream));
    }
    close_the_rest_on_exec();
    for (const int number : command.inherited) fcntl(number, F_SETFD, 0);
    if (chdir(command.folder.c_str()) != 0) _exit(126);
    set_limit(RLIMIT_CORE, 0);
    set_limit(RLIMIT_FSIZE, command.limits.file_bytes);
    if (command.limits.memory_bytes) set_limit(RLIMIT_AS, *command.limits.memory_bytes);
    if (command.limits.stack_bytes) set_limit(RLIMIT_STACK, *command.limits.stack_bytes);
    signal(SIGPIPE, SIG_DFL);
    signal(SIGXFSZ, SIG_DFL);
}

std::vector<char*> c_strings(std::vector<std::string>& strings) {
    std::vector<char*> pointers;
    pointers.reserve(strings.size() + 1);
    for (std::string& string : strings) pointers.push_back(string.data());
    pointers.push_back(nullptr);
    return pointers;
}

pid_t launch(const Command& command, const StandardStreams& streams, ChildLifetime lifetime) {
    const std::string& name = command.words.at(0);
    const auto file = name.find('/') == std::string::npos ? find_on_path(name) : Path(name);
    if (!file) throw CannotStart(fmt::format("cannot run '{}': it is not on the PATH", name));

    std::vector<std::string> words = command.words;
    std::vector<std::string> variables = command.environment.value_or(std::vector<std::string>());
    std::vector<char*> arguments = c_strings(words);
    std::vector<char*> environment = c_strings(variables);
    volatile int exec_error = 0;
    const pid_t child = vfork();
    if (child == 0) {
        prepare_child(command, streams, lifetime);
        execve(file->c_str(), arguments.data(), command.environment ? environment.data() : environ);
        exec_error = errno;
        _exit(127);
    }
    if (child < 0) fail_to(fmt::format("run '{}'", name));
    if (exec_error == 0) return child;
    waitpid(child, nullptr, 0);
    throw CannotStart(
        fmt::format("cannot run '{}': {}", name, std::generic_category().message(exec_error)));
}

/// Owns a child process. The child's id cannot be reused until this class reaps it.
class Child final : public Job {
  public:
    Child(pid_t id, std::optional<int> control_socket)
        : id_(id),
          control_socket_(control_socket),
          handle_(static_cast<int>(syscall(SYS_pidfd_open, id, 0))) {}
    ~Child() override {
        if (id_ > 0) reap();
    }

    /// A pidfd, which becomes readable when the child ends. It is not open on kernels before 5.3.
    [[nodiscard]] const Descriptor& handle() const override { return handle_; }

    [[nodiscard]] bool has_ended() const override {
        siginfo_t info{};
        waitid(P_PID, static_cast<id_t>(id_), &info, WEXITED | WNOHANG | WNOWAIT);
        return info.si_pid != 0;
    }

    int reap() override {
        if (control_socket_) ask_to_stop(*control_socket_);
        kill(-id_, SIGKILL);
        kill(id_, SIGKILL);
        int status = 0;
        while (waitpid(id_, &status, 0) < 0 && errno == EINTR) continue;
        id_ = -1;
        return status;
    }

  private:
    void ask_to_stop(int control_socket) const {
        shutdown(control_socket, SHUT_WR);
        const auto deadline = Clock::now() + std::chrono::seconds(5);
        while (!has_ended() && Clock::now() < deadline) {
            pollfd end{handle_.number(), POLLIN, 0};
            poll(&end, 1, 2);
        }
    }

    pid_t id_;
    std::optional<int> control_socket_;
    Descriptor handle_;
};

decltype(ProcessResult::end) watch(Job& child, Capture& output, Capture& errors,
                                   const ResourceLimits& limits) {
    const auto deadline = Clock::now() + limits.time;
    for (int turn = 0;; ++turn) {
        const bool ended = child.has_ended();
        const std::size_t bytes_before = output.bytes.size() + errors.bytes.size();
        output.drain(limits.output_bytes);
        errors.drain(limits.output_bytes);
        if (abandoned) throw Interrupted();
        if (std::max(output.bytes.size(), errors.bytes.size()) > limits.output_bytes) {
            return ProcessResult::TooMuchOutput{};
        }
        if (ended) break;
        const auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline - Clock::now());
        if (left.count() <= 0) return ProcessResult::OutOfTime{};
        std::array<pollfd, 4> events{{{child.handle().number(), POLLIN, 0},
                                      {abandon_event, POLLIN, 0},
                                      {output.reader.number(), POLLIN, 0},
                                      {errors.reader.number(), POLLIN, 0}}};
        // Waking up for each of many small writes costs more than the writes. Let the pipe fill.
        const std::size_t received = output.bytes.size() + errors.bytes.size() - bytes_before;
        if (turn > 4 && received > 0 && received < 32768 && poll(events.data(), 2, 1) > 0) continue;
        const auto wait =
            std::min<std::int64_t>(left.count(), child.handle().is_open() ? 60000 : 2);
        poll(events.data(), events.size(), static_cast<int>(wait));
    }
    const int status = child.reap();
    if (WIFSIGNALED(status)) return ProcessResult::Killed{WTERMSIG(status)};
    return ProcessResult::Exited{WEXITSTATUS(status)};
}

}  // namespace

ProcessResult run_job(const Command& command,
                      const std::function<std::unique_ptr<Job>(const StandardStreams&)>& start) {
    if (abandoned) throw Interrupted();
    const Descriptor input = memory_file(command.input);
    Capture output;
    Capture errors;
    const auto child = start({input.number(), output.writer.number(), errors.writer.number()});
    output.writer.close();
    errors.writer.close();
    const auto end = watch(*child, output, errors, command.limits);
    return {end, std::move(output.bytes), std::move(errors.bytes)};
}

ProcessResult run_process(const Command& command) {
    return run_job(command, [&](const StandardStreams& streams) {
        return std::make_unique<Child>(launch(command, streams, ChildLifetime::OfThread),
                                       command.control_socket);
    });
}

std::unique_ptr<Job> start_service(const Command& command) {
    if (abandoned) throw Interrupted();
    const Descriptor nothing(open("/dev/null", O_RDWR | O_CLOEXEC));
    if (!nothing.is_open()) fail_to("open /dev/null");
    const StandardStreams streams{nothing.number(), nothing.number(), nothing.number()};
    return std::make_unique<Child>(launch(command, streams, ChildLifetime::Independent),
                                   command.control_socket);
}

Descriptor memory_file(std::string_view contents) {
    Descriptor file(memfd_create("pmc", MFD_CLOEXEC));
    if (!file.is_open() || !file.write_all(contents)) fail_to("hold a file in memory");
    lseek(file.number(), 0, SEEK_SET);
    return file;
}

void abandon_processes() {
    abandoned = true;
    eventfd_write(abandon_event, 1);
}

void throw_if_abandoned() {
    if (abandoned) throw Interrupted();
}

std::optional<Path> find_on_path(std::string_view name) {
    const char* const folders = std::getenv("PATH");
    for (const std::string_view folder :
         split(folders != nullptr ? folders : "/usr/bin:/bin", ':')) {
        Path file = std::filesystem::absolute(Path(folder) / name);
        std::error_code error;
        if (access(file.c_str(), X_OK) == 0 && !is_directory(file, error)) return file;
    }
    return std::nullopt;
}

Path require_tool(std::string_view name, std::string_view package) {
    if (auto file = find_on_path(name)) return *file;
    throw UserError(fmt::format("'{}' is not on the PATH: install the package {}", name, package));
}

}  // namespace pmc
