// The folder that --out names, for `grade` and for `merge` of its shards. docs/teachers.md
// describes what it holds.
#pragma once

#include <optional>
#include <vector>

#include "harness/grade/report.hpp"
#include "support/files/descriptor.hpp"

namespace pmc::cli {

class GradeFolder {
  public:
    /// Creates the folder, and locks it for this object's lifetime. Throws UserError if its reports
    /// are from another program or a newer pmc.
    explicit GradeFolder(Path path);

    /// What an earlier run stored for this name.
    [[nodiscard]] std::optional<harness::grade::Grade> earlier(const std::string& name) const;

    /// Writes one submission's reports.
    void store(const harness::grade::ClassReport& report, const harness::grade::Grade& grade) const;
    /// Writes the class's reports. Call it once before the first `store`.
    void publish(const harness::grade::ClassReport& report) const;
    /// Prints the report, and gives the exit status.
    [[nodiscard]] int show(const harness::grade::ClassReport& report, bool as_json) const;

  private:
    /// Moves reports with another scoring to a subfolder, so that they are neither mixed in nor
    /// lost.
    void set_aside_other_scores(harness::grade::Scoring scoring) const;

    Path path_;
    /// The scoring of the reports that the folder held. The first `publish` clears it.
    mutable std::optional<harness::grade::Scoring> stored_scoring_;
    Descriptor lock_;
};

bool holds_grades(const Path& folder);

/// `pmc merge`, for folders of `pmc grade`.
int merge_class(const std::vector<Path>& inputs, const Path& out, bool as_json);

}  // namespace pmc::cli
