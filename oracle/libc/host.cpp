#include "oracle/libc/host.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "oracle/limits.hpp"
#include "support/files/files.hpp"
#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

std::string normal_path(const std::string& path) { return Path(path).lexically_normal().string(); }

bool is_kernel_path(const std::string& path) {
    return path.starts_with("/dev/") || path.starts_with("/proc/") || path.starts_with("/sys/");
}

bool is_too_long(const std::string& path) {
    // The sandbox prefixes the path with its own folder, and the whole must fit in PATH_MAX.
    constexpr std::size_t longest_path = PATH_MAX / 2;
    return path.size() > longest_path ||
           std::ranges::any_of(split(path, '/'),
                               [](std::string_view step) { return step.size() > NAME_MAX; });
}

/// The kernel refuses `a/../b` unless `a` is a folder, although the normalised path is `b`.
bool leaves_a_missing_folder(const std::string& path) {
    const std::size_t last = path.rfind("/../");
    std::error_code error;
    return last != std::string::npos &&
           !std::filesystem::is_directory(path.substr(0, last + 3), error);
}

/// Waits for input. It polls for an interrupt, because the signal may go to another thread.
void await_input() {
    constexpr int milliseconds = 100;
    pollfd input{STDIN_FILENO, POLLIN, 0};
    while (::poll(&input, 1, milliseconds) <= 0) throw_if_abandoned();
}

}  // namespace

void Host::grow(std::size_t bytes) {
    if (bytes > limits::file_bytes - bytes_) {
        monitor_.limit("the input and the files take more than " +
                       std::to_string(limits::file_bytes >> 20) + " MiB");
    }
    bytes_ += bytes;
}

const std::string& Host::input_beyond(std::size_t offset) {
    while (!input_is_complete_ && invocation_.input.size() <= offset) {
        // The user must see a prompt before they answer it.
        if (access_ == HostAccess::Live) {
            std::fflush(stdout);
        } else if (invocation_.input.empty() && isatty(STDIN_FILENO) != 0) {
            std::fputs("pmc: the program reads its input: type it, and end it with Ctrl-D\n",
                       stderr);
        }
        await_input();
        std::array<char, 4096> chunk{};
        const ssize_t count = ::read(STDIN_FILENO, chunk.data(), chunk.size());
        if (count > 0) {
            grow(static_cast<std::size_t>(count));
            invocation_.input.append(chunk.data(), static_cast<std::size_t>(count));
        } else if (count == 0 || (errno != EINTR && errno != EAGAIN)) {
            input_is_complete_ = true;
        }
    }
    return invocation_.input;
}

bool Host::input_is_idle() {
    pollfd input{STDIN_FILENO, POLLIN, 0};
    return ::poll(&input, 1, 0) == 0;
}

std::optional<std::string> Host::variable(const std::string& name) {
    const std::string prefix = name + "=";
    for (const std::string& entry : invocation_.environment) {
        if (entry.starts_with(prefix)) return entry.substr(prefix.size());
    }
    const char* value = access_ != HostAccess::Sealed ? std::getenv(name.c_str()) : nullptr;
    if (value == nullptr) return std::nullopt;
    invocation_.environment.push_back(prefix + value);
    return value;
}

Host::Entry& Host::entry(const std::string& path) {
    const std::string key = normal_path(path);
    const auto refuse = [&](const std::string& why) {
        monitor_.unsupported("the oracle does not open " + abbreviate(quote(path), 80) +
                             ", which " + why);
    };
    if (is_too_long(path)) refuse("is too long a name");
    if (access_ != HostAccess::Sealed && leaves_a_missing_folder(path))
        refuse("leads through a folder that does not exist");
    if (const auto known = entries_.find(key); known != entries_.end()) return known->second;
    if (is_kernel_path(key)) refuse("belongs to the system");
    if (key == "." || key == ".." || key.ends_with('/')) refuse("is a folder");
    grow(key.size() + limits::block_overhead);

    auto given = std::ranges::find_if(invocation_.files, [&](const Invocation::File& file) {
        return normal_path(file.path) == key;
    });
    std::error_code error;
    if (access_ != HostAccess::Sealed && !path.empty()) {
        const Path real = weakly_canonical(std::filesystem::absolute(path, error), error);
        const auto [first, is_new] = first_names_.try_emplace(real.string(), key);
        if (!is_new && !error) refuse("is another name for " + quote(first->second));
    }
    if (given == invocation_.files.end() && access_ != HostAccess::Sealed &&
        std::filesystem::exists(path, error)) {
        if (!std::filesystem::is_regular_file(path, error)) refuse("is no regular file");
        if (::access(path.c_str(), R_OK) != 0) refuse("cannot be read");
        grow(std::filesystem::file_size(path, error));
        given = invocation_.files.insert(given, {path, read_file(path)});
    }
    Entry& entry = entries_[key];
    if (given != invocation_.files.end())
        entry.file = std::make_shared<File>(File{given->contents});
    return entry;
}

std::shared_ptr<File> Host::find(const std::string& path) { return entry(path).file; }

bool Host::has_folder_for(const std::string& path) const {
    const Path folder = Path(normal_path(path)).parent_path();
    const auto is_within = [&](const std::string& other) {
        return normal_path(other).starts_with((folder / "").string());
    };
    std::error_code error;
    return folder.empty() || std::ranges::any_of(invocation_.created_files, is_within) ||
           std::ranges::any_of(invocation_.files, is_within, &Invocation::File::path) ||
           (access_ != HostAccess::Sealed && std::filesystem::is_directory(folder, error));
}

std::shared_ptr<File> Host::create(const std::string& path) {
    Entry& found = entry(path);
    if (!found.file && !path.empty() && has_folder_for(path)) {
        const Path folder = Path(path).parent_path();
        if (access_ != HostAccess::Sealed && Path(path).is_absolute() &&
            ::access(folder.c_str(), W_OK) != 0) {
            monitor_.unsupported("whether " + quote(path) + " can be created is up to the host");
        }
        found = {std::make_shared<File>(), true};
        if (std::ranges::find(invocation_.created_files, path) == invocation_.created_files.end()) {
            invocation_.created_files.push_back(path);
        }
    }
    return found.file;
}

bool Host::remove(const std::string& path) {
    Entry& found = entry(path);
    if (!found.file) return false;
    found = {nullptr, true};
    return true;
}

Invocation Host::finish() {
    if (access_ == HostAccess::Live) std::fflush(stdout);
    if (access_ >= HostAccess::Writing) {
        for (const auto& [path, entry] : entries_) {
            if (entry.file && (entry.replaced || entry.file->version != 0)) {
                write_file(path, entry.file->contents);
            } else if (entry.replaced) {
                ::unlink(path.c_str());
            }
        }
    }
    return std::move(invocation_);
}

}  // namespace pmc::oracle
