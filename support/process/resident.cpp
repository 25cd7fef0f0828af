// A resident is process 1 of a bubblewrap that has the whole disk and no network. It runs no
// command itself. For each order it forks a supervisor into new user, mount, process, IPC and host
// name namespaces. The supervisor builds the command's file system, drops its capabilities, and
// only then starts the command. The command cannot name the resident, and the resident reads
// nothing that a command wrote. The namespaces end with the supervisor, so nothing is cleaned up.
//
// Only the network namespace is shared by consecutive commands, because it is slow to make. If a
// command has used it, the receipt says so, and pmc replaces the resident.

#include "support/process/resident.hpp"

#include <fcntl.h>
#include <linux/capability.h>
#include <poll.h>
#include <sched.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <array>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <span>
#include <vector>

#include "support/process/private_root.hpp"
#include "support/process/supervisor_protocol.hpp"

namespace pmc::supervisor {
namespace {

struct Delivery {
    Order order;
    std::vector<Descriptor> files;
};

std::optional<Delivery> receive_order(const Descriptor& channel) {
    Delivery delivery;
    iovec data{&delivery.order, sizeof delivery.order};
    std::array<char, CMSG_SPACE(Order::most_files * sizeof(int))> control{};
    msghdr message{.msg_iov = &data,
                   .msg_iovlen = 1,
                   .msg_control = control.data(),
                   .msg_controllen = control.size()};
    if (recvmsg(channel.number(), &message, MSG_CMSG_CLOEXEC) <= 0) return std::nullopt;
    cmsghdr header{};
    std::memcpy(&header, control.data(), sizeof header);
    for (std::size_t at = CMSG_LEN(0); at < header.cmsg_len; at += sizeof(int)) {
        int number = -1;
        std::memcpy(&number, &control[at], sizeof number);
        delivery.files.emplace_back(number);
    }
    if ((message.msg_flags & MSG_CTRUNC) != 0 || delivery.files.size() < Order::Attachments) {
        return std::nullopt;
    }
    return delivery;
}

/// What a process without capabilities can leave in a network namespace: sockets, flow labels, and
/// the effects of packets, which the counters betray.
struct NetworkState {
    std::uint64_t sockets = 0;
    std::string tables;

    /// The kernel frees bubblewrap's own socket late, so the number of sockets may fall.
    [[nodiscard]] bool adds_nothing_to(const NetworkState& earlier) const {
        return sockets <= earlier.sockets && tables == earlier.tables;
    }
};

std::optional<NetworkState> network_state() {
    const auto table = [](const std::string& name) {
        return read_all(Descriptor(open(("/proc/self/net/" + name).c_str(), O_RDONLY | O_CLOEXEC)));
    };
    constexpr std::string_view label = "sockets: used ";
    const std::string totals = table("sockstat");
    if (!totals.starts_with(label)) return std::nullopt;
    NetworkState state{std::strtoull(&totals[label.size()], nullptr, 10)};
    for (const char* name : {"unix", "dev", "snmp", "snmp6", "ip6_flowlabel"})
        state.tables += table(name);
    return state;
}

struct Identity {
    uid_t user = geteuid();
    gid_t group = getegid();
};

/// Gives this process the same ids in its new user namespace as it had outside.
bool assume(const Identity& identity) {
    const auto set = [](const char* path, const std::string& text) {
        return Descriptor(open(path, O_WRONLY | O_CLOEXEC)).write_all(text);
    };
    const auto to_itself = [](unsigned id) {
        return std::to_string(id) + ' ' + std::to_string(id) + " 1";
    };
    return set("/proc/self/uid_map", to_itself(identity.user)) &&
           set("/proc/self/setgroups", "deny") &&
           set("/proc/self/gid_map", to_itself(identity.group));
}

bool drop_capabilities() {
    for (unsigned long number = 0; prctl(PR_CAPBSET_DROP, number, 0UL, 0UL, 0UL) == 0;) ++number;
    // The first number past the last capability is invalid.
    if (errno != EINVAL) return false;
    __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> none{};
    return syscall(SYS_capset, &header, none.data()) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0;
}

/// Runs in the new namespaces, and returns the supervisor's exit status.
int become_supervisor(Delivery& delivery, const Identity& identity, Supervise supervise) {
    std::vector<Descriptor>& files = delivery.files;
    if (!assume(identity) ||
        !enter_private_root(read_all(files[Order::Layout]),
                            std::span(files).subspan(Order::Attachments)) ||
        !drop_capabilities()) {
        return 1;
    }
    files.resize(Order::Layout);
    for (const Order::File stream : {Order::Input, Order::Output, Order::Errors}) {
        if (dup2(files[stream].number(), static_cast<int>(stream)) < 0) return 1;
    }
    const Descriptor& control_socket = files[Order::ControlSocket];
    if (!control_socket.write_all("!")) return 1;
    return supervise(files[Order::Task], control_socket.number());
}

}  // namespace

void reside(Descriptor channel, Supervise supervise) {
    constexpr unsigned long namespaces =
        CLONE_NEWUSER | CLONE_NEWNS | CLONE_NEWPID | CLONE_NEWIPC | CLONE_NEWUTS;
    // If pmc's parent ignored this signal, no status would be kept for `waitpid`.
    signal(SIGCHLD, SIG_DFL);
    const Identity identity;
    auto network = network_state();
    if (!network) return;
    while (auto delivery = receive_order(channel)) {
        prctl(PR_SET_NAME, delivery->order.name.data());
        int handle_number = -1;
        const auto child = static_cast<pid_t>(syscall(SYS_clone, namespaces | CLONE_PIDFD | SIGCHLD,
                                                      nullptr, &handle_number, nullptr, nullptr));
        if (child == 0) {
            channel.close();
            _exit(become_supervisor(*delivery, identity, supervise));
        }
        const Descriptor handle(handle_number);
        if (!handle.is_open()) return;
        delivery.reset();

        // pmc sends nothing while a command runs, so an event on the channel means that it is gone.
        std::array<pollfd, 2> events{{{channel.number(), POLLIN, 0}, {handle.number(), POLLIN, 0}}};
        while (poll(events.data(), events.size(), -1) < 0 && errno == EINTR) continue;
        Receipt receipt;
        if (events[1].revents == 0 || waitpid(child, &receipt.status, 0) != child) return;
        if (auto after = network_state(); after && after->adds_nothing_to(*network)) {
            receipt.network = Receipt::Network::Untouched;
            network = std::move(after);
        }
        if (send(channel.number(), &receipt, sizeof receipt, MSG_NOSIGNAL) <= 0) return;
    }
}

std::string read_all(const Descriptor& file) {
    std::string bytes;
    std::array<char, 4096> buffer;
    for (ssize_t count = 0; (count = read(file.number(), buffer.data(), buffer.size())) > 0;) {
        bytes.append(buffer.data(), static_cast<std::size_t>(count));
    }
    return bytes;
}

}  // namespace pmc::supervisor
