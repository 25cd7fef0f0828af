// Colour and indentation for terminal output.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace pmc::reports {

/// Colours text for a terminal, or leaves it as it is.
class Style {
  public:
    enum class Tone : std::uint8_t { Good, Bad, Doubtful, Strong, Faint };

    /// No colour.
    Style() = default;
    /// Uses colour if the descriptor is a terminal that supports it, and NO_COLOR is not set.
    static Style for_descriptor(int descriptor);

    [[nodiscard]] std::string operator()(Tone tone, std::string_view text) const;

  private:
    bool coloured_ = false;
};

/// Puts `margin` before each line, and ends the last line with a newline.
std::string indented(std::string_view text, std::string_view margin = "    ");

}  // namespace pmc::reports
