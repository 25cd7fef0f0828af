// Manages a campaign's output folder. A lock file keeps other runs out. Reports are written
// atomically, so a killed campaign can resume, and older reports are moved to history/.

#include "cli/campaign_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>

#include <array>
#include <thread>

#include "languages/registry.hpp"
#include "reports/campaign/html.hpp"
#include "reports/campaign/json.hpp"
#include "reports/campaign/markdown.hpp"
#include "support/text/text.hpp"

namespace pmc::cli {
namespace {

constexpr const char* report_name = "report.json";
/// report.json is moved last, so that the next run finishes a move that was interrupted.
constexpr std::array report_files{"summary.md", "report.html", report_name};

const Language& find_language(std::string_view name, std::string_view dialect) {
    return languages::dialect_named(languages::family_named(name), dialect);
}

harness::CampaignReport read_report(const Path& folder) {
    return reports::parse_campaign_json(read_file(folder / report_name), find_language);
}

/// Removes the temporary files that `write_atomically` leaves if it is killed before its rename.
void remove_stale_temporaries(const Path& folder) {
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
        const std::string name = entry.path().filename();
        const auto age =
            std::filesystem::file_time_type::clock::now() - entry.last_write_time(error);
        // Keep recent files, which another campaign may be writing if this folder is its corpus.
        if (name.starts_with(".pmc-") && name.ends_with(".tmp") && age > std::chrono::minutes(1))
            remove(entry.path(), error);
    }
}

std::optional<harness::CampaignReport> earlier_report(const Path& folder) {
    std::error_code error;
    const Path file = folder / report_name;
    if (!exists(file, error)) return std::nullopt;
    try {
        return read_report(folder);
    } catch (const reports::DamagedReport& damage) {
        fmt::print(stderr, "pmc: warning: '{}' is damaged: {}\n", printable(file.string()),
                   printable(damage.what()));
        return std::nullopt;
    } catch (const UserError& foreign) {
        throw UserError(
            fmt::format("--out cannot take the place of '{}': {}", file.string(), foreign.what()));
    }
}

}  // namespace

Descriptor lock_folder(const Path& folder) {
    make_directories(folder);
    // NFS locks only a file that is open for writing.
    Descriptor file(open((folder / ".lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666));
    if (!file.is_open()) {
        throw UserError(fmt::format("cannot write in '{}': {}", folder.string(),
                                    std::generic_category().message(errno)));
    }
    // Retry, since a campaign that has just been killed takes a moment to release its lock.
    for (int tries = 40; tries > 0; --tries) {
        // Some cluster file systems do not support locks. Continue without one there.
        if (flock(file.number(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return file;
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    throw FolderInUse(fmt::format(
        "another campaign is using '{}': give each its own --out, and the same --corpus",
        folder.string()));
}

CampaignFolder::CampaignFolder(Path path)
    : path_(std::move(path)), lock_(lock_folder(path_)), earlier_(earlier_report(path_)) {
    remove_stale_temporaries(path_);
}

void CampaignFolder::archive_reports() const {
    std::error_code error;
    if (!exists(path_ / report_name, error)) return;
    std::int64_t last = 0;
    for (const auto& entry : std::filesystem::directory_iterator(path_ / "history", error))
        last = std::max(last, parse_integer(entry.path().filename().string()).value_or(0));
    const Path archive = path_ / "history" / std::to_string(static_cast<std::uint64_t>(last) + 1);
    make_directories(archive);
    for (const char* name : report_files) {
        rename(path_ / name, archive / name, error);
        if (error && error != std::errc::no_such_file_or_directory) {
            throw UserError(fmt::format("cannot move '{}' to '{}': {}", (path_ / name).string(),
                                        archive.string(), error.message()));
        }
    }
    fmt::print(stderr, "the earlier report is now in {}\n", printable(archive.string()));
}

void CampaignFolder::save(const harness::CampaignReport& report, const Language& language) const {
    write_atomically(path_ / report_name, reports::campaign_json(report, language));
}

void CampaignFolder::publish(const harness::CampaignReport& report,
                             const Language& language) const {
    save(report, language);
    write_atomically(path_ / "report.html", reports::campaign_html(report, language));
    write_atomically(path_ / "summary.md", reports::campaign_markdown(report, language));
}

harness::ShardFolder read_shard(const Path& folder) {
    const auto unreadable = [&](std::string reason) {
        return harness::ShardFolder{folder, harness::ShardFolder::Unreadable{std::move(reason)}};
    };
    std::error_code error;
    if (!exists(folder, error)) return unreadable("does not exist");
    if (!is_directory(folder, error)) return unreadable("is no folder");
    if (!exists(folder / report_name, error) && !error) return unreadable("holds no report.json");
    try {
        return {folder, read_report(folder)};
    } catch (const reports::DamagedReport& damage) {
        return unreadable(fmt::format("holds a damaged report.json: {}", damage.what()));
    } catch (const UserError& foreign) {
        return unreadable(fmt::format("holds a report.json of no use here: {}", foreign.what()));
    }
}

const Language& language_of(const harness::CampaignReport& report) {
    return find_language(report.language, report.dialect);
}

}  // namespace pmc::cli
