// Tests that commands which share a long-lived sandbox share nothing else.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <csignal>
#include <future>
#include <thread>

#include "support/process/sandbox.hpp"
#include "support/text/text.hpp"

namespace pmc {
namespace {

class ConsecutiveCommands : public testing::Test {
  protected:
    void SetUp() override {
        if (sandbox_obstacle()) GTEST_SKIP() << *sandbox_obstacle();
    }

    ConfinedResult shell(const std::string& script) {
        return run_confined({.words = {"bash", "-c", script}, .folder = folder.path()},
                            confinement);
    }

    static std::vector<pid_t> children_of(pid_t parent) {
        std::vector<pid_t> children;
        for (const auto& task :
             std::filesystem::directory_iterator("/proc/" + std::to_string(parent) + "/task")) {
            const std::string list = read_file(task.path() / "children");
            for (const std::string_view word : split(list, ' ')) {
                if (const auto id = parse_integer(word))
                    children.push_back(static_cast<pid_t>(*id));
            }
        }
        return children;
    }

    /// The residents of this process. Each is the child of a bubblewrap.
    static std::vector<pid_t> residents() {
        std::vector<pid_t> found;
        for (const pid_t bubblewrap : children_of(getpid())) {
            for (const pid_t resident : children_of(bubblewrap)) found.push_back(resident);
        }
        return found;
    }

    /// Holds a lock for as long as it lives.
    static constexpr const char* wait_with_lock = "flock lock sh -c ': >held; exec sleep 100'";

    void await_lock_holder() const {
        while (!exists(folder / "held")) usleep(1000);
    }

    ScratchFolder folder;
    Confinement confinement{.view = toolchain_view()};
};

class ResidentSandbox : public ConsecutiveCommands {
  protected:
    void SetUp() override {
        ConsecutiveCommands::SetUp();
        if (IsSkipped()) return;
        const bool has_mount_calls =
            syscall(SYS_mount_setattr, -1, "", 0, nullptr, 0) != 0 && errno != ENOSYS;
        const ProcessResult nested =
            run_process({.words = {"bwrap", "--unshare-all", "--dev-bind", "/", "/", "unshare",
                                   "-Urmpf", "--mount-proc", "true"}});
        if (!has_mount_calls || !nested.succeeded()) GTEST_SKIP() << "residents cannot work here";
        if (!std::filesystem::exists("/proc/thread-self/children"))
            GTEST_SKIP() << "/proc lists no children";
        shell(":");
        ASSERT_EQ(residents().size(), 1U);
    }
};

TEST_F(ConsecutiveCommands, ShareNoFilesOrIpcObjectsOrProcesses) {
    const std::string count =
        "ls -d /left /tmp/left /dev/shm/left 2>/dev/null | wc -l; "
        "tail -qn+2 /proc/sysvipc/{shm,msg,sem} | wc -l; ";
    EXPECT_EQ(shell("touch /left /tmp/left /dev/shm/left; ipcmk -M 64 -Q -S 1 >/dev/null; " +
                    count + "setsid sleep 100 &")
                  .output,
              "3\n3\n");
    EXPECT_EQ(shell(count + "echo $$ /proc/[0-9]*").output, "0\n0\n2 /proc/1 /proc/2\n");
}

TEST_F(ConsecutiveCommands, ShareNoViewOrFolder) {
    const ScratchFolder shown;
    write_file(shown / "file", "shown");
    const std::string script = "cat '" + (shown / "file").string() + "'";
    confinement.view.visible.push_back(shown.path());
    EXPECT_EQ(shell(script + "; echo own >file").output, "shown");
    const Command both{.words = {"sh", "-c", script + " '" + (folder / "file").string() + "'"}};
    EXPECT_EQ(run_privately("/bin/sh", both, {}, {}).output, "");
    EXPECT_EQ(read_file(folder / "file"), "own\n");
}

TEST_F(ConsecutiveCommands, ShareNoNetworkTraffic) {
    ASSERT_NE(shell("readlink -n /proc/self/ns/net").output,
              std::filesystem::read_symlink("/proc/self/ns/net").string());
    const std::string packets = "read -r _ _ count _ < <(grep lo: /proc/net/dev); echo $count";
    // The sandbox's own loopback device refuses the connection, and counts the packets.
    EXPECT_EQ(shell(": >/dev/tcp/127.0.0.1/9; " + packets).output, "2\n");
    EXPECT_EQ(shell(packets).output, "0\n");
}

TEST_F(ConsecutiveCommands, HaveNoPowerOverTheSupervisor) {
    EXPECT_EQ(shell("grep -h ^Cap /proc/{1,self}/status | cut -f2 | sort -u").output,
              "0000000000000000\n");
    EXPECT_EQ(shell("ls /proc/$$/fd; :").output, "0\n1\n2\n");
    EXPECT_EQ(shell("readlink /proc/1/fd/* /proc/1/root").output, "");
    EXPECT_EQ(describe_end(shell("kill -STOP 1; kill -KILL 1; exit 7")), "exited with status 7");
}

TEST_F(ConsecutiveCommands, GetTheirOwnCopyOfAVisibleFile) {
    const std::string file = folder / "file";
    write_file(file, "real");
    confinement.view = {.visible = {folder.path()}};
    const PrivateFolder files{.files = {{.path = file, .contents = "a"}}};
    const Command append{.words = {"sh", "-c", R"(printf b >>"$0"; cat "$0")", file}};
    for (int run = 0; run < 2; ++run) {
        EXPECT_EQ(run_privately("/bin/sh", append, files, confinement).output, "ab");
    }
    EXPECT_EQ(read_file(file), "real");
}

TEST_F(ConsecutiveCommands, DieWhenPmcIsKilled) {
    const pid_t pmc = fork();
    if (pmc == 0) {
        shell(wait_with_lock);
        _exit(1);
    }
    await_lock_holder();
    kill(pmc, SIGKILL);
    waitpid(pmc, nullptr, 0);
    const Descriptor lock(open((folder / "lock").c_str(), O_RDONLY));
    int attempts = 0;
    while (flock(lock.number(), LOCK_EX | LOCK_NB) != 0 && ++attempts < 30000) usleep(1000);
    EXPECT_LT(attempts, 30000);
}

TEST_F(ResidentSandbox, ServesEveryThreadAndViewAndEnd) {
    const std::vector<pid_t> before = residents();
    // A sandbox that is started for one command has a network of its own.
    const std::string network = "readlink /proc/self/ns/net";
    const std::string resident_network =
        std::filesystem::read_symlink("/proc/" + std::to_string(before.at(0)) + "/ns/net");
    std::thread([&] { shell("kill -SEGV $$"); }).join();
    run_privately("/bin/sh", {.words = {"sh", "-c", "yes"}, .limits = {.output_bytes = 10}}, {},
                  {});
    EXPECT_EQ(trim(shell(network).output), resident_network);
    EXPECT_EQ(residents(), before);
}

TEST_F(ResidentSandbox, IsReplacedIfItDiesWhileIdle) {
    const std::vector<pid_t> before = residents();
    for (const pid_t resident : before) kill(resident, SIGKILL);
    for (int run = 0; run < 2; ++run) EXPECT_EQ(shell("echo fine").output, "fine\n");
    EXPECT_THAT(residents(), testing::ElementsAre(testing::Ne(before.at(0))));
}

TEST_F(ResidentSandbox, DoesNotBlameTheCommandForItsDeath) {
    const std::vector<pid_t> before = residents();
    auto running = std::async(std::launch::async, [&] { return shell(wait_with_lock); });
    await_lock_holder();
    for (const pid_t resident : before) kill(resident, SIGKILL);
    EXPECT_THAT([&] { running.get(); },
                testing::ThrowsMessage<UserError>(testing::HasSubstr("the sandbox failed")));
    EXPECT_EQ(shell("echo fine").output, "fine\n");
}

TEST_F(ConsecutiveCommands, RunWhereNoResidentCanStart) {
    // The search for bubblewrap is cached, so the test runs itself in a fresh process. There, the
    // first bubblewrap on the PATH refuses to start a resident.
    if (const char* const log = std::getenv("PMC_TEST_REFUSALS")) {
        EXPECT_EQ(shell("touch /tmp/left; echo $$").output, "2\n");
        EXPECT_EQ(shell("ls /tmp/left").output, "");
        EXPECT_EQ(read_file(log), "refused\n");
        return;
    }
    const std::string log = folder / "log";
    write_file(folder / "bwrap", "#!/bin/sh\ncase \"$*\" in *'--dev-bind / / '*) echo refused >>'" +
                                     log + "'; exit 1; esac\nexec '" +
                                     find_on_path("bwrap")->string() + "' \"$@\"\n");
    std::filesystem::permissions(folder / "bwrap", std::filesystem::perms::owner_all);
    const ProcessResult child = run_process(
        {.words = {"env", "PATH=" + folder.path().string() + ':' + std::getenv("PATH"),
                   "PMC_TEST_REFUSALS=" + log, std::filesystem::read_symlink("/proc/self/exe"),
                   "--gtest_filter=*.RunWhereNoResidentCanStart"}});
    EXPECT_THAT(child.output, testing::HasSubstr("[  PASSED  ] 1 test"));
}

}  // namespace
}  // namespace pmc
