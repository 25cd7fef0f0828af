// Finds out which dialect of a language a compiler accepts.
#pragma once

#include <string>

#include "core/language.hpp"

namespace pmc::harness {

/// The largest dialect of which the backend builds at least half of the dialect probes. Building is
/// enough: a compiler that miscompiles a probe has a bug, but does accept the dialect.
const Language& detect_dialect(const LanguageFamily& family, const Backend& backend);

}  // namespace pmc::harness
