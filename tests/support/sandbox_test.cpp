#include "support/process/sandbox.hpp"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/file.h>

#include <csignal>
#include <thread>

#include "tests/support/isolation_name.hpp"

namespace pmc {
namespace {

class Sandbox : public testing::TestWithParam<Isolation> {
  protected:
    void SetUp() override {
        if (GetParam() == Isolation::Bubblewrap && sandbox_obstacle()) {
            GTEST_SKIP() << *sandbox_obstacle();
        }
    }

    ConfinedResult shell(const std::string& script, const ResourceLimits& limits = {}) {
        return run_confined(
            {.words = {"sh", "-c", script}, .folder = folder.path(), .limits = limits},
            confinement);
    }

    /// Starts a process that leaves its session and holds a lock for as long as it lives.
    static constexpr const char* leave_a_straggler =
        "setsid flock lock sh -c ': >held; exec sleep 100' & "
        "until [ -e held ]; do sleep 0.01; done; ";

    [[nodiscard]] bool straggler_is_gone() const {
        const Descriptor lock(open((folder / "lock").c_str(), O_RDONLY));
        return flock(lock.number(), LOCK_EX | LOCK_NB) == 0;
    }

    ScratchFolder folder;
    Confinement confinement{.isolation = GetParam(), .view = toolchain_view()};
};

TEST_P(Sandbox, TellsEveryEndApart) {
    EXPECT_EQ(describe_end(shell("exit 139")), "exited with status 139");
    EXPECT_EQ(std::get<ProcessResult::Killed>(shell("kill -SEGV $$").end).signal, SIGSEGV);
    EXPECT_EQ(describe_end(shell("sleep 100", {.time = std::chrono::milliseconds(50)})),
              "ran out of time");
    EXPECT_EQ(describe_end(shell("yes", {.output_bytes = 1000})), "wrote too much output");
    EXPECT_THROW(run_confined({.words = {"./absent"}, .folder = folder.path()}, confinement),
                 CannotStart);
}

TEST_P(Sandbox, NamesAMissingCommandOrFolder) {
    const Command absent{.words = {"pmc-no-such-tool"}, .folder = folder.path()};
    EXPECT_THAT([&] { run_confined(absent, confinement); },
                testing::ThrowsMessage<CannotStart>(
                    testing::StrEq("cannot run 'pmc-no-such-tool': it is not on the PATH")));
    EXPECT_THAT(
        [&] { run_confined({.words = {"true"}, .folder = folder / "gone"}, confinement); },
        testing::ThrowsMessage<UserError>(testing::HasSubstr("gone': No such file or directory")));
}

TEST_P(Sandbox, EnforcesItsQuota) {
    confinement.quota = {.memory_bytes = 64 << 20, .disk_bytes = 1 << 20, .processes = 10};
    EXPECT_EQ(describe_end(shell("for i in $(seq 20); do sleep 100 & done; wait")),
              "started too many processes");
    EXPECT_EQ(describe_end(shell("dd if=/dev/zero bs=100M count=1 | sleep 100")),
              "used too much memory");
    EXPECT_EQ(describe_end(shell("for f in a b c; do head -c 900K /dev/zero >$f; done; sleep 100")),
              "used too much disk space");
}

TEST_P(Sandbox, LeavesNoProcess) {
    for (const std::string rest : {"exit", "yes"}) {
        std::filesystem::remove(folder / "held");
        shell(leave_a_straggler + rest, {.output_bytes = 1000});
        EXPECT_TRUE(straggler_is_gone()) << rest;
    }
}

TEST_P(Sandbox, LeavesNoProcessAfterAnInterrupt) {
    // The interrupt is for good, so it happens in a child.
    const auto interrupt = [&] {
        std::thread([&] {
            while (!exists(folder / "held")) usleep(1000);
            abandon_processes();
        }).detach();
        try {
            shell(leave_a_straggler + std::string("sleep 100"));
        } catch (const Interrupted&) {
            _exit(straggler_is_gone() ? 0 : 1);
        }
    };
    EXPECT_EXIT(interrupt(), testing::ExitedWithCode(0), "");
}

INSTANTIATE_TEST_SUITE_P(Isolations, Sandbox,
                         testing::Values(Isolation::Bubblewrap, Isolation::LimitsOnly));

class SandboxView : public Sandbox {};

TEST_P(SandboxView, ShowsOnlyWhatItShouldAndKeepsItReadOnly) {
    const ScratchFolder disk;
    const ScratchFolder other_job;
    for (const std::string name : {"open", "class/mine", "class/theirs"}) {
        make_directories(disk / name);
        write_file(disk / name / "file", name + ' ');
    }
    write_file(disk / "open/answers", "answers ");
    write_file(other_job / "file", "other job ");
    confinement.view = widened({.visible = {disk.path(), disk / "class/theirs"},
                                .hidden = {disk / "class", disk / "open/answers"},
                                .own = {disk / "class/mine"}});
    const std::string script = "cd '" + disk.path().string() + "'; cat open/* class/*/file '" +
                               (other_job / "file").string() + "'; touch open/new class/mine/new";
    EXPECT_EQ(shell(script).output, "open class/mine ");
    EXPECT_FALSE(exists(disk / "open/new") || exists(disk / "class/mine/new"));
}

TEST_P(SandboxView, HasOnlyItsOwnNetworkAndProcesses) {
    EXPECT_EQ(shell("echo $$; grep -o 'lo:' /proc/net/dev").output, "2\nlo:\n");
    EXPECT_NE(shell("readlink -n /proc/self/ns/net").output,
              std::filesystem::read_symlink("/proc/self/ns/net").string());
}

TEST_P(SandboxView, ReportsItsOwnFailureAsAnError) {
    confinement.folder_seen_as = "/usr/no/such/place";
    EXPECT_THAT([&] { shell("true"); },
                testing::ThrowsMessage<UserError>(testing::HasSubstr("the sandbox failed")));
}

TEST_P(SandboxView, RefusesANewPrivateFileInASystemFolder) {
    const PrivateFolder files{.files = {{.path = "/usr/pmc-no-such-file", .contents = "text"}}};
    EXPECT_THAT(
        [&] {
            run_privately("/bin/sh", {.words = {"sh", "-c", ":"}}, files, confinement);
        },
        testing::ThrowsMessage<UserError>(
            testing::HasSubstr("private '/usr/pmc-no-such-file': that folder is read-only")));
}

INSTANTIATE_TEST_SUITE_P(Bubblewrap, SandboxView, testing::Values(Isolation::Bubblewrap));

}  // namespace
}  // namespace pmc
