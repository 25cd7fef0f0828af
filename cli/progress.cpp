#include "cli/progress.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "reports/campaign/text.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

// Unlike fmt::print, this does not throw: a full log must not end the campaign.
void write_to_stderr(const std::string& text) { std::fputs(text.c_str(), stderr); }

/// Truncates the line to the terminal's width, since a line that wraps cannot be redrawn.
std::string fit_to_terminal(const std::string& line) {
    winsize window{};
    const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0;
    return line.substr(0, known ? window.ws_col - 1U : 79U);
}

bool can_redraw() {
    const char* const terminal = std::getenv("TERM");
    return isatty(STDERR_FILENO) != 0 &&
           (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

Progress::Progress() : on_terminal_(can_redraw()) {}

Progress::~Progress() { clear(); }

void Progress::clear() {
    if (line_shown_) std::fputs("\r\033[K", stderr);
    line_shown_ = false;
}

void Progress::say(const std::string& line) {
    clear();
    write_to_stderr(line + "\n");
}

void Progress::redraw(const std::string& line) {
    if (on_terminal_) write_to_stderr("\r\033[K" + fit_to_terminal(line));
    line_shown_ = on_terminal_;
}

void Progress::failed(const Backend& backend, MismatchKind kind, std::uint64_t number) {
    say(fmt::format("mismatch ({}) in program {} on {}; shrinking it", mismatch_names[kind], number,
                    printable(backend.name())));
}

void Progress::found(const harness::Finding& finding) { say(reports::new_finding_text(finding)); }

void Progress::started(const harness::CampaignReport& report) {
    next_log_seconds_ = report.seconds + 5;
    if (!report.findings.empty() || !report.fixed.empty())
        say("replayed the corpus: " + reports::novelty_text(report));
}

void Progress::progressed(const harness::CampaignReport& report) {
    if (on_terminal_) {
        redraw(reports::progress_text(report));
    } else if (report.seconds >= next_log_seconds_) {
        next_log_seconds_ = report.seconds + std::clamp(report.seconds / 4, 5.0, 60.0);
        say(reports::progress_text(report));
    }
}

}  // namespace pmc::cli
