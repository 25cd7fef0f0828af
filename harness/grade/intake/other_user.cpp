#include "harness/grade/intake/other_user.hpp"

#include <fmt/format.h>

#include "support/text/text.hpp"

namespace pmc::harness::grade {
namespace {

ConfinedResult run_as_user(Isolation isolation, const char* script, const Path& argument = {}) {
    const ScratchFolder folder;
    return run_confined(
        {.words = {"/bin/sh", "-c", script, "sh", argument}, .folder = folder.path()},
        {.isolation = isolation});
}

}  // namespace

void keep_from_user(Isolation isolation, const std::vector<Path>& secrets,
                    const std::vector<Submission>& everyone) {
    // A failure here would otherwise give every submission a zero.
    const ConfinedResult trial = run_as_user(
        isolation,
        R"(cd "$PWD" && echo 'int main(void) { return 0; }' >p.c && gcc p.c && ./a.out)");
    if (!trial.succeeded()) {
        throw UserError(fmt::format("the user of --user cannot build and run a program in '{}': {}",
                                    ScratchFolder::parent().string(),
                                    abbreviate(trim(trial.errors), 300)));
    }
    if (!exists(secrets.front())) {
        make_directories(secrets.front());
        std::filesystem::permissions(secrets.front(), std::filesystem::perms::owner_all);
    }
    std::vector<Path> closed = secrets;
    for (const Submission& each : everyone) {
        if (!each.path.empty()) closed.push_back(std::filesystem::absolute(each.path));
    }
    for (const Path& path : closed) {
        if (!run_as_user(isolation, R"(test -r "$1" || test -w "$1" || test -x "$1")", path)
                 .succeeded())
            continue;
        throw UserError(fmt::format("the user of --user can reach '{}'. Run: chmod go= {}",
                                    path.string(), shell_word(path.native())));
    }
}

}  // namespace pmc::harness::grade
