// pmc never parses an archive in its own process. It writes out the embedded unpacker
// (main_unpacker.cpp), and runs that in the sandbox. If libarchive lacks a zip's compression
// method, the system's `unzip` is tried instead.

#include "harness/grade/intake/archives.hpp"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "harness/grade/intake/unpacker_status.hpp"
#include "support/text/text.hpp"

// The unpacker's executable: see cmake/embedded.cmake.
extern "C" const char pmc_unpacker_begin[], pmc_unpacker_end[];

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

/// Whether pmc runs as root and part of the file's path belongs to another user. The sandbox drops
/// root's right to read such files.
bool is_unreadable_in_sandbox(const Path& file) {
    if (geteuid() != 0) return false;
    for (Path place = file; place != place.root_path(); place = place.parent_path()) {
        struct stat status {};
        if (stat(place.c_str(), &status) != 0 || status.st_uid != 0) return true;
    }
    return false;
}

ConfinedResult run_unpacker(const char* verb, const Path& archive,
                            const std::vector<std::string>& arguments, const Path& folder,
                            Isolation isolation) {
    const ScratchFolder scratch;
    const Path program = fs::canonical(scratch.path()) / "unpacker";
    write_file(program, {pmc_unpacker_begin, pmc_unpacker_end});
    fs::permissions(program, fs::perms::owner_all);
    Path file = fs::canonical(archive);
    if (isolation.account || is_unreadable_in_sandbox(file)) {
        file = program.parent_path() / "archive";
        fs::copy_file(archive, file);
    }
    std::vector<std::string> words{program, verb, file};
    words.insert(words.end(), arguments.begin(), arguments.end());
    View view = toolchain_view();
    view.own = {program, file};
    // The unpacker enforces the byte limit itself, with a clear message. The sandbox's quota is
    // larger because it also counts partly filled blocks.
    const Quota quota{.disk_bytes = 2 * Quota().disk_bytes};
    return run_confined({.words = std::move(words), .folder = folder},
                        {.isolation = isolation, .view = std::move(view), .quota = quota});
}

/// Unpacks with Info-ZIP's unzip, which reads Deflate64. Only the sandbox's quota limits its
/// output.
bool unzip_into(const Path& archive, const Path& target, std::uint64_t most_bytes,
                Isolation isolation) {
    const auto unzip = find_on_path("unzip");
    if (!unzip) return false;
    // Copy the archive to a plain name, since unzip treats a file name as a pattern.
    const ScratchFolder scratch;
    const Path copy = fs::canonical(scratch.path()) / "archive.zip";
    fs::copy_file(archive, copy);
    make_directories(target);
    View view = toolchain_view();
    view.own = {copy};
    const ConfinedResult result = run_confined(
        {.words = {*unzip, "-q", "-o", copy, "-x", "__MACOSX/*"}, .folder = target},
        {.isolation = isolation, .view = std::move(view), .quota = {.disk_bytes = most_bytes + 1}});
    const auto* exited = std::get_if<ProcessResult::Exited>(&result.end);
    // unzip exits with 1 after a warning, such as one about backslashes in names.
    return exited != nullptr && exited->status <= 1;
}

std::string unpacker_error(const ConfinedResult& result) {
    return std::holds_alternative<ProcessResult::Exited>(result.end)
               ? printable(abbreviate(trim(result.errors), 300))
               : "reading it " + describe_end(result);
}

}  // namespace

Listing list_archive(const Path& archive, Isolation isolation) {
    const ScratchFolder folder;
    const ConfinedResult result = run_unpacker("list", archive, {}, folder.path(), isolation);
    std::vector<std::string_view> records = split(result.output, '\0');
    records.pop_back();
    Listing listing;
    for (const std::string_view record : records) {
        if (!record.empty())
            listing.entries.push_back({record.substr(1), static_cast<FileType>(record.front())});
    }
    if (!result.succeeded()) listing.trouble = unpacker_error(result);
    return listing;
}

void Unpacker::unpack(const Path& archive, const Path& target, const std::vector<Path>& members) {
    std::error_code error;
    if (!fs::is_regular_file(archive, error)) throw Unbuildable("the archive is not a file");
    if (left_.archives == 0) throw Unbuildable("it holds more than 100 archives");
    --left_.archives;
    make_directories(target);
    std::vector<std::string> arguments{std::to_string(left_.bytes), std::to_string(left_.entries)};
    arguments.insert(arguments.end(), members.begin(), members.end());
    const ConfinedResult result = run_unpacker("unpack", archive, arguments, target, isolation_);
    if (const auto used = split(result.output, ' '); result.succeeded() && used.size() == 2) {
        left_.bytes -= static_cast<std::uint64_t>(parse_integer(used[0]).value_or(0));
        left_.entries -= static_cast<std::uint64_t>(parse_integer(used[1]).value_or(0));
        return;
    }
    fs::remove_all(target, error);
    const std::string message = "the archive cannot be unpacked: " + unpacker_error(result);
    const auto* exited = std::get_if<ProcessResult::Exited>(&result.end);
    const auto status =
        exited != nullptr ? static_cast<UnpackerStatus>(exited->status) : UnpackerStatus::OverLimit;
    if (status == UnpackerStatus::UnknownZipMethod && members.empty()) {
        if (unzip_into(archive, target, left_.bytes, isolation_)) {
            for (const fs::directory_entry& entry : fs::recursive_directory_iterator(target)) {
                if (fs::is_regular_file(entry.symlink_status()))
                    left_.bytes -= std::min<std::uint64_t>(left_.bytes, entry.file_size());
            }
            return;
        }
        fs::remove_all(target, error);
    }
    if (status == UnpackerStatus::Unreadable || status == UnpackerStatus::UnknownZipMethod)
        throw UnreadableArchive(message);
    if (status == UnpackerStatus::OverLimit) throw Unbuildable(message);
    throw UserError(message);
}

}  // namespace pmc::harness::grade
