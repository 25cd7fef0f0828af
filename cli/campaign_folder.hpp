// The folder that --out names, for `fuzz` and `merge`. docs/nightly.md describes what it holds.
#pragma once

#include <optional>

#include "core/language.hpp"
#include "harness/campaign/merge.hpp"
#include "support/error.hpp"
#include "support/files/descriptor.hpp"

namespace pmc::cli {

class FolderInUse : public UserError {
  public:
    using UserError::UserError;
};

/// Creates the folder, and locks it until the descriptor is closed. Throws FolderInUse.
Descriptor lock_folder(const Path& folder);

class CampaignFolder {
  public:
    /// Creates the folder, and locks it for this object's lifetime. Throws FolderInUse, or
    /// UserError if its report.json is from another program or a newer pmc.
    explicit CampaignFolder(Path path);

    /// The report that the folder held at the start. Absent if there was none, or it was damaged.
    [[nodiscard]] const std::optional<harness::CampaignReport>& earlier() const { return earlier_; }
    /// Moves the existing reports to history/, and tells the user.
    void archive_reports() const;

    /// Writes report.json, from which the campaign can resume.
    void save(const harness::CampaignReport& report, const Language& language) const;
    /// Writes report.json, report.html and summary.md.
    void publish(const harness::CampaignReport& report, const Language& language) const;

  private:
    Path path_;
    Descriptor lock_;
    std::optional<harness::CampaignReport> earlier_;
};

harness::ShardFolder read_shard(const Path& folder);

const Language& language_of(const harness::CampaignReport& report);

}  // namespace pmc::cli
