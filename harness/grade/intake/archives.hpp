// Lists and unpacks zip, tar, 7z and rar files, in the sandbox.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "harness/grade/intake/file_type.hpp"
#include "harness/grade/intake/unbuildable.hpp"
#include "support/process/sandbox.hpp"

namespace pmc::harness::grade {

struct Listing {
    struct Entry {
        /// Relative, and without `..`.
        Path path;
        FileType type = FileType::Other;
    };
    std::vector<Entry> entries;
    /// Why the list ends early, if it does.
    std::optional<std::string> trouble;
};

Listing list_archive(const Path& archive, Isolation isolation);

/// The archive is damaged or encrypted.
class UnreadableArchive : public Unbuildable {
  public:
    using Unbuildable::Unbuildable;
};

/// The error messages quote these default values, so change both together.
struct UnpackingLimits {
    std::uint64_t bytes = std::uint64_t{1} << 30;
    std::uint64_t entries = 100'000;
    std::uint64_t archives = 100;
};

/// Unpacks archives under one shared set of limits, so that nested archives cannot multiply them.
class Unpacker {
  public:
    explicit Unpacker(Isolation isolation, UnpackingLimits limits = {})
        : isolation_(isolation), left_(limits) {}

    /// Makes the folder `target`, and fills it with the `members`, or with everything if there are
    /// none. Throws Unbuildable, or UserError if the machine is at fault.
    void unpack(const Path& archive, const Path& target, const std::vector<Path>& members = {});

  private:
    Isolation isolation_;
    UnpackingLimits left_;
};

}  // namespace pmc::harness::grade
