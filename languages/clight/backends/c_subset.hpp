// A translation and its runtime use parts of C that the program itself may not. A small compiler
// can lack some of those, and must not be blamed for a program that never asked for them.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace pmc::languages::clight {

/// The C that one compiler builds. By default, all of it.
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

    /// Asks once if the compiler has every part. A part that builds and runs wrongly is a bug.
    static CSubset of_compiler(const std::function<bool(const std::string&)>& builds);

    [[nodiscard]] bool lacks(Part part) const { return lacking_.contains(part); }

    /// The C text, without the words and literals that it lacks and that can be done without.
    [[nodiscard]] std::string respelled(std::string_view text) const;
    /// Whether the text of `pmc cc --translate` may be what it cannot build.
    [[nodiscard]] bool changes_translations() const;

    /// Why it cannot be held to a program, if pmc's C for that needs more than the program does.
    [[nodiscard]] std::optional<std::string> excuse(std::string_view program,
                                                    std::string_view translation) const;
    [[nodiscard]] bool may_excuse() const;

    /// What it lacks and what that costs, a sentence each.
    [[nodiscard]] std::vector<std::string> description() const;

  private:
    std::set<Part> lacking_;
};

/// Whether the C text has this keyword or name.
bool has_word(std::string_view text, std::string_view word);

}  // namespace pmc::languages::clight
