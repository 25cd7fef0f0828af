// Look-ups in a language's table of injected faults. Each row has a FaultInfo named `info`, and
// whatever else brings the fault about.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/backend_factory.hpp"
#include "support/error.hpp"

namespace pmc::languages {

/// Null if there is no name. Throws UserError if no row has the name.
template <typename Row>
const Row* fault_named(std::span<const Row> faults, const std::optional<std::string>& name,
                       std::string_view language) {
    if (!name) return nullptr;
    const auto found =
        std::ranges::find_if(faults, [&](const Row& row) { return row.info.name == *name; });
    if (found != faults.end()) return &*found;
    throw UserError(fmt::format("there is no fault '{}': `pmc faults --language {}` lists them",
                                *name, language));
}

}  // namespace pmc::languages
