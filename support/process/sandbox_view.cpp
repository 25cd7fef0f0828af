// Turns a View into bubblewrap's mounts. `plan_mounts` decides for each path whether to show it, to
// cover it with an empty mount, or to recreate it as a symbolic link. The plan is sorted by path,
// so `Mounts` applies outer paths first, and the innermost mount decides what is visible.
#include "support/process/sandbox_view.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <optional>

#include "support/text/text.hpp"

namespace pmc {
namespace {

namespace fs = std::filesystem;

constexpr std::array system_folders{"/usr", "/bin", "/sbin", "/lib", "/lib64", "/nix", "/gnu"};

std::string_view variable(const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr ? value : "";
}

std::vector<Path> real_paths(const std::vector<Path>& paths) {
    std::vector<Path> found;
    for (const Path& path : paths) {
        std::error_code error;
        Path real = fs::canonical(path, error);
        if (!error && real != "/") found.push_back(std::move(real));
    }
    return found;
}

std::vector<Path> homes() { return real_paths({variable("HOME"), "/home", "/root"}); }

std::vector<Path> temporary_folders() {
    return real_paths({variable("TMPDIR"), "/tmp", "/var/tmp"});
}

std::vector<Path> entries_of(const Path& folder) {
    std::vector<Path> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end;
         entry.increment(error)) {
        entries.push_back(entry->path());
    }
    return entries;
}

/// The entries of a shared temporary folder, except pmc's scratch folders and other programs'
/// sockets.
std::vector<Path> shareable_entries(const Path& folder) {
    // Each entry becomes a mount, and bubblewrap's cost grows with the square of the number of
    // mounts.
    constexpr std::size_t most = 200;
    std::multimap<fs::file_time_type, Path, std::greater<>> newest_first;
    for (const Path& entry : entries_of(folder)) {
        const std::string name = entry.filename();
        const bool is_scratch = name.starts_with("pmc-") && name.size() == 10;
        const bool has_sockets =
            name.ends_with("-unix") || name.starts_with("ssh-") || name.starts_with("tmux-");
        std::error_code error;
        if (is_scratch || has_sockets || fs::is_other(entry, error)) continue;
        newest_first.emplace(fs::last_write_time(entry, error), entry);
    }
    std::vector<Path> entries;
    for (const auto& dated : newest_first) {
        if (entries.size() < most) entries.push_back(dated.second);
    }
    return entries;
}

/// Makes visible a folder of the PATH, and the neighbouring folders that its programs need.
void add_installation(const Path& folder, std::vector<Path>& visible) {
    if (!folder.is_absolute() || exposes_private_folder(folder)) return;
    visible.push_back(folder);
    const Path name = folder.has_filename() ? folder : folder.parent_path();
    const Path prefix = name.parent_path();
    if (name.filename() == "shims" && !exposes_private_folder(prefix)) visible.push_back(prefix);
    if (name.filename() != "bin") return;
    for (const char* part : {"lib", "lib64", "libexec", "include", "conf", "pyvenv.cfg"}) {
        visible.push_back(prefix / part);
    }
}

enum class MountAction : std::uint8_t { Show, Cover, Link };
using MountPlan = std::map<Path, MountAction>;

/// Resolves the paths of one plan. A plan is made for every command, and its paths share most of
/// their folders, so each place is looked up only once.
class LinkResolver {
  public:
    /// Resolves an absolute path as the kernel does, and notes each link on the way so that it can
    /// be recreated. The result is empty for the root.
    std::optional<std::string> follow(std::string_view path, std::vector<Path>& links) {
        constexpr std::size_t most_links = 40;
        std::string place;
        for (const std::string_view step : split(path, '/')) {
            if (step.empty() || step == ".") continue;
            if (step == "..") {
                if (!place.empty()) place.resize(place.rfind('/'));
                continue;
            }
            const std::size_t parent_length = place.size();
            const std::optional<std::string>& link = look_up(place.append("/").append(step));
            if (!link) return std::nullopt;
            if (link->empty()) continue;
            links.emplace_back(place);
            if (links.size() > most_links) return std::nullopt;
            auto target = follow(
                link->starts_with('/') ? *link : place.substr(0, parent_length + 1) + *link, links);
            if (!target) return std::nullopt;
            place = std::move(*target);
        }
        return place;
    }

  private:
    /// A link's target, an empty string for any other file, and nothing for a missing one.
    const std::optional<std::string>& look_up(const std::string& place) {
        const auto [entry, is_new] = places_.try_emplace(place);
        if (!is_new) return entry->second;
        std::array<char, PATH_MAX> target;
        const ssize_t length = readlink(place.c_str(), target.data(), target.size());
        if (length > 0) entry->second.emplace(target.data(), static_cast<std::size_t>(length));
        if (length < 0 && errno == EINVAL) entry->second.emplace();
        return entry->second;
    }

    std::map<std::string, std::optional<std::string>> places_;
};

bool within_any(const Path& path, const std::vector<Path>& folders) {
    return std::ranges::any_of(folders,
                               [&](const Path& folder) { return lies_within(path, folder); });
}

void plan_to_show(const Path& path, const std::vector<Path>& forbidden, LinkResolver& resolver,
                  MountPlan& plan) {
    std::vector<Path> links;
    if (path.empty()) return;
    auto resolved =
        resolver.follow(path.is_absolute() ? path.native() : fs::absolute(path).string(), links);
    if (!resolved || resolved->empty()) return;
    for (const Path& link : links) {
        if (!within_any(link, forbidden)) plan.emplace(link, MountAction::Link);
    }
    Path real = std::move(*resolved);
    if (!within_any(real, forbidden)) plan.emplace(std::move(real), MountAction::Show);
}

MountPlan plan_mounts(const View& view) {
    MountPlan plan;
    std::vector<Path> forbidden = real_paths(view.hidden);
    for (const auto& covered : {forbidden, real_paths(view.tools_only), temporary_folders()}) {
        for (const Path& path : covered) plan.emplace(path, MountAction::Cover);
    }
    // The sandbox provides its own versions of these folders.
    const std::vector<Path> replaced{"/proc", "/dev", "/pmc"};
    forbidden.insert(forbidden.end(), replaced.begin(), replaced.end());
    LinkResolver resolver;
    for (const char* path : system_folders) plan_to_show(path, forbidden, resolver, plan);
    for (const Path& path : view.visible) plan_to_show(path, forbidden, resolver, plan);
    for (const Path& path : view.own) plan_to_show(path, replaced, resolver, plan);
    return plan;
}

}  // namespace

bool lies_within(const Path& path, const Path& folder) {
    return std::mismatch(folder.begin(), folder.end(), path.begin(), path.end()).first ==
           folder.end();
}

bool is_system_path(const Path& path) {
    return within_any(path, {system_folders.begin(), system_folders.end()});
}

bool exposes_private_folder(const Path& folder) {
    std::error_code error;
    const Path real = fs::weakly_canonical(folder, error);
    const auto is_inside = [&](const Path& place) { return lies_within(place, real); };
    return real.parent_path() == "/home" || std::ranges::any_of(homes(), is_inside) ||
           std::ranges::any_of(temporary_folders(), is_inside);
}

View toolchain_view() {
    View view{.visible = {"/etc", "/lib32", "/libx32"}, .tools_only = homes()};
    view.own = real_paths({"/proc/self/exe"});
    for (const char* list : {"PATH", "LD_LIBRARY_PATH", "CAML_LD_LIBRARY_PATH", "PYTHONPATH"}) {
        for (const std::string_view folder : split(variable(list), ':')) {
            add_installation(folder, view.visible);
        }
    }
    // File permissions protect these secrets from other users, but not from root.
    if (geteuid() == 0) {
        view.hidden = {"/etc/shadow",   "/etc/shadow-", "/etc/gshadow",
                       "/etc/gshadow-", "/etc/ssh",     "/etc/ssl/private"};
    }
    return view;
}

View widened(View view) {
    for (const Path& entry : entries_of("/")) {
        // /run holds the sockets of the system's services, which stay usable on a read-only mount.
        if (entry != "/run") view.visible.push_back(entry);
    }
    const std::vector<Path> tools_only = real_paths(view.tools_only);
    for (const Path& folder : temporary_folders()) {
        for (const Path& entry : real_paths(shareable_entries(folder))) {
            if (!within_any(entry, tools_only)) view.visible.push_back(entry);
        }
    }
    return view;
}

Mounts::Mounts(const View& view) {
    const auto add = [&](std::initializer_list<std::string> words) {
        arguments_.insert(arguments_.end(), words);
    };
    for (const auto& [path, action] : plan_mounts(view)) {
        std::error_code error;
        const bool already_shown = shows(path);
        if (action == MountAction::Link && !already_shown) {
            add({"--symlink", fs::read_symlink(path, error), path});
        } else if (action == MountAction::Show && !already_shown) {
            add({"--ro-bind-try", path, path});
            mounts_.push_back({.path = path, .is_real = true});
        } else if (action == MountAction::Cover && already_shown) {
            if (fs::is_directory(path, error)) {
                add({"--size", "16777216", "--tmpfs", path});
            } else {
                add({"--ro-bind", "/dev/null", path});
            }
            mounts_.push_back({.path = path, .is_real = false});
        }
    }
}

bool Mounts::shows(const Path& path) const {
    const auto innermost = std::find_if(mounts_.rbegin(), mounts_.rend(), [&](const Mount& mount) {
        return lies_within(path, mount.path);
    });
    return innermost != mounts_.rend() && innermost->is_real;
}

}  // namespace pmc
