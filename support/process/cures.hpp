// Says what to run when the machine lacks something that pmc needs.
#pragma once

#include <string>
#include <string_view>

#include "support/files/files.hpp"

namespace pmc {

/// The command that installs a package, which is given by its name in Debian, with this machine's
/// package manager.
std::string install_command(std::string_view debian_package);

struct Cure {
    /// A sentence, such as "Bubblewrap is not installed."
    std::string cause;
    std::string command;
};

/// The likeliest reason why bubblewrap does not work, going by the kernel's settings under `root`.
Cure sandbox_cure(const Path& root = "/");

/// Says why there is no sandbox and what to run, in sentences.
std::string sandbox_advice();

/// The command that makes pmc use another scratch folder.
inline constexpr std::string_view scratch_cure =
    "mkdir -p ~/.cache/pmc && export TMPDIR=~/.cache/pmc";

bool is_scratch_executable();

/// Throws UserError if programs cannot be run from the scratch folders. Their failure would
/// otherwise be held against a compiler.
void require_executable_scratch();

}  // namespace pmc
