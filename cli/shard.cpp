#include "cli/shard.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {

harness::Shard parse_shard(std::string_view text) {
    const auto parts = split(text, '/');
    const auto index = parse_integer(parts.front());
    const auto count = parse_integer(parts.back());
    if (parts.size() != 2 || !index || !count || *index < 1 || *index > *count) {
        throw UserError(fmt::format("--shard takes I/N with I from 1 to N, not '{}'", text));
    }
    if (static_cast<std::uint64_t>(*count) > harness::Shard::most)
        throw UserError(fmt::format("--shard takes at most {} shards", harness::Shard::most));
    return {static_cast<std::uint64_t>(*index), static_cast<std::uint64_t>(*count)};
}

}  // namespace pmc::cli
