// The output of `pmc doctor`.
#pragma once

#include <span>
#include <string>

#include "harness/check/machine.hpp"
#include "reports/common/style.hpp"

namespace pmc::reports {

std::string checks_text(std::span<const harness::MachineCheck> checks, const Style& style);
std::string checks_json(std::span<const harness::MachineCheck> checks);

}  // namespace pmc::reports
