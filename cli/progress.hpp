// Progress messages on standard error.
#pragma once

#include "harness/campaign/campaign.hpp"

namespace pmc::cli {

/// Shows a campaign's progress: as one live line on a terminal, or as periodic lines in a log.
class Progress : public harness::CampaignListener {
  public:
    Progress();
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress() override;

    void failed(const Backend& backend, MismatchKind kind, std::uint64_t number) override;
    void found(const harness::Finding& finding) override;
    void started(const harness::CampaignReport& report) override;
    void progressed(const harness::CampaignReport& report) override;

    /// Prints a line that stays.
    void say(const std::string& line);
    /// Replaces the live line. Does nothing unless standard error is a terminal.
    void redraw(const std::string& line);
    /// Takes the live line away.
    void clear();

  private:
    bool on_terminal_;
    bool line_shown_ = false;
    double next_log_seconds_ = 5;
};

}  // namespace pmc::cli
