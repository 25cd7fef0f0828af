#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "reports/campaign_text.hpp"
#include "support/text.hpp"

namespace pmc::cli {
namespace {

// Unlike fmt::print, this does not throw: a full log must not end the campaign.
void tell(const std::string& text) { std::fputs(text.c_str(), stderr); }

}  // namespace

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() { clear(); }

void Progress::clear() {
    if (line_shown_) std::fputs("\r\033[K", stderr);
    line_shown_ = false;
}

void Progress::failed(const Backend& backend, MismatchKind kind, std::uint64_t number) {
    clear();
    tell(fmt::format("mismatch ({}) in program {} on {}; shrinking it\n", mismatch_names[kind],
                     number, printable(backend.name())));
}

void Progress::found(const harness::Finding& finding) {
    clear();
    tell(fmt::format("new finding {}: {}\n", printable(finding.file.string()), finding.stored.why));
}

void Progress::progressed(const harness::CampaignReport& report) {
    if (on_terminal_) {
        tell("\r\033[K" + reports::progress_text(report));
        line_shown_ = true;
    } else if (report.seconds >= next_log_seconds_) {
        next_log_seconds_ = report.seconds + std::clamp(report.seconds / 4, 5.0, 60.0);
        tell(reports::progress_text(report) + "\n");
    }
}

}  // namespace pmc::cli
