#include "support/process/account.hpp"

#include <gtest/gtest.h>
#include <sys/stat.h>
#include <unistd.h>

namespace pmc {
namespace {

uid_t owner_of(const Path& path) {
    struct stat status {};
    EXPECT_EQ(lstat(path.c_str(), &status), 0) << path;
    return status.st_uid;
}

TEST(HandingOver, GivesOneScratchFolderAndNothingThatItsLinksLeadTo) {
    if (geteuid() != 0) GTEST_SKIP() << "only root can give files away";
    constexpr Account account{65534, 65534};
    const ScratchFolder given;
    const ScratchFolder kept;
    make_directories(given / "inner");
    for (const Path& file : {given / "inner/file", kept / "secret", kept / "linked"})
        write_file(file, "");
    std::filesystem::create_symlink(kept.path(), given / "folder");
    std::filesystem::create_symlink(kept / "secret", given / "secret");
    std::filesystem::create_hard_link(kept / "linked", given / "linked");

    hand_over_scratch(given / "inner", account);
    EXPECT_EQ(owner_of(given.path()), account.user);
    EXPECT_EQ(owner_of(given / "inner/file"), account.user);
    for (const Path& path : {kept.path(), kept / "secret", kept / "linked"})
        EXPECT_EQ(owner_of(path), 0U);
}

TEST(ScratchFolders, AreKnownOnlyWhileTheyLive) {
    Path gone;
    {
        const ScratchFolder folder;
        gone = folder.path();
        EXPECT_EQ(ScratchFolder::holding(folder / "a/b"), canonical(folder.path()));
    }
    make_directories(gone);
    EXPECT_EQ(ScratchFolder::holding(gone), std::nullopt);
    EXPECT_EQ(ScratchFolder::holding(ScratchFolder::parent()), std::nullopt);
    remove(gone);
}

}  // namespace
}  // namespace pmc
