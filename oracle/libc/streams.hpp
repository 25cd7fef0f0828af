// Open files, accessed through a FILE or a descriptor.
//
// stdio's buffers are not modelled, so each write takes effect at once. A stream only tracks
// whether a real buffer could hold unflushed or read-ahead bytes. If a result would depend on those
// bytes, the run ends as `unsupported`.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "oracle/libc/host.hpp"

namespace pmc::oracle {

class Run;

struct OpenMode {
    bool reads = false;
    bool writes = false;
    bool appends = false;
    bool creates = false;
    bool truncates = false;
    bool exclusive = false;
};

struct Stream {
    enum class Target : std::uint8_t { Input, Output, Errors, File };
    Target target = Target::File;
    OpenMode mode;
    std::shared_ptr<File> file;
    /// The address of the stream's FILE, or null if it has only a descriptor.
    Value address;
    std::size_t position = 0;
    /// The bytes that `ungetc` pushed back. The last one is read first.
    std::string pushed_back;
    /// Whether `ungetc` has used the single byte of pushback that C guarantees.
    bool is_pushback_full = false;
    /// Whether the last access was a read. Unless it hit the end, C requires a seek before a write.
    bool was_read = false;
    /// Set while the stream's position may differ under another libc.
    std::optional<std::uint32_t> position_dispute;
    bool at_end = false;
    bool failed = false;
    /// The buffer may hold bytes that were written.
    bool unflushed = false;
    /// The buffer may hold bytes that were read ahead, from this version of the file.
    std::optional<std::uint64_t> read_ahead;
};

class Streams {
  public:
    /// Whether an access goes through the FILE's buffer.
    enum class Buffering : std::uint8_t { Buffered, Direct };

    explicit Streams(Run& run);

    Host host;
    /// `errno`
    int error = 0;

    Stream& standard(std::uint32_t descriptor) { return *streams_[descriptor]; }
    /// Null if the descriptor is not open.
    Stream* by_descriptor(std::int64_t descriptor);
    /// Ends the run unless the value is an open FILE.
    Stream& by_address(Value address);
    [[nodiscard]] std::int64_t descriptor_of(const Stream& stream) const;

    /// Sets `error` and returns null if the file cannot be opened.
    Stream* open(const std::string& path, OpenMode mode, Buffering buffering);
    void close(Stream& stream);
    void flush(Stream& stream);
    void flush_all();
    /// Gives the new position, or nothing if it fails.
    std::optional<std::size_t> seek(Stream& stream, std::int64_t offset, int whence,
                                    Buffering buffering);

    /// Call this before using the stream's position. It disputes the run if the position is
    /// disputed.
    void require_position(const Stream& stream);
    /// The next byte, or nothing at the end.
    std::optional<char> get(Stream& stream, Buffering buffering = Buffering::Buffered);
    bool put(Stream& stream, std::string_view bytes, Buffering buffering = Buffering::Buffered);
    void report(std::string_view text);

    Invocation finish() { return host.finish(); }

  private:
    Stream& add(Stream stream, Buffering buffering);
    void require_unbuffered(const Stream& stream, Buffering buffering) const;
    void put_in_file(Stream& stream, std::string_view bytes);

    Run& run_;
    /// Indexed by descriptor. A closed descriptor has a null entry.
    std::vector<std::unique_ptr<Stream>> streams_;
};

}  // namespace pmc::oracle
