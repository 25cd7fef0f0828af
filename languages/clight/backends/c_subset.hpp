// Finds out which parts of C a compiler lacks, and works around them. A translation and its runtime
// use parts of C that the original program may not use. A small compiler must not be blamed for
// failing on what pmc added.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pmc::languages::clight {

/// The subset of C that one compiler can build. A default CSubset lacks nothing.
class CSubset {
  public:
    enum class Part : std::uint8_t {
        Const,
        Static,
        Volatile,
        Signed,
        HexadecimalFloats,
        ZeroedAggregates,
        FunctionTables,
        Printf,
        Putchar,
        Unsigned,
        Long,
        Char
    };

    /// Probes a compiler by calling `builds` on samples. One build is enough if the compiler has
    /// every part. The samples are not run, so a part that builds and then misbehaves still counts
    /// as a bug.
    static CSubset of_compiler(const std::function<bool(const std::string&)>& builds);

    [[nodiscard]] bool lacks(Part part) const { return lacking_.contains(part); }

    /// Rewrites C text to avoid the keywords and literals that the compiler lacks, where the text
    /// can do without them.
    [[nodiscard]] std::string respelled(std::string_view text) const;
    /// Whether the compiler gets other C than `pmc cc --translate` writes, which it may be unable
    /// to build.
    [[nodiscard]] bool changes_translations() const;

    /// The reason not to test the compiler on `program`, if the translation needs a part that the
    /// compiler lacks and the program itself does not use.
    [[nodiscard]] std::optional<std::string> excuse(std::string_view program,
                                                    std::string_view translation) const;
    [[nodiscard]] bool may_excuse() const;

    /// Sentences that tell the user what the compiler lacks, and how that limits the testing.
    [[nodiscard]] std::vector<std::string> description() const;

  private:
    std::set<Part> lacking_;
};

/// Whether the C text has this keyword or name.
bool has_word(std::string_view text, std::string_view word);

}  // namespace pmc::languages::clight
