// The supervisor is the parent of a confined command, and process 1 in a sandbox. It is a
// static executable that is embedded in pmc.
//
// It exists because bubblewrap reports a signal as an exit status, and because resource limits
// count neither a whole process tree nor root's processes. So the supervisor waits for the command
// itself, and periodically adds up the tree's memory, threads and disk use. Start at `serve`.
//
//     supervisor REQUEST CONTROL_SOCKET
//
// Both arguments are file descriptors. The supervisor reads a Request from the first and writes a
// Report to the second. If pmc shuts the socket down, the supervisor kills the whole tree.
//
//     supervisor CHANNEL
//
// With one descriptor, the program is a resident, which forks many supervisors: see resident.cpp.

#include <fcntl.h>
#include <grp.h>
#include <poll.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "support/files/descriptor.hpp"
#include "support/process/resident.hpp"
#include "support/process/supervisor_protocol.hpp"

namespace pmc::supervisor {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using End = Report::End;

struct Process {
    pid_t id = 0;
    std::uint64_t threads = 0;
    std::uint64_t resident_pages = 0;
};

/// Returns a field of /proc/ID/stat, numbered as in proc(5). Field 2 is the process's name, which
/// may contain any character, so counting starts from the last parenthesis.
std::uint64_t stat_field(const std::string& stat, int number) {
    std::size_t position = stat.rfind(')');
    for (int field = 2; field < number && position != std::string::npos; ++field) {
        position = stat.find(' ', position + 1);
    }
    return position == std::string::npos ? 0 : std::strtoull(&stat[position], nullptr, 10);
}

std::vector<Process> descendants() {
    std::multimap<pid_t, Process> by_parent;
    std::error_code error;
    for (fs::directory_iterator entry("/proc", error), end; !error && entry != end;
         entry.increment(error)) {
        const pid_t id = std::atoi(entry->path().filename().c_str());
        if (id <= 0) continue;
        const std::string stat =
            read_all(Descriptor(open((entry->path() / "stat").c_str(), O_RDONLY)));
        by_parent.emplace(static_cast<pid_t>(stat_field(stat, 4)),
                          Process{id, stat_field(stat, 20), stat_field(stat, 24)});
    }
    std::vector<Process> tree{{getpid()}};
    for (std::size_t next = 0; next < tree.size(); ++next) {
        while (auto child = by_parent.extract(tree[next].id)) tree.push_back(child.mapped());
    }
    tree.erase(tree.begin());
    return tree;
}

std::uint64_t working_folder_bytes() {
    std::uint64_t total = 0;
    std::error_code error;
    for (fs::recursive_directory_iterator
             entry(".", fs::directory_options::skip_permission_denied, error),
         end;
         !error && entry != end; entry.increment(error)) {
        struct stat status {};
        if (lstat(entry->path().c_str(), &status) != 0) continue;
        // An empty file still takes an inode.
        total += std::max<std::uint64_t>(static_cast<std::uint64_t>(status.st_blocks) * 512, 4096);
    }
    return total;
}

/// A request, with the strings that follow it.
struct Task : Request {
    std::vector<char*> unlimited_folders;
    std::vector<char*> executables;
    char* file = nullptr;
    /// Both lists end with a null pointer.
    std::vector<char*> variables;
    std::vector<char*> arguments;
};

/// The task points into `message`.
Task parse_task(std::string& message) {
    Request request;
    std::memcpy(&request, message.data(), sizeof request);
    std::size_t at = sizeof request;
    const auto take = [&](std::uint64_t count) {
        std::vector<char*> words;
        for (; words.size() < count && at < message.size(); at += std::strlen(&message[at]) + 1)
            words.push_back(&message[at]);
        return words;
    };
    Task task{request,       take(request.unlimited_folder_count), take(request.executable_count),
              take(1).at(0), take(request.variable_count),         take(UINT64_MAX)};
    task.variables.push_back(nullptr);
    task.arguments.push_back(nullptr);
    return task;
}

std::uint64_t file_system_bytes(const std::vector<char*>& folders) {
    std::uint64_t total = 0;
    for (const char* folder : folders) {
        struct statvfs system {};
        if (statvfs(folder, &system) == 0)
            total += (system.f_blocks - system.f_bfree) * system.f_frsize;
    }
    return total;
}

std::optional<End> exceeded_quota(const Task& task) {
    Process all;
    for (const Process& process : descendants()) {
        all.threads += process.threads;
        all.resident_pages += process.resident_pages;
    }
    const auto page_bytes = static_cast<std::uint64_t>(getpagesize());
    if (all.threads > task.processes) return End::OverProcesses;
    if (all.resident_pages * page_bytes > task.memory_bytes) return End::OverMemory;
    if (task.disk_bytes != 0 && working_folder_bytes() > task.disk_bytes) return End::OverDisk;
    if (file_system_bytes(task.unlimited_folders) > task.unlimited_folder_bytes)
        return End::OverDisk;
    return std::nullopt;
}

void set_limit(int resource, std::uint64_t value) {
    rlimit limit{};
    if (value == 0 || getrlimit(resource, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max = std::min<rlim_t>(value, limit.rlim_max);
    setrlimit(resource, &limit);
}

/// Gives up root's rights for good.
bool become_user(uid_t user, gid_t group) {
    // A command may open /dev/stdout and the like, which only the owner of a pipe can.
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fchown(stream, user, group) != 0) break;
    }
    return setgroups(0, nullptr) == 0 && setgid(group) == 0 && setuid(user) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0;
}

/// Applies the limits and executes the command. Returns only if the command cannot start.
void become_command(const Task& task) {
    setsid();
    if (task.user != 0 && !become_user(task.user, task.group)) {
        // This is no fault of the command's.
        errno = EAGAIN;
        return;
    }
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Miscompiled code often reads an address by mistake, and should do the same on every run.
    // Where a container forbids this, addresses stay random.
    personality(static_cast<unsigned>(personality(0xffffffff)) | ADDR_NO_RANDOMIZE);
    set_limit(RLIMIT_FSIZE, task.file_bytes);
    set_limit(RLIMIT_STACK, task.stack_bytes);
    set_limit(RLIMIT_AS, task.address_space_bytes);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    // A child of another thread of pmc may briefly hold the new executable open, so retry on
    // ETXTBSY.
    for (int attempt = 0; attempt < 1000; ++attempt) {
        execve(task.file, task.arguments.data(), task.variables.data());
        if (errno != ETXTBSY) return;
        usleep(2000);
    }
}

/// Returns the command's process id, or -1 with `errno` set if the command cannot start.
pid_t start(const Task& task) {
    for (const char* file : task.executables) chmod(file, 0755);
    volatile int cause = 0;
    const pid_t child = vfork();
    if (child == 0) {
        become_command(task);
        cause = errno;
        _exit(127);
    }
    if (cause == 0) return child;
    errno = cause;
    return -1;
}

Report watch(pid_t command, const Task& task, int control_socket, int child_signals) {
    using std::chrono::milliseconds;
    const auto deadline = Clock::now() + milliseconds(task.milliseconds);
    auto next_measurement = Clock::now() + milliseconds(20);
    while (true) {
        int status = 0;
        for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (ended != command) continue;
            if (WIFSIGNALED(status)) return {End::Killed, WTERMSIG(status)};
            return {End::Exited, WEXITSTATUS(status)};
        }
        const auto now = Clock::now();
        if (now >= deadline) return {End::OutOfTime};
        if (now >= next_measurement) {
            if (const auto end = exceeded_quota(task)) return {*end};
            // Measure less often when measuring is slow, so that it takes only a small share of the
            // time on a busy machine.
            next_measurement =
                Clock::now() + std::clamp<Clock::duration>(10 * (Clock::now() - now),
                                                           milliseconds(20), milliseconds(200));
        }
        std::array<pollfd, 2> events{{{control_socket, POLLIN, 0}, {child_signals, POLLIN, 0}}};
        const auto wait =
            std::chrono::ceil<milliseconds>(std::min(next_measurement, deadline) - now);
        poll(events.data(), events.size(), static_cast<int>(wait.count()));
        if (events[0].revents != 0) return {End::Cancelled};
        signalfd_siginfo signal_info;
        while (read(child_signals, &signal_info, sizeof signal_info) > 0) continue;
    }
}

/// The supervisor is a subreaper and so adopts all orphans. Once it has no child, no descendant is
/// left.
void kill_descendants() {
    while (true) {
        pid_t ended = 0;
        while ((ended = waitpid(-1, nullptr, WNOHANG)) > 0) continue;
        if (ended < 0) return;
        for (const Process& process : descendants()) {
            // Kill whole process groups, so that a process cannot escape by forking quickly. The
            // command has its own session, so these groups contain no unrelated process.
            const pid_t group = getpgid(process.id);
            kill(group > 1 && group != getpgrp() ? -group : process.id, SIGKILL);
        }
        usleep(200);
    }
}

Report serve(const Task& task, int control_socket) {
    close_the_rest_on_exec();
    fcntl(control_socket, F_SETFD, FD_CLOEXEC);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    // Keeps the command from tracing the supervisor or borrowing its descriptors.
    prctl(PR_SET_DUMPABLE, 0);
    // Stay alive if pmc dies. The control socket then closes, and the descendants must still be
    // killed.
    prctl(PR_SET_PDEATHSIG, 0);
    for (int number = 1; number < SIGRTMIN; ++number) signal(number, SIG_DFL);
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_SETMASK, &signals, nullptr);
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    const Descriptor child_signals(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));

    const pid_t command = start(task);
    const Report report = command < 0
                              ? Report{End::CannotStart, errno}
                              : watch(command, task, control_socket, child_signals.number());
    kill_descendants();
    return report;
}

int supervise(const Descriptor& request, int control_socket) {
    std::string message = read_all(request);
    if (message.size() <= sizeof(Request)) return 2;
    const Report report = serve(parse_task(message), control_socket);
    return write(control_socket, &report, sizeof report) > 0 ? 0 : 1;
}

}  // namespace
}  // namespace pmc::supervisor

int main(int count, char** arguments) {
    namespace supervisor = pmc::supervisor;
    if (count != 2 && count != 3) return 2;
    pmc::Descriptor first(std::atoi(arguments[1]));
    if (count == 3) return supervisor::supervise(first, std::atoi(arguments[2]));
    supervisor::reside(std::move(first), supervisor::supervise);
    return 0;
}
