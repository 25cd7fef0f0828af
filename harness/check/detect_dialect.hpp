#pragma once

#include <string>

#include "core/language.hpp"

namespace pmc::harness {

/// The largest dialect of which the backend builds at least half of the dialect probes. Building is
/// enough: a compiler that gets them wrong has bugs, not a smaller dialect.
const Language& detect_dialect(const LanguageFamily& family, const Backend& backend);

}  // namespace pmc::harness
