// Tests special files, and what happens when the system refuses something.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <linux/capability.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <functional>

#include "support/process/sandbox.hpp"

namespace pmc {
namespace {

/// Runs `action` while no file may grow past four bytes, and returns the message of its error.
std::string error_with_tiny_files(const std::function<void()>& action) {
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit lowered{4, before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &lowered);
    std::string message = "no error";
    try {
        action();
    } catch (const UserError& error) {
        message = error.what();
    }
    setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
    return message;
}

/// While this lives, root's right to ignore file permissions is suspended.
class ObeyPermissions {
  public:
    ObeyPermissions() {
        syscall(SYS_capget, &header_, before_.data());
        auto lowered = before_;
        lowered[0].effective &= ~(1U << CAP_DAC_OVERRIDE | 1U << CAP_DAC_READ_SEARCH);
        syscall(SYS_capset, &header_, lowered.data());
    }
    ObeyPermissions(const ObeyPermissions&) = delete;
    ObeyPermissions& operator=(const ObeyPermissions&) = delete;
    ~ObeyPermissions() { syscall(SYS_capset, &header_, before_.data()); }

  private:
    __user_cap_header_struct header_{_LINUX_CAPABILITY_VERSION_3, 0};
    std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> before_{};
};

TEST(Files, AnAtomicWriteGoesThroughAPipeWithoutReplacingIt) {
    const ScratchFolder folder;
    const Path path = folder / "pipe";
    ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
    const Descriptor reader(open(path.c_str(), O_RDONLY | O_NONBLOCK));
    write_atomically(path, "report");
    std::array<char, 16> received{};
    EXPECT_EQ(read(reader.number(), received.data(), received.size() - 1), 6);
    EXPECT_STREQ(received.data(), "report");
    EXPECT_TRUE(is_fifo(path));
}

TEST(Files, AFailedAtomicWriteKeepsTheOldContentsAndLeavesNoDraft) {
    const ScratchFolder folder;
    write_file(folder / "case.c", "old");
    EXPECT_THAT(error_with_tiny_files([&] { write_atomically(folder / "case.c", "too long"); }),
                testing::EndsWith("case.c': File too large"));
    EXPECT_EQ(read_file(folder / "case.c"), "old");

    make_directories(folder / "taken");
    EXPECT_THAT([&] { write_atomically(folder / "taken", ""); },
                testing::ThrowsMessage<UserError>(testing::HasSubstr("taken': Is a directory")));
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(folder.path()), {}), 2);
}

TEST(Files, AScratchFolderIsRemovedEvenIfAProgramLockedIt) {
    const ObeyPermissions as_an_ordinary_user;
    Path path;
    {
        const ScratchFolder folder;
        path = folder.path();
        make_directories(folder / "outer/inner");
        write_file(folder / "outer/inner/file", "");
        for (const char* name : {"outer/inner", "outer"})
            std::filesystem::permissions(folder / name, std::filesystem::perms::none);
        EXPECT_THROW(read_file(folder / "outer/inner/file"), UserError);
    }
    EXPECT_FALSE(exists(path));
}

TEST(Process, SaysWhenItCannotHoldTheInput) {
    EXPECT_EQ(error_with_tiny_files([] { run_process({.words = {"cat"}, .input = "too long"}); }),
              "cannot hold a file in memory: File too large");
}

TEST(WithoutBubblewrap, AFileOutsideThePrivateFolderIsRefusedAndNotWritten) {
    // The search for bubblewrap is cached, so the child must be a fresh process.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    const auto run_without_bubblewrap = [] {
        std::string message = "no error";
        {
            const ScratchFolder folder;
            setenv("PATH", folder.path().c_str(), 1);
            try {
                run_privately("/bin/sh", {.words = {"sh", "-c", ":"}},
                              {.files = {{.path = folder / "input", .contents = "text"}}},
                              {.isolation = Isolation::LimitsOnly});
            } catch (const UserError& error) {
                message = error.what();
            }
            if (exists(folder / "input")) message = "the real file was written";
        }
        std::fputs(message.c_str(), stderr);
        std::exit(0);
    };
    EXPECT_EXIT(run_without_bubblewrap(), testing::ExitedWithCode(0),
                "a private copy of '.*input' needs bubblewrap, but 'bwrap' is not on the PATH");
}

}  // namespace
}  // namespace pmc
