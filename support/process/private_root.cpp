// There are three stages. First, each real path that the layout shows is cloned into a detached
// mount, and made read-only. Then an empty tmpfs becomes the root, and the real disk is unmounted.
// Only then are the steps carried out, so no link in a path can lead one of them to the real disk.
// This needs Linux 5.12.

#include "support/process/private_root.hpp"

#include <fcntl.h>
#include <linux/mount.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <vector>

namespace pmc::supervisor {
namespace {

enum class StepKind : std::uint8_t {
    Tmpfs,
    Proc,
    Bind,
    BindIfPresent,
    Folder,
    Link,
    File,
    FileOverReal,
    Enter,
    /// Gives the size or the permissions for the next step.
    Setting,
};

struct LayoutOption {
    std::string_view name;
    StepKind kind;
    std::size_t operands;
    std::uint64_t attributes = 0;
};

constexpr std::uint64_t plain_mount = MOUNT_ATTR_NOSUID | MOUNT_ATTR_NODEV;
constexpr std::uint64_t read_only_mount = plain_mount | MOUNT_ATTR_RDONLY;

constexpr std::array<LayoutOption, 13> layout_options{{
    {"--tmpfs", StepKind::Tmpfs, 1},
    {"--proc", StepKind::Proc, 1},
    {"--bind", StepKind::Bind, 2, plain_mount},
    {"--dev-bind", StepKind::Bind, 2, MOUNT_ATTR_NOSUID},
    {"--ro-bind", StepKind::Bind, 2, read_only_mount},
    {"--ro-bind-try", StepKind::BindIfPresent, 2, read_only_mount},
    {"--dir", StepKind::Folder, 1},
    {"--symlink", StepKind::Link, 2},
    {"--file", StepKind::File, 2},
    {"--bind-data", StepKind::FileOverReal, 2},
    {"--chdir", StepKind::Enter, 1},
    {"--size", StepKind::Setting, 1},
    {"--perms", StepKind::Setting, 1},
}};

struct LayoutStep {
    const LayoutOption* option = nullptr;
    const char* setting = nullptr;
    /// The first operand and the last.
    const char* source = nullptr;
    const char* place = nullptr;
    Descriptor detached_mount{-1};
    const Descriptor* contents = nullptr;
};

std::optional<std::vector<LayoutStep>> parse_layout(const std::string& layout,
                                                    std::span<const Descriptor> attachments) {
    std::vector<const char*> words;
    for (std::size_t at = 0; at < layout.size(); at += std::strlen(&layout[at]) + 1) {
        words.push_back(&layout[at]);
    }
    std::vector<LayoutStep> steps;
    const char* setting = "";
    for (std::size_t at = 0; at < words.size(); ++at) {
        const auto* const option =
            std::ranges::find(layout_options, std::string_view(words[at]), &LayoutOption::name);
        if (option == layout_options.end() || at + option->operands >= words.size()) return {};
        LayoutStep step{option, setting, words[at + 1], words[at + option->operands]};
        at += option->operands;
        setting = option->kind == StepKind::Setting ? step.source : "";
        if (option->kind == StepKind::File || option->kind == StepKind::FileOverReal) {
            if (attachments.empty()) return {};
            step.contents = attachments.data();
            attachments = attachments.subspan(1);
        }
        if (option->kind != StepKind::Setting) steps.push_back(std::move(step));
    }
    return steps;
}

Descriptor descriptor_from(long result) { return Descriptor(static_cast<int>(result)); }

Descriptor clone_mounts(const char* path, std::uint64_t attributes) {
    Descriptor tree = descriptor_from(
        syscall(SYS_open_tree, AT_FDCWD, path, OPEN_TREE_CLONE | OPEN_TREE_CLOEXEC | AT_RECURSIVE));
    mount_attr change{.attr_set = attributes};
    if (tree.is_open() && syscall(SYS_mount_setattr, tree.number(), "",
                                  AT_EMPTY_PATH | AT_RECURSIVE, &change, sizeof change) != 0) {
        tree.close();
    }
    return tree;
}

Descriptor new_proc() {
    const Descriptor context = descriptor_from(syscall(SYS_fsopen, "proc", FSOPEN_CLOEXEC));
    if (syscall(SYS_fsconfig, context.number(), FSCONFIG_CMD_CREATE, nullptr, nullptr, 0) != 0) {
        return Descriptor();
    }
    return descriptor_from(
        syscall(SYS_fsmount, context.number(), FSMOUNT_CLOEXEC, plain_mount | MOUNT_ATTR_NOEXEC));
}

/// The part of a step that needs the real disk. The kernel gives a new /proc only to a process that
/// still has the real one.
bool prepare_step(LayoutStep& step) {
    const StepKind kind = step.option->kind;
    if (kind == StepKind::Proc) {
        step.detached_mount = new_proc();
    } else if (kind == StepKind::Bind || kind == StepKind::BindIfPresent) {
        step.detached_mount = clone_mounts(step.source, step.option->attributes);
    } else {
        return true;
    }
    return step.detached_mount.is_open() || (kind == StepKind::BindIfPresent && errno == ENOENT);
}

/// Calls `create`. If that lacks a parent folder, makes the parents and calls it again.
template <typename Create>
bool with_parents(const std::string& place, const Create& create) {
    if (create()) return true;
    if (errno != ENOENT) return false;
    for (std::size_t end = 0; (end = place.find('/', end + 1)) != std::string::npos;) {
        mkdir(place.substr(0, end).c_str(), 0755);
    }
    return create();
}

bool make_folder(const char* place) {
    struct stat status {};
    return with_parents(place, [&] { return mkdir(place, 0755) == 0; }) ||
           (stat(place, &status) == 0 && S_ISDIR(status.st_mode));
}

bool move_mounts(const Descriptor& tree, const char* place) {
    return syscall(SYS_move_mount, tree.number(), "", AT_FDCWD, place,
                   MOVE_MOUNT_F_EMPTY_PATH | MOVE_MOUNT_T_SYMLINKS) == 0;
}

bool attach_mounts(const Descriptor& tree, const char* place) {
    struct stat status {};
    if (fstat(tree.number(), &status) != 0) return false;
    const auto make_file = [&] { return mknod(place, S_IFREG | 0444, 0) == 0 || errno == EEXIST; };
    return (S_ISDIR(status.st_mode) ? make_folder(place) : with_parents(place, make_file)) &&
           move_mounts(tree, place);
}

/// Root could change the machine's settings through these paths, even without capabilities.
bool protect_settings(const std::string& proc) {
    return std::ranges::all_of(
        std::array{"/sys", "/sysrq-trigger", "/irq", "/bus"}, [&](const char* name) {
            const std::string path = proc + name;
            const Descriptor tree = clone_mounts(path.c_str(), read_only_mount);
            return tree.is_open() ? move_mounts(tree, path.c_str()) : errno == ENOENT;
        });
}

bool mount_tmpfs(const char* place, const char* size) {
    const std::string options = std::string("mode=0755,size=") + size;
    return syscall(SYS_mount, "tmpfs", place, "tmpfs", MS_NOSUID | MS_NODEV, options.c_str()) == 0;
}

bool write_copy(const LayoutStep& step, const char* place) {
    const auto permissions = static_cast<mode_t>(std::strtoul(step.setting, nullptr, 8));
    Descriptor file;
    const auto create = [&] {
        file = Descriptor(open(place, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, permissions));
        return file.is_open();
    };
    if (!with_parents(place, create)) return false;
    // The attachment's own position stays at its start, in case bubblewrap has to read it next.
    off_t position = 0;
    ssize_t count = 0;
    do {
        count = sendfile(file.number(), step.contents->number(), &position, 1 << 30);
    } while (count > 0);
    return count == 0;
}

bool cover_with_copy(const LayoutStep& step) {
    constexpr const char* draft = "/.pmc-copy";
    return write_copy(step, draft) && move_mounts(clone_mounts(draft, plain_mount), step.place) &&
           unlink(draft) == 0;
}

bool carry_out_step(LayoutStep step) {
    const Descriptor& tree = step.detached_mount;
    switch (step.option->kind) {
    case StepKind::Tmpfs: return make_folder(step.place) && mount_tmpfs(step.place, step.setting);
    case StepKind::Proc: return attach_mounts(tree, step.place) && protect_settings(step.place);
    case StepKind::Bind: return attach_mounts(tree, step.place);
    case StepKind::BindIfPresent: return !tree.is_open() || attach_mounts(tree, step.place);
    case StepKind::Folder: return make_folder(step.place);
    case StepKind::Link:
        return with_parents(step.place, [&] { return symlink(step.source, step.place) == 0; });
    case StepKind::File: return write_copy(step, step.place);
    case StepKind::FileOverReal: return cover_with_copy(step);
    case StepKind::Enter: return chdir(step.place) == 0;
    case StepKind::Setting: break;
    }
    return false;
}

bool replace_root(const LayoutStep& root) {
    // Any folder would do as a first place for the new root. This one is sure to exist.
    constexpr const char* stage = "/proc";
    // MNT_DETACH, whose header conflicts with <linux/mount.h>.
    constexpr int detach = 2;
    return root.option->kind == StepKind::Tmpfs && std::strcmp(root.place, "/") == 0 &&
           mount_tmpfs(stage, root.setting) && chdir(stage) == 0 &&
           syscall(SYS_pivot_root, ".", ".") == 0 && syscall(SYS_umount2, ".", detach) == 0 &&
           chdir("/") == 0;
}

}  // namespace

bool enter_private_root(const std::string& layout, std::span<const Descriptor> attachments) {
    auto steps = parse_layout(layout, attachments);
    if (!steps || steps->empty() || !std::ranges::all_of(*steps, prepare_step) ||
        !replace_root(steps->front())) {
        return false;
    }
    const mode_t mask = umask(0);
    const bool is_built = std::all_of(steps->begin() + 1, steps->end(), [](LayoutStep& step) {
        return carry_out_step(std::move(step));
    });
    umask(mask);
    return is_built;
}

}  // namespace pmc::supervisor
