// The program's input, environment and files. The real ones are read as far as HostAccess allows.
// Everything that is read is recorded in an Invocation, so that a sealed run can replay this run.
// Files are copied into memory on first use, and changes reach the disk only in `finish`.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/evaluation.hpp"
#include "oracle/monitor.hpp"

namespace pmc::oracle {

struct File {
    std::string contents;
    /// Incremented by each write.
    std::uint64_t version = 0;
    /// The number of streams whose buffers may still hold writes to this file.
    std::size_t unflushed_writers = 0;
};

class Host {
  public:
    Host(const Monitor& monitor, const RunOptions& options)
        : monitor_(monitor), access_(options.host), invocation_(options.invocation) {}

    /// Tries to read the input past `offset`, and returns all the input read so far.
    const std::string& input_beyond(std::size_t offset);
    /// Whether a read at this offset would block until the user types more.
    [[nodiscard]] bool would_wait_at(std::size_t offset) const {
        return access_ == HostAccess::Live && offset >= invocation_.input.size() && input_is_idle();
    }
    std::optional<std::string> variable(const std::string& name);

    /// Null if there is no such file.
    std::shared_ptr<File> find(const std::string& path);
    /// Returns the file, and creates it if needed. Null if its folder does not exist.
    std::shared_ptr<File> create(const std::string& path);
    bool remove(const std::string& path);
    /// Counts bytes against the limit on files.
    void grow(std::size_t bytes);

    /// Writes the changed files to disk if that is allowed, and returns what the run has read.
    Invocation finish();

  private:
    struct Entry {
        std::shared_ptr<File> file;
        bool replaced = false;
    };

    static bool input_is_idle();
    Entry& entry(const std::string& path);
    [[nodiscard]] bool has_folder_for(const std::string& path) const;

    const Monitor& monitor_;
    HostAccess access_;
    Invocation invocation_;
    /// While this is false, the real standard input continues the invocation's input.
    bool input_is_complete_ = access_ == HostAccess::Sealed;
    std::size_t bytes_ = 0;
    /// The files that the run has used, keyed by normalised path.
    std::map<std::string, Entry> entries_;
    /// For each canonical path, the normalised path under which the file was first used.
    std::map<std::string, std::string> first_names_;
};

}  // namespace pmc::oracle
