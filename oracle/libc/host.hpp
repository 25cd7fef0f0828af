// The world outside the program: its input, environment and files. The real ones are read as far
// as HostAccess allows, and all that is read is noted, so that a sealed run can repeat this one.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/evaluation.hpp"
#include "oracle/judge.hpp"

namespace pmc::oracle {

struct File {
    std::string contents;
    /// Goes up with each write.
    std::uint64_t version = 0;
    /// How many streams hold writes to it that may still be in their buffer.
    std::size_t unflushed_writers = 0;
};

class Host {
  public:
    Host(const Judge& judge, const RunOptions& options)
        : judge_(judge), access_(options.host), invocation_(options.invocation) {}

    /// The input that was read so far, after trying to make it longer than `offset`.
    const std::string& input_beyond(std::size_t offset);
    /// Whether someone may be typing, and has not got to this offset yet.
    [[nodiscard]] bool would_wait_at(std::size_t offset) const {
        return access_ == HostAccess::Live && offset >= invocation_.input.size() && input_is_idle();
    }
    std::optional<std::string> variable(const std::string& name);

    /// Null if there is no such file.
    std::shared_ptr<File> find(const std::string& path);
    /// Gives the file, new if need be. Null if its folder does not exist.
    std::shared_ptr<File> create(const std::string& path);
    bool remove(const std::string& path);
    /// Counts bytes against the limit on files.
    void grow(std::size_t bytes);

    /// Writes the changed files if that is allowed.
    Invocation finish();

  private:
    struct Entry {
        std::shared_ptr<File> file;
        bool replaced = false;
    };

    static bool input_is_idle();
    Entry& entry(const std::string& path);
    [[nodiscard]] bool has_folder_for(const std::string& path) const;

    const Judge& judge_;
    HostAccess access_;
    Invocation invocation_;
    /// Otherwise the real input goes on from where the invocation's ends.
    bool input_is_complete_ = access_ == HostAccess::Sealed;
    std::size_t bytes_ = 0;
    /// By normal path.
    std::map<std::string, Entry> entries_;
    /// The normal path under which each real file was first used.
    std::map<std::string, std::string> first_names_;
};

}  // namespace pmc::oracle
