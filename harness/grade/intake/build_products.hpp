// Handles the files that an earlier build left in a submission. They may be for another machine, or
// older than the sources. File times do not show this, because copying and uploading reset them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "support/files/files.hpp"

namespace pmc::harness::grade {

/// What a build reported as missing when it failed without the submitted products.
struct MissingInputs {
    bool includes_tool = false;
    /// Paths relative to the project's root.
    std::vector<Path> programs;
};

/// Moves build products out of the project, so that its sources are built. Nothing is deleted: a
/// product that the build does not make again had no source, and is put back.
class BuildProducts {
  public:
    /// `top` is the private copy, `root` is the project in it, and `aside` is a new folder outside
    /// it. If an earlier build reported something `missing`, the products that it may have needed
    /// stay in place. They are backdated, so that make still rebuilds those that it can.
    BuildProducts(Path top, Path root, const Path& compiler, Path aside,
                  const std::optional<MissingInputs>& missing);

    /// Whether a build could have failed because one of the products was missing.
    [[nodiscard]] bool may_be_needed() const;
    /// Whether the submission holds source files of a compiled language.
    [[nodiscard]] bool has_sources() const { return has_sources_; }

    /// The submitted executables, relative to the project's root.
    [[nodiscard]] std::vector<Path> programs() const;

    /// These functions restore products, but never overwrite a file that the build has made.
    void put_back_links();
    void put_back_programs();
    void put_back_the_rest();

    /// Returns a note that names the products that were not put back, if there are any.
    [[nodiscard]] std::optional<std::string> note() const;

  private:
    enum class Kind : std::uint8_t {
        /// Made for another system.
        Foreign,
        /// An object beside its source, or a build tool's cache.
        Intermediate,
        BuildDirectory,
        /// This kind and the next may have been submitted without a source.
        Program,
        LibraryOrObject,
        /// The output of a parser generator.
        GeneratedSource,
        /// Any other file that a makefile has a rule for. It stays in place, and is backdated.
        Target,
        Link
    };
    struct Product {
        Path path;
        Kind kind = Kind::Program;
        /// Where the product is kept while it is out of the project.
        std::optional<Path> kept_at;
    };

    void find(const Path& compiler);
    void put_back(Product& product) const;

    Path top_;
    Path root_;
    std::vector<Product> products_;
    bool has_sources_ = false;
};

/// Returns the targets of a makefile's rules, with simple variables expanded.
std::vector<Path> targets_of_makefile(const Path& makefile);

}  // namespace pmc::harness::grade
