// Open files, behind a FILE or a descriptor. Buffers are not modelled: where a result would depend
// on what one holds, the run ends as `unsupported`.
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
    /// Of its FILE. Null if it has only a descriptor.
    Value address;
    std::size_t position = 0;
    /// By `ungetc`; the next byte is last.
    std::string pushed_back;
    /// Whether `ungetc` has used the one place that C promises it.
    bool is_pushback_full = false;
    /// The last access was a read that did not meet the end, so C wants a seek before a write.
    bool was_read = false;
    /// Set while another library may stand elsewhere in the stream.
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
    enum class Way : std::uint8_t { Buffered, Direct };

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

    /// Null if it fails.
    Stream* open(const std::string& path, OpenMode mode, Way way);
    void close(Stream& stream);
    void flush(Stream& stream);
    void flush_all();
    /// Gives the new position, or nothing if it fails.
    std::optional<std::size_t> seek(Stream& stream, std::int64_t offset, int whence, Way way);

    /// Comes before each use of where the stream stands.
    void require_position(const Stream& stream);
    /// The next byte, or nothing at the end.
    std::optional<char> get(Stream& stream, Way way = Way::Buffered);
    bool put(Stream& stream, std::string_view bytes, Way way = Way::Buffered);
    void report(std::string_view text);

    Invocation finish() { return host.finish(); }

  private:
    Stream& add(Stream stream, Way way);
    void require_unbuffered(const Stream& stream, Way way) const;
    void put_in_file(Stream& stream, std::string_view bytes);

    Run& run_;
    /// By descriptor.
    std::vector<std::unique_ptr<Stream>> streams_;
};

}  // namespace pmc::oracle
