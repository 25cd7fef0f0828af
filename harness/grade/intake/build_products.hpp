// What an earlier build left in a submission. It may be for another machine, or older than the
// sources, and file times cannot tell: copying and uploading make them equal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// What a build that failed without the products said that it lacks.
struct Lack {
    bool a_tool = false;
    /// By path from the project's root.
    std::vector<Path> programs;
};

/// Moves the products out of the project, so that its sources are built. Nothing is deleted: what
/// the build does not make again had no source, and is put back.
class BuildProducts {
  public:
    /// `top` is the private copy, with the project at `root`, and `aside` a new folder outside it.
    /// After a build that had a `lack`, the products that it may have needed stay, dated so that
    /// make still replaces those that it can.
    BuildProducts(Path top, Path root, const Path& compiler, Path aside,
                  const std::optional<Lack>& lack);

    /// Whether a build could have failed for want of one of them.
    [[nodiscard]] bool may_be_needed() const;
    /// Whether the submission holds source files of a compiled language.
    [[nodiscard]] bool has_sources() const { return has_sources_; }

    /// By path from the project's root.
    [[nodiscard]] std::vector<Path> programs() const;

    /// These leave alone what the build has made.
    void put_back_links();
    void put_back_programs();
    void put_back_the_rest();

    /// Names those that were not put back, if there are any.
    [[nodiscard]] std::optional<std::string> note() const;

  private:
    enum class Kind : std::uint8_t {
        /// Made for another system.
        Foreign,
        /// An object beside its source, or a build tool's cache.
        Intermediate,
        BuildDirectory,
        /// These two may have come without a source.
        Program,
        LibraryOrObject,
        /// The output of a parser generator.
        GeneratedSource,
        /// Some other file that a makefile has a rule for. It stays, with an old date.
        Target,
        Link
    };
    struct Product {
        Path path;
        Kind kind = Kind::Program;
        /// Where it is while it is out of the project.
        std::optional<Path> kept_at;
    };

    void find(const Path& compiler);
    void put_back(Product& product) const;

    Path top_;
    Path root_;
    std::vector<Product> products_;
    bool has_sources_ = false;
};

/// The files that a makefile's rules name, with its plain variables filled in.
std::vector<Path> targets_of_makefile(const Path& makefile);

}  // namespace pmc::harness::grade
