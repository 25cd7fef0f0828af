// A triage as text: the verdict, then the first point of difference or the reason for no verdict.
#pragma once

#include <string>

#include "harness/triage/triage.hpp"
#include "reports/common/style.hpp"
#include "reports/finding/text.hpp"

namespace pmc::reports {

std::string triage_text(const harness::Triage& triage, const Style& style);

/// The arm's shrunk case, which it must have, under its pattern and beside its twin.
std::string shrunk_text(const harness::Triage::Arm& arm, Extent extent, const Style& style);

/// Why the oracle gave no verdict, and where.
std::string obstacle_text(const Evaluation& evaluation, const Source* source, const Style& style);

}  // namespace pmc::reports
