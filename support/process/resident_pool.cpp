// A resident (see resident.cpp) serves one command at a time, with any view. A caller takes an idle
// one or starts a new one, so there are never more of them than commands that ran at once. A
// resident goes back to the pool only if it has answered that the command left nothing behind.

#include "support/process/resident_pool.hpp"

#include <fmt/format.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstring>
#include <mutex>

#include "support/process/bubblewrap.hpp"
#include "support/process/job.hpp"
#include "support/process/supervisor_protocol.hpp"

// The supervisor's executable: see cmake/embedded.cmake.
extern "C" const char pmc_supervisor_begin[], pmc_supervisor_end[];

namespace pmc {
namespace {

struct Resident {
    /// The resident exits when this closes, which it also does if pmc is killed.
    Descriptor channel;
    /// Ending this reaps the resident, and so adds its commands' processor time to pmc's.
    std::unique_ptr<Job> process;
    pid_t parent = getpid();
};

std::unique_ptr<Resident> start_resident() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) return nullptr;
    auto resident = std::make_unique<Resident>();
    resident->channel = Descriptor(ends[0]);
    const Descriptor their_end(ends[1]);
    const int image = supervisor_image().number();
    std::vector<std::string> words = bubblewrap_words();
    // Without this capability, root cannot be root in a nested user namespace.
    if (geteuid() == 0) words.insert(words.end(), {"--cap-add", "CAP_SETFCAP"});
    words.insert(words.end(), {"--dev-bind", "/", "/", fmt::format("/proc/self/fd/{}", image),
                               std::to_string(their_end.number())});
    try {
        resident->process = start_service({.words = std::move(words),
                                           .folder = "/",
                                           .environment = std::vector<std::string>(),
                                           .inherited = {image, their_end.number()},
                                           .control_socket = resident->channel.number()});
    } catch (const UserError&) {
        return nullptr;
    }
    return resident;
}

class ResidentPool {
  public:
    ResidentPool() = default;
    ResidentPool(const ResidentPool&) = delete;
    ResidentPool& operator=(const ResidentPool&) = delete;
    ~ResidentPool() { clear(); }

    /// Returns null if no resident can be started.
    std::unique_ptr<Resident> take() {
        auto resident = take_idle();
        return resident ? std::move(resident) : start_resident();
    }

    void give_back(std::unique_ptr<Resident> resident) {
        const std::scoped_lock lock(mutex_);
        idle_.push_back(std::move(resident));
    }

    void clear() {
        while (take_idle()) continue;
    }

  private:
    std::unique_ptr<Resident> take_idle() {
        const std::scoped_lock lock(mutex_);
        while (!idle_.empty()) {
            auto resident = std::move(idle_.back());
            idle_.pop_back();
            if (resident->parent == getpid()) return resident;
            // After a fork, the child must neither use nor stop its parent's residents.
            disowned_.push_back(resident->process.release());
        }
        return nullptr;
    }

    std::mutex mutex_;
    std::vector<std::unique_ptr<Resident>> idle_;
    std::vector<Job*> disowned_;
};

bool send_order(const Resident& resident, const std::vector<int>& files) {
    supervisor::Order order;
    prctl(PR_GET_NAME, order.name.data());
    iovec data{&order, sizeof order};
    const std::size_t bytes = files.size() * sizeof(int);
    std::vector<char> control(CMSG_SPACE(bytes));
    const msghdr message{.msg_iov = &data,
                         .msg_iovlen = 1,
                         .msg_control = control.data(),
                         .msg_controllen = control.size()};
    const cmsghdr header{CMSG_LEN(bytes), SOL_SOCKET, SCM_RIGHTS};
    std::memcpy(control.data(), &header, sizeof header);
    std::memcpy(control.data() + CMSG_LEN(0), files.data(), bytes);
    return sendmsg(resident.channel.number(), &message, MSG_NOSIGNAL) > 0;
}

/// A supervisor that a resident has been told to start. `receipt` is set once it is known to be
/// gone.
class OrderedJob : public Job {
  public:
    OrderedJob(const Resident& resident, int control_socket,
               std::optional<supervisor::Receipt>& receipt)
        : resident_(resident), control_socket_(control_socket), receipt_(receipt) {}
    ~OrderedJob() override { stop(); }

    [[nodiscard]] const Descriptor& handle() const override { return resident_.channel; }
    [[nodiscard]] bool has_ended() const override { return answers_within(0); }
    int reap() override {
        stop();
        return receipt_ ? receipt_->status : SIGKILL;
    }

  private:
    [[nodiscard]] bool answers_within(int milliseconds) const {
        pollfd answer{resident_.channel.number(), POLLIN, 0};
        int ready = 0;
        while ((ready = poll(&answer, 1, milliseconds)) < 0 && errno == EINTR) continue;
        return ready > 0;
    }

    void stop() {
        if (std::exchange(is_stopped_, true)) return;
        shutdown(control_socket_, SHUT_WR);
        supervisor::Receipt receipt;
        if (answers_within(5000) &&
            recv(resident_.channel.number(), &receipt, sizeof receipt, MSG_DONTWAIT) > 0) {
            receipt_ = receipt;
        }
    }

    const Resident& resident_;
    int control_socket_;
    std::optional<supervisor::Receipt>& receipt_;
    bool is_stopped_ = false;
};

std::optional<ProcessResult> run_order(const Command& command, const ResidentOrder& order,
                                       ResidentPool& pool) {
    std::unique_ptr<Resident> resident = pool.take();
    if (!resident) return std::nullopt;
    std::string words;
    for (const std::string& word : order.layout) words.append(word, 0, word.find('\0')) += '\0';
    const Descriptor layout = memory_file(words);
    const int control_socket = *command.control_socket;

    std::optional<supervisor::Receipt> receipt;
    ProcessResult result = run_job(command, [&](const StandardStreams& streams) {
        std::vector<int> files(streams.begin(), streams.end());
        files.insert(files.end(), {order.request, order.control_socket, layout.number()});
        for (const Descriptor& file : order.attachments) files.push_back(file.number());
        // Closing the channel ends the job at once, with no receipt.
        if (!send_order(*resident, files)) shutdown(resident->channel.number(), SHUT_RDWR);
        return std::make_unique<OrderedJob>(*resident, control_socket, receipt);
    });
    if (receipt && receipt->network == supervisor::Receipt::Network::Untouched) {
        pool.give_back(std::move(resident));
    } else {
        resident.reset();
    }

    char mark = 0;
    if (recv(control_socket, &mark, 1, MSG_DONTWAIT) <= 0) return std::nullopt;
    if (!receipt) throw UserError("the sandbox failed: it was lost while a command ran");
    return result;
}

// Some machines allow bubblewrap but no namespaces inside it. The first command finds that out.
enum class Residents : std::uint8_t { Untried, Work, Fail };
std::atomic<Residents> residents = Residents::Untried;

}  // namespace

bool residents_work() { return residents == Residents::Work; }

const Descriptor& supervisor_image() {
    static const Descriptor image = memory_file({pmc_supervisor_begin, pmc_supervisor_end});
    return image;
}

std::optional<ProcessResult> run_in_resident(const Command& supervisor,
                                             const ResidentOrder& order) {
    static ResidentPool pool;
    if (residents == Residents::Fail ||
        order.attachments.size() > supervisor::Order::most_files - supervisor::Order::Attachments) {
        return std::nullopt;
    }
    try {
        auto result = run_order(supervisor, order, pool);
        Residents untried = Residents::Untried;
        if (result) {
            residents = Residents::Work;
        } else if (residents.compare_exchange_strong(untried, Residents::Fail)) {
            pool.clear();
        }
        return result;
    } catch (const Interrupted&) {
        // pmc may end by a signal, and would then not reap the idle residents.
        pool.clear();
        throw;
    }
}

}  // namespace pmc
