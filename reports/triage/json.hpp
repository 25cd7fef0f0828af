// The objects that `--json` prints. docs/commands.md lists their fields, which scripts rely on.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "core/language.hpp"
#include "harness/check/replay.hpp"
#include "harness/triage/triage.hpp"

namespace pmc::reports {

std::string run_json(const Evaluation& evaluation, const Source* source);
std::string rejection_json(const Rejection& rejection);

/// A file that could not be triaged.
struct Refusal {
    std::string file;
    std::string reason;
    /// Where the file is ill-formed. Absent if the file could not be read.
    std::optional<Location> location;
};

std::string diff_json(std::span<const harness::Triage> triaged, std::span<const Refusal> refused);

/// The files of a corpus that were not run.
struct NotReplayed {
    std::vector<std::string> skipped;
    std::vector<std::string> unreadable;
};

std::string replay_json(std::span<const harness::Replayed> cases,
                        std::span<const std::string> backends, const NotReplayed& others = {});
std::string faults_json(std::span<const FaultInfo> faults);

}  // namespace pmc::reports
