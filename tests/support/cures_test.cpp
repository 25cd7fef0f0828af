#include "support/process/cures.hpp"

#include <gmock/gmock.h>

#include "support/process/process.hpp"

namespace pmc {
namespace {

TEST(SandboxCure, NamesWhatForbidsUserNamespaces) {
    if (!find_on_path("bwrap")) GTEST_SKIP() << "the first cure is to install bubblewrap";
    const ScratchFolder root;
    const auto cure_with = [&](const Path& file, std::string_view contents) {
        make_directories((root / file).parent_path());
        write_file(root / file, contents);
        return sandbox_cure(root.path()).command;
    };
    using testing::EndsWith;
    constexpr const char* ban = "proc/sys/kernel/apparmor_restrict_unprivileged_userns";
    EXPECT_THAT(cure_with(ban, "0\n"), testing::StartsWith("bwrap "));
    EXPECT_THAT(cure_with(ban, "1\n"),
                EndsWith("sysctl -w kernel.apparmor_restrict_unprivileged_userns=0"));
    EXPECT_THAT(cure_with("proc/sys/kernel/unprivileged_userns_clone", "0\n"),
                EndsWith("sysctl -w kernel.unprivileged_userns_clone=1"));
    EXPECT_THAT(cure_with("proc/sys/user/max_user_namespaces", "0\n"),
                EndsWith("sysctl -w user.max_user_namespaces=15000"));
    EXPECT_THAT(cure_with(".dockerenv", ""), testing::HasSubstr("--privileged"));
}

}  // namespace
}  // namespace pmc
