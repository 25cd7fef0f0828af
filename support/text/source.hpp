// Source text, positions in it, and the error that points at a position.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"

namespace pmc {

/// A range of bytes in a Source. Generated code has the empty span, for which `nowhere` is true.
struct Span {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;

    [[nodiscard]] bool nowhere() const { return end == 0; }
    bool operator==(const Span&) const = default;
};

/// A span's position for a message. Lines and columns count from 1, and columns count characters.
struct Location {
    std::string file;
    std::size_t line = 0;
    std::size_t column = 0;
    std::size_t width = 0;
    std::string line_text;
};

/// The user's file followed by the files that it includes, all in one range of offsets.
class Source {
  public:
    Source(std::string name, std::string text);

    /// Appends an included file and returns the offset at which it starts.
    std::uint32_t add_file(std::string name, std::string_view text);

    [[nodiscard]] const std::string& name() const { return files_.front().name; }
    [[nodiscard]] std::string_view main_text() const;
    [[nodiscard]] std::string_view text(Span span) const;

    /// The span of a line, without its newline, in the file that starts at `file_offset`.
    [[nodiscard]] Span line_span(std::uint32_t file_offset, std::size_t line) const;
    [[nodiscard]] std::size_t line_of(Span span) const;
    [[nodiscard]] Location locate(Span span) const;

  private:
    struct File {
        std::string name;
        Span span;
        std::vector<std::uint32_t> line_starts;
    };
    [[nodiscard]] const File& file_at(std::uint32_t offset) const;

    std::string text_;
    std::vector<File> files_;
};

/// The source line, and under it a caret that marks the location.
std::string excerpt(const Location& location);

/// A program is not well-formed. `what()` is the whole diagnostic, with its excerpt.
class Rejection : public UserError {
  public:
    Rejection(Location location, std::string reason);

    [[nodiscard]] const Location& location() const { return location_; }
    [[nodiscard]] const std::string& reason() const { return reason_; }

  private:
    Location location_;
    std::string reason_;
};

}  // namespace pmc
