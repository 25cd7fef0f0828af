// Every confined command runs under the supervisor (main_supervisor.cpp), which enforces the quota.
// Where bubblewrap is used, the supervisor itself runs inside bubblewrap, which restricts the files
// and the network.
//
// `run_confined` and `run_privately` each fill in a `Launch` with bubblewrap's arguments. They pass
// it to `run_under_supervisor`, which sends the request and turns the report into a result.
// A resident (resident_pool.cpp) carries out those arguments if it can. Otherwise bubblewrap is
// started for the one command.

#include "support/process/sandbox.hpp"

#include <fmt/format.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>
#include <cstring>

#include "support/match.hpp"
#include "support/process/bubblewrap.hpp"
#include "support/process/cures.hpp"
#include "support/process/resident_pool.hpp"
#include "support/process/signal_names.hpp"
#include "support/process/supervisor_protocol.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

using Words = std::vector<std::string>;

/// How the supervisor is started, which differs between the isolation levels and the two kinds of
/// run.
struct Launch {
    /// Bubblewrap's arguments for the file system. Empty if bubblewrap is not used.
    Words layout;
    /// The files that the layout names, in its order.
    std::vector<Descriptor> attachments;
    Path folder = "/";
    /// The command's executable, at the path where the supervisor sees it.
    Path executable;
    Words environment;
    /// Zero if the folder's file system sets the limit.
    std::size_t disk_bytes = 0;
    std::optional<Account> account;

    void add(std::initializer_list<std::string> words) { layout.insert(layout.end(), words); }
};

[[noreturn]] void sandbox_failed(std::string_view cause) {
    throw UserError(fmt::format("the sandbox failed: {}", printable(abbreviate(cause, 500))));
}

std::int64_t kills_for_lack_of_memory() {
    std::error_code error;
    if (!std::filesystem::exists("/proc/vmstat", error)) return 0;
    const std::string counters = read_file("/proc/vmstat");
    for (const std::string_view line : lines_of(counters)) {
        if (line.starts_with("oom_kill ")) return parse_integer(split(line, ' ')[1]).value_or(0);
    }
    return 0;
}

std::string request_for(const Command& command, const Quota& quota, const Launch& launch,
                        const PlainLayout& plain) {
    const supervisor::Request request{
        .milliseconds = static_cast<std::uint64_t>(command.limits.time.count()),
        .memory_bytes = quota.memory_bytes,
        .processes = quota.processes,
        .disk_bytes = launch.disk_bytes,
        .file_bytes = std::min(command.limits.file_bytes, quota.disk_bytes),
        .stack_bytes = command.limits.stack_bytes.value_or(0),
        .address_space_bytes = command.limits.memory_bytes.value_or(0),
        .variable_count = launch.environment.size(),
        .unlimited_folder_count = plain.unlimited_folders.size(),
        .unlimited_folder_bytes = quota.disk_bytes,
        .executable_count = plain.executables.size(),
        .user = launch.account.value_or(Account()).user,
        .group = launch.account.value_or(Account()).group};
    std::string message(reinterpret_cast<const char*>(&request), sizeof request);
    for (const Words& words : {plain.unlimited_folders, plain.executables, Words{launch.executable},
                               launch.environment, command.words}) {
        for (const std::string& word : words) message.append(word, 0, word.find('\0')) += '\0';
    }
    return message;
}

[[noreturn]] void fail_to_start(const std::string& name, int cause) {
    const std::string message =
        fmt::format("cannot run '{}': {}", name, std::generic_category().message(cause));
    constexpr std::array our_fault{EAGAIN, ENOMEM, EMFILE, ENFILE, E2BIG, ETXTBSY};
    if (std::ranges::count(our_fault, cause) != 0) sandbox_failed(message);
    throw CannotStart(message);
}

void apply_report(const supervisor::Report& report, ConfinedResult& result) {
    using End = supervisor::Report::End;
    using Excess = ConfinedResult::Excess;
    result.end = ProcessResult::Killed{report.end == End::Killed ? report.number : SIGKILL};
    if (report.end == End::Exited) result.end = ProcessResult::Exited{report.number};
    if (report.end == End::OutOfTime) result.end = ProcessResult::OutOfTime{};
    if (report.end == End::OverMemory) result.excess = Excess::Memory;
    if (report.end == End::OverProcesses) result.excess = Excess::Processes;
    if (report.end == End::OverDisk) result.excess = Excess::Disk;
}

/// How a supervisor ended, with the command's output, and the supervisor's report if it made one.
struct Supervised {
    ProcessResult process;
    std::optional<supervisor::Report> report;
};

ProcessResult start_afresh(Command outer, const ResidentOrder& order) {
    if (!order.layout.empty()) {
        outer.words = bubblewrap_words();
        outer.words.emplace_back("--die-with-parent");
        outer.words.insert(outer.words.end(), order.layout.begin(), order.layout.end());
    }
    const int image = supervisor_image().number();
    outer.words.insert(outer.words.end(),
                       {fmt::format("/proc/self/fd/{}", image), std::to_string(order.request),
                        std::to_string(order.control_socket)});
    outer.inherited = {image, order.request, order.control_socket};
    for (const Descriptor& file : order.attachments) outer.inherited.push_back(file.number());
    try {
        return run_process(outer);
    } catch (const CannotStart& error) {
        sandbox_failed(error.what());
    }
}

enum class SupervisorStart : std::uint8_t { InResident, Afresh };

/// Returns nothing if a resident could not start the command.
std::optional<Supervised> run_supervisor(const Command& command, const Quota& quota,
                                         const Launch& launch, SupervisorStart start) {
    const bool is_plain =
        start == SupervisorStart::Afresh && !launch.layout.empty() && !bubblewrap_limits_sizes();
    const PlainLayout plain = is_plain ? plain_layout(launch.layout) : PlainLayout();
    const Descriptor request = memory_file(request_for(command, quota, launch, plain));
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
        sandbox_failed(std::generic_category().message(errno));
    }
    const Descriptor our_end(ends[0]);
    const Descriptor their_end(ends[1]);
    Command outer{.folder = launch.folder,
                  .input = command.input,
                  .environment = Words(),
                  // The supervisor enforces the real time limit, so that setting up the sandbox
                  // does not count against it.
                  .limits = {.time = command.limits.time + std::chrono::seconds(60),
                             .output_bytes = command.limits.output_bytes},
                  .control_socket = our_end.number()};
    const ResidentOrder order{is_plain ? plain.arguments : launch.layout, launch.attachments,
                              request.number(), their_end.number()};
    std::optional<ProcessResult> process = start == SupervisorStart::InResident
                                               ? run_in_resident(outer, order)
                                               : start_afresh(std::move(outer), order);
    if (!process) return std::nullopt;
    Supervised run{std::move(*process)};
    supervisor::Report report;
    if (recv(our_end.number(), &report, sizeof report, MSG_DONTWAIT) > 0) run.report = report;
    return run;
}

ConfinedResult run_under_supervisor(const Command& command, const Quota& quota,
                                    const Launch& launch) {
    using End = supervisor::Report::End;
    static std::atomic<std::int64_t> known_kills = kills_for_lack_of_memory();
    const std::int64_t kills_before = known_kills;

    std::optional<Supervised> run;
    if (!launch.layout.empty())
        run = run_supervisor(command, quota, launch, SupervisorStart::InResident);
    if (!run) run = run_supervisor(command, quota, launch, SupervisorStart::Afresh);
    ConfinedResult result{std::move(run->process)};
    if (!run->report) {
        sandbox_failed(result.errors.empty() ? "it " + describe_end(result)
                                             : std::string(trim(result.errors)));
    }
    const supervisor::Report& report = *run->report;
    if (report.end == End::CannotStart) fail_to_start(command.words.at(0), report.number);
    if (std::holds_alternative<ProcessResult::TooMuchOutput>(result.end)) return result;
    if (report.end == End::Killed && report.number == SIGKILL &&
        (known_kills = kills_for_lack_of_memory()) != kills_before) {
        sandbox_failed("the machine ran out of memory");
    }
    apply_report(report, result);
    return result;
}

/// The sandbox's root is a tmpfs, so everything written outside a mount shares one size limit.
Launch bubblewrap(const Mounts& mounts, const Quota& quota) {
    Launch launch;
    launch.add({"--size", std::to_string(quota.disk_bytes), "--tmpfs", "/"});
    launch.add({"--proc", "/proc", "--dir", "/tmp", "--dir", "/dev/shm"});
    // Binding these devices is cheaper than --dev, which also sets up terminals.
    for (const char* device : {"/dev/null", "/dev/zero", "/dev/urandom"}) {
        launch.add({"--dev-bind", device, device});
    }
    launch.add({"--symlink", "urandom", "/dev/random", "--symlink", "/proc/self/fd", "/dev/fd"});
    launch.add({"--symlink", "fd/0", "/dev/stdin", "--symlink", "fd/1", "/dev/stdout"});
    launch.add({"--symlink", "fd/2", "/dev/stderr"});
    launch.layout.insert(launch.layout.end(), mounts.arguments().begin(), mounts.arguments().end());
    return launch;
}

void set_variable(Words& environment, const std::string& name, const std::string& value) {
    std::erase_if(environment,
                  [&](const std::string& entry) { return entry.starts_with(name + '='); });
    environment.push_back(name + '=' + value);
}

/// Points a tool's temporary files and caches at a writable folder.
void redirect_temporary_files(Words& environment, const Path& folder) {
    for (const char* name : {"TMPDIR", "XDG_CACHE_HOME"}) set_variable(environment, name, folder);
}

bool stays_inside(const PrivateFolder::File& file) {
    return file.path.is_relative() && std::ranges::count(file.path, Path("..")) == 0;
}

/// Creates each folder that the path passes through, such as `a` in `a/../b`, and returns the
/// resolved path.
Path make_parent_folders(const Path& path, const Mounts& mounts, Launch& launch) {
    Path place = path.is_absolute() ? "/" : PrivateFolder::seen_as;
    for (const Path& step : path.relative_path()) {
        if (!mounts.shows(place) && !is_system_path(place)) launch.add({"--dir", place});
        if (step != ".") place = step == ".." ? place.parent_path() : place / step;
    }
    return place;
}

void attach(const PrivateFolder::File& file, const Mounts& mounts, Launch& launch) {
    const Path named = file.path.lexically_normal();
    const bool is_device = lies_within(named, "/dev") && !lies_within(named, "/dev/shm");
    if (is_device || lies_within(named, "/proc")) return;
    const Path place = make_parent_folders(file.path, mounts, launch);
    const bool is_real = mounts.shows(place) || is_system_path(place);
    std::error_code error;
    if (is_real && !std::filesystem::is_regular_file(place, error)) {
        throw UserError(
            fmt::format("cannot give a program a private '{}': that folder is read-only",
                        printable(place.string())));
    }
    if (!file.contents && !is_real) return;
    launch.attachments.push_back(memory_file(file.contents.value_or("")));
    launch.add({"--perms", file.executable ? "0755" : "0644", is_real ? "--bind-data" : "--file",
                std::to_string(launch.attachments.back().number()),
                is_real ? std::filesystem::canonical(place) : place});
}

void fill(const ScratchFolder& scratch, const PrivateFolder& folder) {
    for (const PrivateFolder::File& file : folder.files) {
        const Path place = scratch / file.path;
        make_directories(place.parent_path());
        if (file.contents) write_file(place, *file.contents);
        if (file.executable) std::filesystem::permissions(place, std::filesystem::perms::owner_all);
    }
}

/// Throws if the disk is nearly full, so that a full disk is not mistaken for a failure of the
/// command.
void require_space_in(const Path& folder) {
    std::error_code error;
    const auto space = std::filesystem::space(folder, error);
    if (error || space.capacity == 0 || space.available >= (std::size_t{4} << 20)) return;
    sandbox_failed(fmt::format("no space is left in '{}'", folder.parent_path().string()));
}

/// Lets the account use the scratch folders that a command works in, and those that its view shows.
void hand_over(std::initializer_list<Path> used, const View& view, Account account) {
    for (const Path& path : used) hand_over_scratch(path, account);
    for (const Path& path : view.own) hand_over_scratch_once(path, account);
    for (const Path& path : view.visible) hand_over_scratch_once(path, account);
}

Path locate_command(const std::string& name) {
    if (name.find('/') != std::string::npos) return name;
    if (auto file = find_on_path(name)) return *file;
    throw CannotStart(fmt::format("cannot run '{}': it is not on the PATH", name));
}

}  // namespace

std::optional<std::string> sandbox_obstacle() {
    static const auto obstacle = []() -> std::optional<std::string> {
        try {
            const ConfinedResult result = run_privately("/bin/sh", {.words = {"sh", "-c", ":"}},
                                                        PrivateFolder(), Confinement());
            if (result.succeeded()) return std::nullopt;
            return "a shell in the sandbox " + describe_end(result);
        } catch (const UserError& error) {
            return error.what();
        }
    }();
    return obstacle;
}

std::string describe_end(const ConfinedResult& result) {
    using Excess = ConfinedResult::Excess;
    if (result.excess == Excess::Memory) return "used too much memory";
    if (result.excess == Excess::Processes) return "started too many processes";
    if (result.excess == Excess::Disk) return "used too much disk space";
    return match(
        result.end,
        [](ProcessResult::Exited end) { return fmt::format("exited with status {}", end.status); },
        [](ProcessResult::Killed end) {
            return fmt::format("was killed by signal {} ({})", end.signal,
                               signal_abbreviation(end.signal) ? strsignal(end.signal) : "unnamed");
        },
        [](ProcessResult::OutOfTime) { return std::string("ran out of time"); },
        [](ProcessResult::TooMuchOutput) { return std::string("wrote too much output"); });
}

ConfinedResult run_confined(const Command& command, const Confinement& confinement) {
    require_executable_scratch();
    std::error_code error;
    const Path folder = std::filesystem::canonical(command.folder, error);
    if (error) sandbox_failed(fmt::format("'{}': {}", command.folder.string(), error.message()));
    Words environment = command.environment.value_or(toolchain_environment());
    std::optional<ScratchFolder> temporary;
    Launch launch;
    if (confinement.isolation.uses_bubblewrap) {
        const Mounts mounts(confinement.view);
        const Path seen_as = confinement.folder_seen_as.value_or(folder);
        launch = bubblewrap(mounts, confinement.quota);
        const char* const home = std::getenv("HOME");
        if (home != nullptr && *home == '/' && !mounts.shows(home)) launch.add({"--dir", home});
        launch.add({"--bind", folder, seen_as, "--chdir", seen_as});
        redirect_temporary_files(environment, "/tmp");
        set_variable(environment, "PWD", seen_as);
    } else {
        launch.folder = folder;
        redirect_temporary_files(environment, temporary.emplace().path());
        set_variable(environment, "PWD", folder);
        launch.account = confinement.isolation.account;
        if (launch.account) {
            set_variable(environment, "HOME", temporary->path());
            hand_over({folder, temporary->path()}, confinement.view, *launch.account);
        }
    }
    launch.executable = locate_command(command.words.at(0));
    launch.environment = std::move(environment);
    launch.disk_bytes = confinement.quota.disk_bytes;
    ConfinedResult result = run_under_supervisor(command, confinement.quota, launch);
    if (!result.excess) require_space_in(folder);
    return result;
}

ConfinedResult run_privately(const Path& executable, const Command& command,
                             const PrivateFolder& folder, const Confinement& confinement) {
    const Words environment = command.environment.value_or(Words());
    if (!confinement.isolation.uses_bubblewrap) {
        const auto outsider = std::ranges::find_if_not(folder.files, stays_inside);
        if (outsider == folder.files.end()) {
            const ScratchFolder scratch;
            fill(scratch, folder);
            const std::optional<Account> account = confinement.isolation.account;
            if (account) hand_over({scratch.path(), executable}, confinement.view, *account);
            ConfinedResult result =
                run_under_supervisor(command, confinement.quota,
                                     {.folder = scratch.path(),
                                      .executable = std::filesystem::absolute(executable),
                                      .environment = environment,
                                      .disk_bytes = confinement.quota.disk_bytes,
                                      .account = account});
            if (!result.excess) require_space_in(scratch.path());
            return result;
        }
        if (const auto obstacle = sandbox_obstacle()) {
            throw UserError(fmt::format("a private copy of '{}' needs bubblewrap, but {}",
                                        printable(outsider->path.string()), *obstacle));
        }
    }
    const Mounts mounts(confinement.view);
    Launch launch = bubblewrap(mounts, confinement.quota);
    launch.executable = "/pmc/executable";
    launch.environment = environment;
    launch.add({"--ro-bind", std::filesystem::absolute(executable), launch.executable});
    launch.add({"--dir", PrivateFolder::seen_as, "--chdir", PrivateFolder::seen_as});
    for (const PrivateFolder::File& file : folder.files) attach(file, mounts, launch);
    return run_under_supervisor(command, confinement.quota, launch);
}

std::vector<std::string> whole_environment() {
    Words environment;
    for (char** entry = environ; *entry != nullptr; ++entry) environment.emplace_back(*entry);
    return environment;
}

std::vector<std::string> toolchain_environment() {
    static constexpr std::array prefixes{
        "PATH=",         "HOME=",       "USER=",        "LANG=",  "LC_",
        "LIBRARY_PATH=", "CPATH=",      "OCAML",        "CAML",   "OPAM_SWITCH_PREFIX=",
        "JAVA_HOME=",    "CLASSPATH=",  "PYENV_",       "PYTHON", "LD_LIBRARY_PATH=",
        "VIRTUAL_ENV=",  "CARGO_HOME=", "RUSTUP_HOME=", "GOROOT="};
    Words environment = whole_environment();
    std::erase_if(environment, [](const std::string& entry) {
        return std::ranges::none_of(prefixes,
                                    [&](const char* prefix) { return entry.starts_with(prefix); });
    });
    return environment;
}

}  // namespace pmc
