// The supervisor: the parent of a confined command, and process 1 under bubblewrap. It is a static
// executable that pmc carries inside itself.
//
// Bubblewrap reports a signal as a status, and resource limits count neither a whole process tree
// nor root's processes. So the supervisor waits for the command itself, and adds up what the tree
// holds.
//
//     supervisor ORDERS LINE
//
// Both are descriptors. The report goes down LINE, and pmc hangs it up to have everything killed.

#include <fcntl.h>
#include <poll.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/stat.h>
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
#include "support/process/supervisor_protocol.hpp"

namespace pmc::supervisor {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;
using End = Report::End;

std::string read_all(const Descriptor& file) {
    std::string bytes;
    std::array<char, 4096> buffer;
    for (ssize_t count = 0; (count = read(file.number(), buffer.data(), buffer.size())) > 0;) {
        bytes.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return bytes;
}

struct Process {
    pid_t id = 0;
    std::uint64_t threads = 0;
    std::uint64_t resident_pages = 0;
};

/// A field of /proc/ID/stat, numbered as in proc(5). The second is a name that may hold anything.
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

std::optional<End> excess(const Orders& orders) {
    Process all;
    for (const Process& process : descendants()) {
        all.threads += process.threads;
        all.resident_pages += process.resident_pages;
    }
    const auto page_bytes = static_cast<std::uint64_t>(getpagesize());
    if (all.threads > orders.processes) return End::OverProcesses;
    if (all.resident_pages * page_bytes > orders.memory_bytes) return End::OverMemory;
    if (orders.disk_bytes != 0 && working_folder_bytes() > orders.disk_bytes) return End::OverDisk;
    return std::nullopt;
}

void impose(int resource, std::uint64_t value) {
    rlimit limit{};
    if (value == 0 || getrlimit(resource, &limit) != 0) return;
    limit.rlim_cur = limit.rlim_max = std::min<rlim_t>(value, limit.rlim_max);
    setrlimit(resource, &limit);
}

/// Returns only if the command cannot start.
void become_command(const Orders& orders, char* file, char** arguments, char** variables) {
    setsid();
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    // Miscompiled code often reads an address by mistake, and should do the same on every run.
    // Where a container forbids this, addresses stay random.
    personality(static_cast<unsigned>(personality(0xffffffff)) | ADDR_NO_RANDOMIZE);
    impose(RLIMIT_FSIZE, orders.file_bytes);
    impose(RLIMIT_STACK, orders.stack_bytes);
    impose(RLIMIT_AS, orders.address_space_bytes);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    // A child of another thread of pmc may hold the new file open for a moment.
    for (int attempt = 0; attempt < 1000; ++attempt) {
        execve(file, arguments, variables);
        if (errno != ETXTBSY) return;
        usleep(2000);
    }
}

/// Negative, with `errno` set, if it cannot start.
pid_t start(const Orders& orders, std::string strings) {
    std::vector<char*> words;
    for (std::size_t at = 0; at < strings.size(); at += std::strlen(&strings[at]) + 1) {
        words.push_back(&strings[at]);
    }
    words.insert(words.begin() + 1 + static_cast<std::ptrdiff_t>(orders.variable_count), nullptr);
    words.push_back(nullptr);
    volatile int cause = 0;
    const pid_t child = vfork();
    if (child == 0) {
        become_command(orders, words[0], &words[orders.variable_count + 2], &words[1]);
        cause = errno;
        _exit(127);
    }
    if (cause == 0) return child;
    errno = cause;
    return -1;
}

Report watch(pid_t command, const Orders& orders, int line, int deaths) {
    using std::chrono::milliseconds;
    const auto deadline = Clock::now() + milliseconds(orders.milliseconds);
    auto next_count = Clock::now() + milliseconds(20);
    while (true) {
        int status = 0;
        for (pid_t ended = 0; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
            if (ended != command) continue;
            if (WIFSIGNALED(status)) return {End::Killed, WTERMSIG(status)};
            return {End::Exited, WEXITSTATUS(status)};
        }
        const auto now = Clock::now();
        if (now >= deadline) return {End::OutOfTime};
        if (now >= next_count) {
            if (const auto end = excess(orders)) return {*end};
            // Counting should take a small share of the time, even on a crowded machine.
            next_count =
                Clock::now() + std::clamp<Clock::duration>(10 * (Clock::now() - now),
                                                           milliseconds(20), milliseconds(200));
        }
        std::array<pollfd, 2> events{{{line, POLLIN, 0}, {deaths, POLLIN, 0}}};
        const auto wait = std::chrono::ceil<milliseconds>(std::min(next_count, deadline) - now);
        poll(events.data(), events.size(), static_cast<int>(wait.count()));
        if (events[0].revents != 0) return {End::Dismissed};
        signalfd_siginfo death;
        while (read(deaths, &death, sizeof death) > 0) continue;
    }
}

/// Orphans come to the supervisor, so once it has no child, nothing is left.
void kill_descendants() {
    while (true) {
        pid_t ended = 0;
        while ((ended = waitpid(-1, nullptr, WNOHANG)) > 0) continue;
        if (ended < 0) return;
        for (const Process& process : descendants()) {
            // Whole groups, since forking cannot outrun that. The command has a session of its
            // own, so they hold nobody else.
            const pid_t group = getpgid(process.id);
            kill(group > 1 && group != getpgrp() ? -group : process.id, SIGKILL);
        }
        usleep(200);
    }
}

Report serve(const std::string& message, int line) {
    Orders orders;
    std::memcpy(&orders, message.data(), sizeof orders);
    close_range(3, ~0U, CLOSE_RANGE_CLOEXEC);
    fcntl(line, F_SETFD, FD_CLOEXEC);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    // Keeps the command from tracing the supervisor or borrowing its descriptors.
    prctl(PR_SET_DUMPABLE, 0);
    // If pmc dies the line tells us, and there is still work to do.
    prctl(PR_SET_PDEATHSIG, 0);
    for (int number = 1; number < SIGRTMIN; ++number) signal(number, SIG_DFL);
    sigset_t signals;
    sigfillset(&signals);
    sigprocmask(SIG_SETMASK, &signals, nullptr);
    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    const Descriptor deaths(signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK));

    const pid_t command = start(orders, message.substr(sizeof orders));
    const Report report = command < 0 ? Report{End::CannotStart, errno}
                                      : watch(command, orders, line, deaths.number());
    kill_descendants();
    return report;
}

}  // namespace
}  // namespace pmc::supervisor

int main(int count, char** arguments) {
    namespace supervisor = pmc::supervisor;
    if (count != 3) return 2;
    const std::string message = supervisor::read_all(pmc::Descriptor(std::atoi(arguments[1])));
    if (message.size() <= sizeof(supervisor::Orders)) return 2;
    const int line = std::atoi(arguments[2]);
    const supervisor::Report report = supervisor::serve(message, line);
    return write(line, &report, sizeof report) > 0 ? 0 : 1;
}
