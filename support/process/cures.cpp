#include "support/process/cures.hpp"

#include <fmt/format.h>
#include <sys/statvfs.h>
#include <unistd.h>

#include <array>

#include "support/process/process.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

struct PackageManager {
    std::string_view program;
    std::string_view install;
    /// Its names for the packages that Debian calls `libc6-dev` and `cpp`.
    std::string_view libc_headers;
    std::string_view preprocessor;
};

constexpr auto package_managers = std::to_array<PackageManager>({
    {"apt-get", "install", "libc6-dev", "cpp"},
    {"dnf", "install", "glibc-devel", "cpp"},
    {"zypper", "install", "glibc-devel", "cpp"},
    {"pacman", "-S", "glibc", "gcc"},
});

std::string as_root(std::string_view command) {
    return fmt::format("{}{}", geteuid() == 0 ? "" : "sudo ", command);
}

/// Empty if the file cannot be read.
std::string kernel_text(const Path& file) try {
    return std::string(trim(read_file(file)));
} catch (const UserError&) {
    return "";
}

/// A setting of the kernel that keeps an ordinary user from making user namespaces.
struct NamespaceSwitch {
    std::string_view name;
    std::string_view forbidding;
    std::string_view allowing;
    std::string_view cause;
};

constexpr auto namespace_switches = std::to_array<NamespaceSwitch>({
    {"user.max_user_namespaces", "0", "15000", "The kernel allows no user namespaces."},
    {"kernel.unprivileged_userns_clone", "0", "1",
     "The kernel allows user namespaces only to root."},
    {"kernel.apparmor_restrict_unprivileged_userns", "1", "0",
     "AppArmor forbids user namespaces, as it does by default since Ubuntu 24.04."},
});

}  // namespace

std::string install_command(std::string_view debian_package) {
    const PackageManager* manager = package_managers.data();
    for (const PackageManager& each : package_managers) {
        if (!find_on_path(each.program)) continue;
        manager = &each;
        break;
    }
    const std::string_view package = debian_package == "libc6-dev" ? manager->libc_headers
                                     : debian_package == "cpp"     ? manager->preprocessor
                                                                   : debian_package;
    return as_root(fmt::format("{} {} {}", manager->program, manager->install, package));
}

Cure sandbox_cure(const Path& root) {
    if (!find_on_path("bwrap"))
        return {"Bubblewrap is not installed.", install_command("bubblewrap")};
    // A container shows the settings of its host, and cannot change them.
    std::error_code error;
    if (exists(root / ".dockerenv", error) || exists(root / "run/.containerenv", error)) {
        return {"This container may not make namespaces. Start it with more rights.",
                "docker run --privileged ..."};
    }
    for (const NamespaceSwitch& setting : namespace_switches) {
        if (kernel_text(root / "proc/sys" / replace_all(setting.name, ".", "/")) !=
            setting.forbidding)
            continue;
        return {std::string(setting.cause),
                as_root(fmt::format("sysctl -w {}={}", setting.name, setting.allowing))};
    }
    return {
        "Something forbids user namespaces, such as a chroot, a container or a security policy. "
        "This command must work, so show it to the machine's administrator.",
        "bwrap --unshare-all --ro-bind / / --proc /proc true"};
}

std::string sandbox_advice() {
    const Cure cure = sandbox_cure();
    return fmt::format("{} Run: {}", cure.cause, cure.command);
}

bool is_scratch_executable() {
    struct statvfs system {};
    return statvfs(ScratchFolder::parent().c_str(), &system) != 0 ||
           (system.f_flag & ST_NOEXEC) == 0;
}

void require_executable_scratch() {
    if (is_scratch_executable()) return;
    throw UserError(fmt::format(
        "no program can run in the scratch folder '{}', because it is mounted with noexec. Use "
        "another: {}",
        ScratchFolder::parent().string(), scratch_cure));
}

}  // namespace pmc
