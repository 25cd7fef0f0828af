// Descriptor, a file descriptor that closes itself.
#pragma once

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>
#include <utility>

namespace pmc {

class Descriptor {
  public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor() { close(); }

    [[nodiscard]] int number() const { return number_; }
    [[nodiscard]] bool is_open() const { return number_ >= 0; }
    void close() {
        if (is_open()) ::close(std::exchange(number_, -1));
    }

    /// Returns false, with errno set, if not all the bytes could be written.
    [[nodiscard]] bool write_all(std::string_view bytes) const {
        while (!bytes.empty()) {
            const ssize_t written = ::write(number_, bytes.data(), bytes.size());
            if (written < 0 && errno != EINTR) return false;
            if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
        }
        return true;
    }

  private:
    int number_;
};

/// Keeps all descriptors but the three standard ones from the next `exec`. Makes only system calls.
inline void close_the_rest_on_exec() {
    // close_range(2) and its flag CLOSE_RANGE_CLOEXEC, which old headers lack.
    constexpr long close_range_call = 436;
    constexpr unsigned on_exec = 4;
    if (syscall(close_range_call, 3U, ~0U, on_exec) == 0) return;
    // Linux before 5.11 has no such call. Descriptors are given out lowest first, so a long gap
    // means that the rest is unused.
    constexpr int long_gap = 256;
    for (int number = 3, gap = 0; gap < long_gap; ++number)
        gap = fcntl(number, F_SETFD, FD_CLOEXEC) == 0 ? 0 : gap + 1;
}

}  // namespace pmc
