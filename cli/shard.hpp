// Parses the value of --shard.
#pragma once

#include <string_view>

#include "harness/campaign/report.hpp"

namespace pmc::cli {

/// Accepts I/N, with I from 1 to N. Throws UserError.
harness::Shard parse_shard(std::string_view text);

}  // namespace pmc::cli
