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

/// Makes the folder, and keeps other runs out while the result lives. Throws FolderInUse.
Descriptor lock_folder(const Path& folder);

class CampaignFolder {
  public:
    /// Makes the folder, and keeps other campaigns out while it lives. Throws FolderInUse, or
    /// UserError if its report.json is someone else's or a later pmc's.
    explicit CampaignFolder(Path path);

    /// What it held at the start: nothing if there was no report, or a damaged one.
    [[nodiscard]] const std::optional<harness::CampaignReport>& earlier() const { return earlier_; }
    /// Moves the reports that are there to history/, and says so.
    void make_way() const;

    /// Writes what resuming needs.
    void save(const harness::CampaignReport& report, const Language& language) const;
    /// Also writes the reports for people.
    void publish(const harness::CampaignReport& report, const Language& language) const;

  private:
    Path path_;
    Descriptor lock_;
    std::optional<harness::CampaignReport> earlier_;
};

harness::ShardFolder read_shard(const Path& folder);

const Language& language_of(const harness::CampaignReport& report);

}  // namespace pmc::cli
