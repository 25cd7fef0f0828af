#pragma once

#include <string_view>

#include "harness/campaign/report.hpp"

namespace pmc::cli {

/// The value of --shard. Throws UserError.
harness::Shard parse_shard(std::string_view text);

}  // namespace pmc::cli
