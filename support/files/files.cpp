#include "support/files/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <cstdlib>
#include <mutex>
#include <random>
#include <set>

#include "support/error.hpp"
#include "support/files/descriptor.hpp"

namespace pmc {
namespace {

constexpr std::size_t largest_file = std::size_t{256} << 20;

[[noreturn]] void fail_on(std::string_view action, const Path& path, int cause = errno) {
    throw UserError(fmt::format("cannot {} '{}': {}", action, path.string(),
                                std::generic_category().message(cause)));
}

struct LiveScratch {
    std::mutex mutex;
    std::set<std::string> names;
};

/// Is never destroyed, since a static scratch folder may outlive any other static.
LiveScratch& live_scratch() {
    static auto* const live = new LiveScratch;
    return *live;
}

// Restores the permissions of a folder tree, which a compiled program may have taken away.
void make_removable(const Path& folder) {
    namespace fs = std::filesystem;
    std::error_code error;
    fs::permissions(folder, fs::perms::owner_all, error);
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        if (fs::is_directory(entry->symlink_status(error))) make_removable(entry->path());
    }
}

}  // namespace

std::string read_file(const Path& path) {
    const Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (!file.is_open()) fail_on("read", path);
    std::string contents;
    std::array<char, 65536> buffer;
    while (const ssize_t count = read(file.number(), buffer.data(), buffer.size())) {
        if (count < 0 && errno != EINTR) fail_on("read", path);
        if (count > 0) contents.append(buffer.data(), static_cast<std::size_t>(count));
        if (contents.size() > largest_file) fail_on("read", path, EFBIG);
    }
    return contents;
}

void write_file(const Path& path, std::string_view contents) {
    const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!file.is_open() || !file.write_all(contents)) fail_on("write", path);
}

void make_directories(const Path& path) {
    std::error_code error;
    if (!path.empty()) std::filesystem::create_directories(path, error);
    if (error) fail_on("create the folder", path, error.value());
}

void write_atomically(const Path& path, std::string_view contents) {
    std::error_code error;
    if (std::filesystem::is_other(path,
                                  error)) {  // such as /dev/stdout, which must not be replaced
        write_file(path, contents);
        return;
    }
    const Path folder = path.has_parent_path() ? path.parent_path() : ".";
    const Path temporary = folder / fmt::format(".pmc-{:08x}.tmp", std::random_device()());
    // Where the file system supports O_TMPFILE, the temporary file has no name until it is
    // complete.
    Descriptor file(open(folder.c_str(), O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666));
    const std::string handle = fmt::format("/proc/self/fd/{}", file.number());
    const bool nameless = file.is_open() && access(handle.c_str(), F_OK) == 0;
    if (!nameless) {
        file = Descriptor(open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    }
    const auto name_as = [&](const Path& name) {
        return linkat(AT_FDCWD, handle.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
    };
    if (file.is_open() && file.write_all(contents) && fsync(file.number()) == 0) {
        if (nameless && name_as(path)) return;
        if ((!nameless || name_as(temporary)) && rename(temporary.c_str(), path.c_str()) == 0)
            return;
    }
    const int cause = errno;
    unlink(temporary.c_str());
    fail_on("write", path, cause);
}

Path ScratchFolder::parent() {
    const char* const chosen = std::getenv("TMPDIR");
    return std::filesystem::absolute(chosen != nullptr && *chosen != 0 ? chosen : "/tmp");
}

std::optional<Path> ScratchFolder::holding(const Path& path) {
    std::error_code error;
    const Path real_parent = std::filesystem::canonical(parent(), error);
    const Path inside =
        std::filesystem::weakly_canonical(path, error).lexically_relative(real_parent);
    if (inside.empty()) return std::nullopt;
    LiveScratch& live = live_scratch();
    const std::scoped_lock lock(live.mutex);
    if (!live.names.contains(*inside.begin())) return std::nullopt;
    return real_parent / *inside.begin();
}

ScratchFolder::ScratchFolder() {
    std::string name = parent() / "pmc-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) fail_on("create a folder in", parent());
    path_ = name;
    LiveScratch& live = live_scratch();
    const std::scoped_lock lock(live.mutex);
    live.names.insert(path_.filename());
}

ScratchFolder::~ScratchFolder() {
    {
        LiveScratch& live = live_scratch();
        const std::scoped_lock lock(live.mutex);
        live.names.erase(path_.filename());
    }
    std::error_code error;
    std::filesystem::remove_all(path_, error);
    if (!error) return;
    make_removable(path_);
    std::filesystem::remove_all(path_, error);
}

}  // namespace pmc
