// Another user of the machine, as whom root can run commands that it does not trust.
#pragma once

#include <sys/types.h>

#include <compare>
#include <string>

#include "support/files/files.hpp"

namespace pmc {

struct Account {
    uid_t user = 0;
    gid_t group = 0;
    auto operator<=>(const Account&) const = default;
};

/// Throws UserError if there is no such user, if it is root, or if pmc does not run as root.
Account unprivileged_account(const std::string& name);

/// Makes the account the owner of the scratch folder that holds this path, and of root's files in
/// it. Does nothing to a path outside pmc's scratch folders.
void hand_over_scratch(const Path& path, Account account);

/// Like `hand_over_scratch`, but leaves a folder alone that the account already owns.
void hand_over_scratch_once(const Path& path, Account account);

}  // namespace pmc
