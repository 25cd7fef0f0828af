// The unpacker reads an archive with libarchive. pmc carries it inside itself and runs it in the
// sandbox, so that a hostile archive can at worst end this one process.
//
//     unpacker list ARCHIVE                              prints each entry: type, path, zero byte
//     unpacker unpack ARCHIVE BYTES ENTRIES [MEMBER]...  prints the bytes and entries that it used
//
// It unpacks into the current folder, which is empty: everything, or what lies in the members. It
// stays inside even without a sandbox, because a path loses its `..` and its root, and because no
// link exists until every file and folder is written.

#include <archive.h>
#include <archive_entry.h>
#include <fcntl.h>
#include <iconv.h>
#include <sys/stat.h>

#include <algorithm>
#include <array>
#include <clocale>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "harness/grade/intake/file_type.hpp"
#include "harness/grade/intake/unpacker_status.hpp"
#include "support/files/descriptor.hpp"

namespace pmc::harness::grade {
namespace {

namespace fs = std::filesystem;

struct Failure : std::runtime_error {
    Failure(UnpackerStatus how, const std::string& cause) : runtime_error(cause), status(how) {}
    UnpackerStatus status;
};

/// Converts a name to UTF-8. Any other name is assumed to be in a Windows code page. Code page 850
/// has the accented letters of the zip format's page 437, and more in place of its box drawings.
std::string decoded_name(std::string name) {
    if (std::mbstowcs(nullptr, name.c_str(), 0) != static_cast<std::size_t>(-1)) return name;
    iconv_t converter = iconv_open("UTF-8", "CP850");
    if (converter == reinterpret_cast<iconv_t>(-1)) return name;
    std::string decoded(3 * name.size(), '\0');
    char* from = name.data();
    char* to = decoded.data();
    std::size_t from_left = name.size();
    std::size_t to_left = decoded.size();
    iconv(converter, &from, &from_left, &to, &to_left);
    iconv_close(converter);
    decoded.resize(decoded.size() - to_left);
    return from_left == 0 ? decoded : name;
}

class Reader {
  public:
    explicit Reader(const char* file) {
        // Enable only these. Other formats have had more security holes, and other filters run
        // external programs.
        for (const auto support :
             {archive_read_support_format_zip, archive_read_support_format_tar,
              archive_read_support_format_7zip, archive_read_support_format_rar,
              archive_read_support_format_rar5, archive_read_support_filter_gzip,
              archive_read_support_filter_compress, archive_read_support_filter_bzip2,
              archive_read_support_filter_xz, archive_read_support_filter_zstd,
              archive_read_support_filter_lz4}) {
            support(archive_.get());
        }
        if (access(file, R_OK) != 0) throw Failure(UnpackerStatus::MachineFault, strerror(errno));
        if (archive_read_open_filename(archive_.get(), file, 1 << 16) != ARCHIVE_OK) fail();
    }

    /// Goes to the next entry, if there is one.
    bool advance() {
        const int status = archive_read_next_header(archive_.get(), &entry_);
        if (status < ARCHIVE_WARN) fail();
        return status != ARCHIVE_EOF;
    }

    [[nodiscard]] archive_entry* entry() const { return entry_; }

    [[nodiscard]] FileType plain_type() const {
        if (archive_entry_filetype(entry_) == AE_IFLNK) return FileType::Link;
        const bool is_folder = archive_entry_filetype(entry_) == AE_IFDIR ||
                               with_slashes(archive_entry_pathname(entry_)).ends_with('/');
        return is_folder ? FileType::Folder : FileType::Other;
    }

    /// Returns the entry's relative path, or an empty path if the entry should be skipped.
    [[nodiscard]] fs::path path() const {
        const mode_t type = archive_entry_filetype(entry_);
        const bool is_device =
            type == AE_IFCHR || type == AE_IFBLK || type == AE_IFIFO || type == AE_IFSOCK;
        return is_device ? fs::path() : path_inside(archive_entry_pathname(entry_));
    }

    [[nodiscard]] fs::path path_inside(const char* name) const {
        fs::path inside;
        for (const fs::path& part : fs::path(with_slashes(name)).relative_path()) {
            const std::string& text = part.native();
            if (is_macos_metadata(text)) return {};
            const bool is_drive = inside.empty() && text.size() == 2 && text[1] == ':';
            if (!text.empty() && text != "." && text != ".." && !is_drive) inside /= part;
        }
        return inside;
    }

    /// Returns the entry's next bytes, or nothing at the end of the entry.
    std::string_view read() {
        const la_ssize_t count = archive_read_data(archive_.get(), buffer_.data(), buffer_.size());
        if (count < 0) fail();
        return {buffer_.data(), static_cast<std::size_t>(count)};
    }

  private:
    [[nodiscard]] std::string with_slashes(const char* name) const {
        if (name == nullptr) return "";
        if ((archive_format(archive_.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR)
            return name;
        std::string text = decoded_name(name);
        std::replace(text.begin(), text.end(), '\\', '/');
        return text;
    }

    [[noreturn]] void fail() const {
        const char* const said = archive_error_string(archive_.get());
        std::string cause = said != nullptr ? said : "it ends too early";
        cause.erase(cause.find_last_not_of(" .\n") + 1);
        const auto says = [&](const char* word) {
            return ascii_lowercase(cause).find(word) != std::string::npos;
        };
        std::string state = "damaged";
        // libarchive may not tell an encrypted file in a RAR 5 from a damaged one.
        if (archive_format(archive_.get()) == ARCHIVE_FORMAT_RAR_V5) state = "damaged or encrypted";
        if (says("unrecognized archive")) state = "damaged, or no zip, tar, 7z or rar";
        if (says("support")) state = "damaged, or packed in a way that pmc cannot read";
        const bool is_encrypted = says("encrypt") || says("passphrase") ||
                                  (entry_ != nullptr && archive_entry_is_encrypted(entry_) != 0);
        throw Failure(!is_encrypted && says("zip compression method")
                          ? UnpackerStatus::UnknownZipMethod
                          : UnpackerStatus::Unreadable,
                      is_encrypted ? "it is encrypted with a password"
                                   : "it is " + state + " (" + cause + ")");
    }

    std::unique_ptr<archive, int (*)(archive*)> archive_{archive_read_new(), archive_read_free};
    archive_entry* entry_ = nullptr;
    std::array<char, 1 << 16> buffer_{};
};

void list(Reader& reader) {
    while (reader.advance()) {
        const fs::path path = reader.path();
        if (path.empty()) continue;
        FileType type = reader.plain_type();
        if (type == FileType::Other) {
            try {
                type = file_type(path.filename().native(), reader.read());
            } catch (const Failure&) {
                // The names after a damaged or encrypted file can still be read.
                type = file_type(path.filename().native(), "");
            }
        }
        std::printf("%c%s%c", static_cast<char>(type), path.c_str(), '\0');
    }
}

class Writer {
  public:
    Writer(std::uint64_t most_bytes, std::uint64_t most_entries)
        : most_bytes_(most_bytes), most_entries_(most_entries) {}

    void add(Reader& reader, const fs::path& path) {
        constexpr std::ptrdiff_t deepest = 64;
        if (std::distance(path.begin(), path.end()) > deepest)
            throw Failure(UnpackerStatus::OverLimit, "its folders are nested more than 64 deep");
        const FileType type = reader.plain_type();
        make_folder(type == FileType::Folder ? path : path.parent_path());
        if (type == FileType::Folder) return;
        count_entry();
        if (type == FileType::Link) {
            if (const char* target = archive_entry_symlink(reader.entry())) links_[path] = target;
        } else if (const char* original = archive_entry_hardlink(reader.entry())) {
            copy(reader.path_inside(original), path);
        } else {
            write(reader, path);
        }
    }

    void finish() const {
        // Drop a link whose name is taken, for example by the parent folder of another link.
        std::error_code taken;
        for (const auto& [path, target] : links_) fs::create_symlink(target, path, taken);
        std::printf("%s %s", std::to_string(bytes_).c_str(), std::to_string(entries_).c_str());
    }

  private:
    void count_entry() {
        if (++entries_ > most_entries_)
            throw Failure(UnpackerStatus::OverLimit, "it holds more than 100,000 files");
    }

    void count_bytes(std::uint64_t bytes) {
        if ((bytes_ += bytes) > most_bytes_)
            throw Failure(UnpackerStatus::OverLimit, "it holds more than 1 GiB");
    }

    [[noreturn]] static void fail_on(const fs::path& path, int cause) {
        const bool is_its_fault =
            cause == EEXIST || cause == EISDIR || cause == ENOTDIR || cause == ENAMETOOLONG;
        throw Failure(is_its_fault ? UnpackerStatus::Unreadable : UnpackerStatus::MachineFault,
                      "'" + path.string() + "' cannot be written: " + strerror(cause));
    }

    void make_folder(const fs::path& folder) {
        std::error_code error;
        if (folder.empty() || fs::is_directory(folder, error)) return;
        make_folder(folder.parent_path());
        count_entry();
        // Some Windows tools store a folder as an empty file.
        if (fs::file_size(folder, error) == 0) fs::remove(folder, error);
        if (mkdir(folder.c_str(), 0755) != 0) fail_on(folder, errno);
    }

    /// A hard link becomes a copy of a file that is already unpacked.
    void copy(const fs::path& original, const fs::path& path) {
        std::error_code error;
        if (original == path || !fs::is_regular_file(original, error)) return;
        count_bytes(fs::file_size(original));
        fs::copy_file(original, path, fs::copy_options::overwrite_existing, error);
        if (error) fail_on(path, error.value());
        fs::last_write_time(path, fs::last_write_time(original));
    }

    void write(Reader& reader, const fs::path& path) {
        std::string_view bytes = reader.read();
        std::error_code error;
        if (bytes.empty() && fs::is_directory(path, error)) return;
        const mode_t mode = (archive_entry_perm(reader.entry()) & 0111) != 0 ? 0755 : 0644;
        const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW, mode));
        if (!file.is_open()) fail_on(path, errno);
        const std::uint64_t start = bytes_;
        for (; !bytes.empty(); bytes = reader.read()) {
            count_bytes(bytes.size());
            if (!file.write_all(bytes)) fail_on(path, errno);
        }
        // libarchive gives no bytes for the hole at the end of a sparse file.
        if (const auto size = static_cast<std::uint64_t>(archive_entry_size(reader.entry()));
            archive_entry_sparse_count(reader.entry()) > 0 && size > bytes_ - start) {
            count_bytes(size - (bytes_ - start));
            fs::resize_file(path, size);
        }
        const timespec time{archive_entry_mtime(reader.entry()),
                            archive_entry_mtime_nsec(reader.entry())};
        futimens(file.number(), std::array{time, time}.data());
    }

    std::uint64_t most_bytes_;
    std::uint64_t most_entries_;
    std::uint64_t bytes_ = 0;
    std::uint64_t entries_ = 0;
    std::map<fs::path, std::string> links_;
};

void unpack(Reader& reader, Writer writer, const std::vector<std::string>& members) {
    const auto is_wanted = [&](const fs::path& path) {
        return members.empty() || std::ranges::any_of(members, [&](const std::string& member) {
                   return (path.native() + '/').starts_with(member + '/');
               });
    };
    bool has_begun = false;
    bool is_past_members = false;
    while (true) {
        try {
            if (!reader.advance()) break;
        } catch (const Failure&) {
            // Damage after the requested members does not affect them.
            if (is_past_members) break;
            throw;
        }
        const fs::path path = reader.path();
        if (path.empty()) continue;
        is_past_members = has_begun && !is_wanted(path);
        if (!is_wanted(path)) continue;
        has_begun = true;
        writer.add(reader, path);
    }
    writer.finish();
}

}  // namespace
}  // namespace pmc::harness::grade

int main(int count, char** arguments) {
    namespace grade = pmc::harness::grade;
    // libarchive returns names in the locale's encoding, and omits names that it cannot encode.
    std::setlocale(LC_CTYPE, "C.UTF-8");
    const std::vector<std::string> words(arguments, arguments + count);
    try {
        grade::Reader reader(words.at(2).c_str());
        if (words.at(1) == "list") {
            grade::list(reader);
        } else {
            const grade::Writer writer(std::stoull(words.at(3)), std::stoull(words.at(4)));
            grade::unpack(reader, writer, {words.begin() + 5, words.end()});
        }
        return static_cast<int>(grade::UnpackerStatus::Done);
    } catch (const grade::Failure& failure) {
        std::fputs(failure.what(), stderr);
        return static_cast<int>(failure.status);
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return static_cast<int>(grade::UnpackerStatus::MachineFault);
    }
}
