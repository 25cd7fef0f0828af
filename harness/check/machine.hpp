// Checks that this machine has what pmc needs, for `pmc doctor`.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace pmc::harness {

struct MachineCheck {
    enum class Result : std::uint8_t {
        Ok,
        /// Something is missing that only some uses need.
        Optional,
        Failed
    };

    std::string name;
    Result result = Result::Ok;
    /// What was found, in sentences.
    std::vector<std::string> details;
    /// The command that mends it. Empty if all is well, or if no command can.
    std::string cure;
};

/// The scratch folder, the sandbox and the tools, each tried for real.
std::vector<MachineCheck> check_machine(MachineCheck::Result if_no_sandbox);

}  // namespace pmc::harness
