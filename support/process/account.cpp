#include "support/process/account.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <pwd.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <memory>

#include "support/error.hpp"
#include "support/files/descriptor.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

/// The account's processes may be changing the tree. So each entry is opened once, without
/// following a link, and is then known only by its descriptor.
void change_owner(int parent, const char* name, Account account, int levels_left) {
    const Descriptor entry(openat(parent, name, O_PATH | O_NOFOLLOW | O_CLOEXEC));
    struct stat status {};
    if (!entry.is_open() || fstat(entry.number(), &status) != 0) return;
    const bool is_folder = S_ISDIR(status.st_mode);
    // A file with a second name may be a hard link to one outside the folder.
    if (status.st_uid == 0 && (is_folder || status.st_nlink == 1) &&
        fchownat(entry.number(), "", account.user, account.group, AT_EMPTY_PATH) != 0) {
        throw UserError(fmt::format("cannot give a scratch folder to the user {}: {}", account.user,
                                    std::generic_category().message(errno)));
    }
    if (!is_folder || levels_left == 0) return;
    const std::unique_ptr<DIR, int (*)(DIR*)> folder(
        fdopendir(openat(entry.number(), ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC)), closedir);
    while (const dirent* child = folder ? readdir(folder.get()) : nullptr) {
        const std::string_view child_name = child->d_name;
        if (child_name != "." && child_name != "..")
            change_owner(entry.number(), child->d_name, account, levels_left - 1);
    }
}

}  // namespace

Account unprivileged_account(const std::string& name) {
    passwd entry{};
    passwd* found = nullptr;
    std::array<char, 16384> buffer{};
    getpwnam_r(name.c_str(), &entry, buffer.data(), buffer.size(), &found);
    if (found == nullptr) {
        throw UserError(fmt::format("there is no user '{}': add one with `useradd {}`", name,
                                    shell_word(name)));
    }
    if (entry.pw_uid == 0 || entry.pw_gid == 0)
        throw UserError(fmt::format("the user '{}' has root's user id or group", name));
    if (geteuid() != 0)
        throw UserError(fmt::format("only root can run commands as the user '{}'", name));
    return {entry.pw_uid, entry.pw_gid};
}

void hand_over_scratch(const Path& path, Account account) {
    // Each level holds two descriptors open.
    constexpr int deepest = 200;
    if (const auto folder = ScratchFolder::holding(path))
        change_owner(AT_FDCWD, folder->c_str(), account, deepest);
}

void hand_over_scratch_once(const Path& path, Account account) {
    const auto folder = ScratchFolder::holding(path);
    struct stat status {};
    if (folder && lstat(folder->c_str(), &status) == 0 && status.st_uid != account.user)
        hand_over_scratch(path, account);
}

}  // namespace pmc
