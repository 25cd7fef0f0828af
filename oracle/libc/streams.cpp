#include "oracle/libc/streams.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "oracle/libc/unspecified.hpp"
#include "oracle/run.hpp"

namespace pmc::oracle {
namespace {

[[noreturn]] void depends_on_buffering(const Monitor& monitor, const std::string& what) {
    monitor.unsupported(what + ", so the result depends on how the C library buffers it");
}

}  // namespace

Streams::Streams(Run& run) : host(run.monitor, run.options), run_(run) {
    add({.target = Stream::Target::Input, .mode = {.reads = true}}, Buffering::Buffered);
    add({.target = Stream::Target::Output, .mode = {.writes = true}}, Buffering::Buffered);
    add({.target = Stream::Target::Errors, .mode = {.writes = true}}, Buffering::Buffered);
}

Stream& Streams::add(Stream stream, Buffering buffering) {
    auto slot = std::find(streams_.begin(), streams_.end(), nullptr);
    if (slot == streams_.end()) {
        if (streams_.size() == limits::open_files) run_.monitor.limit("too many files are open");
        slot = streams_.emplace(slot);
    }
    if (buffering == Buffering::Buffered) {
        stream.address = run_.memory.allocate_opaque(
            {.kind = Storage::Stream,
             .index = static_cast<std::uint32_t>(slot - streams_.begin()),
             .span = run_.monitor.site != nullptr ? run_.monitor.site->span : Span{}});
    }
    *slot = std::make_unique<Stream>(std::move(stream));
    return **slot;
}

Stream* Streams::by_descriptor(std::int64_t descriptor) {
    const auto index = static_cast<std::size_t>(descriptor);
    if (index < streams_.size() && streams_[index]) return streams_[index].get();
    error = EBADF;
    return nullptr;
}

Stream& Streams::by_address(Value address) {
    constexpr std::string_view premise = "the stream is an open FILE";
    run_.monitor.require(run_.monitor.uncertainties.of_offset(address), all_bits, "the stream");
    const Block* block = run_.memory.find(address);
    if (block == nullptr || block->origin.kind != Storage::Stream || address.bits != 0) {
        run_.monitor.undefined(
            address.is_null() ? "the stream is a null pointer" : "the stream is no FILE", premise);
    }
    if (!block->live)
        run_.monitor.undefined("the stream was closed", premise, Memory::history(*block));
    return *streams_[block->origin.index];
}

std::int64_t Streams::descriptor_of(const Stream& stream) const {
    return std::ranges::find(streams_, &stream, &std::unique_ptr<Stream>::get) - streams_.begin();
}

Stream* Streams::open(const std::string& path, OpenMode mode, Buffering buffering) {
    // Resolving a path on the host takes about as long as this many rules.
    run_.counter.burn_fuel(500);
    std::shared_ptr<File> file = host.find(path);
    if (file && mode.creates && mode.exclusive) {
        error = EEXIST;
        return nullptr;
    }
    if (!file && mode.creates) file = host.create(path);
    if (!file) {
        error = ENOENT;
        return nullptr;
    }
    Stream& stream = add({.mode = mode, .file = file}, buffering);
    if (mode.truncates) {
        require_unbuffered(stream, buffering);
        file->contents.clear();
        ++file->version;
    }
    if (mode.appends && !mode.reads && buffering == Buffering::Buffered)
        stream.position = file->contents.size();
    if (mode.appends && buffering == Buffering::Buffered && !file->contents.empty())
        stream.position_dispute = run_.monitor.dispute(unspecified::append_position, "");
    return &stream;
}

void Streams::close(Stream& stream) {
    flush(stream);
    if (stream.address.is_address()) run_.memory.release(stream.address, run_.monitor.site->span);
    streams_[static_cast<std::size_t>(descriptor_of(stream))].reset();
}

void Streams::flush(Stream& stream) {
    if (!std::exchange(stream.unflushed, false)) return;
    if (stream.file) {
        --stream.file->unflushed_writers;
    } else if (run_.options.host == HostAccess::Live) {
        std::fflush(stdout);
    }
}

void Streams::flush_all() {
    for (const auto& stream : streams_) {
        if (stream) flush(*stream);
    }
}

void Streams::require_unbuffered(const Stream& stream, Buffering buffering) const {
    if (buffering == Buffering::Direct && (stream.unflushed || stream.read_ahead)) {
        depends_on_buffering(run_.monitor,
                             "a stream is used through both its FILE and its descriptor");
    }
    if (!stream.file) return;
    if (stream.file->unflushed_writers > (stream.unflushed ? 1U : 0U)) {
        depends_on_buffering(run_.monitor,
                             "a file is used while another stream has not flushed it");
    }
    if (stream.read_ahead && *stream.read_ahead != stream.file->version) {
        depends_on_buffering(run_.monitor, "a file changes while a stream reads it");
    }
}

void Streams::require_position(const Stream& stream) {
    if (stream.position_dispute)
        run_.monitor.depend_on(*stream.position_dispute, "the place in the stream");
}

std::optional<std::size_t> Streams::seek(Stream& stream, std::int64_t offset, int whence,
                                         Buffering buffering) {
    if (!stream.file)
        run_.monitor.unsupported("whether a standard stream can seek is up to the host");
    require_unbuffered(stream, buffering);
    if (whence == SEEK_CUR) require_position(stream);
    const std::size_t here = stream.position - std::min(stream.position, stream.pushed_back.size());
    const std::size_t base = whence == SEEK_SET   ? 0
                             : whence == SEEK_CUR ? here
                                                  : stream.file->contents.size();
    const Word position = base + static_cast<Word>(offset);
    if (whence < SEEK_SET || whence > SEEK_END || as_signed(position) < 0) {
        error = EINVAL;
        return std::nullopt;
    }
    if (position > limits::file_bytes) host.grow(position);
    flush(stream);
    stream.pushed_back.clear();
    stream.position_dispute.reset();
    stream.at_end = stream.is_pushback_full = stream.was_read = false;
    return stream.position = position;
}

std::optional<char> Streams::get(Stream& stream, Buffering buffering) {
    run_.note_side_effect();
    run_.counter.burn_fuel(4);
    if (!stream.mode.reads) {
        stream.failed = stream.failed || buffering == Buffering::Buffered;
        error = EBADF;
        return std::nullopt;
    }
    if (stream.unflushed)
        run_.monitor.undefined("a stream is read right after a write, with no flush");
    require_unbuffered(stream, buffering);
    require_position(stream);
    stream.is_pushback_full = false;
    stream.was_read = buffering == Buffering::Buffered;
    if (!stream.pushed_back.empty()) {
        const char byte = stream.pushed_back.back();
        stream.pushed_back.pop_back();
        return byte;
    }
    if (stream.at_end && buffering == Buffering::Buffered) return std::nullopt;
    const std::string& bytes =
        stream.file ? stream.file->contents : host.input_beyond(stream.position);
    if (stream.position >= bytes.size()) {
        if (buffering == Buffering::Buffered) stream.at_end = true;
        stream.read_ahead.reset();
        return std::nullopt;
    }
    if (buffering == Buffering::Buffered)
        stream.read_ahead = stream.file ? stream.file->version : 0;
    return bytes[stream.position++];
}

void Streams::put_in_file(Stream& stream, std::string_view bytes) {
    File& file = *stream.file;
    if (stream.was_read && !stream.at_end)
        run_.monitor.depend_on(run_.monitor.dispute(unspecified::write_after_read, ""));
    stream.was_read = false;
    stream.position_dispute.reset();
    if (stream.mode.appends) stream.position = file.contents.size();
    if (const std::size_t end = stream.position + bytes.size(); end > file.contents.size()) {
        host.grow(end - file.contents.size());
        file.contents.resize(end);
    }
    file.contents.replace(stream.position, bytes.size(), bytes);
    stream.position += bytes.size();
    ++file.version;
    stream.read_ahead.reset();
}

bool Streams::put(Stream& stream, std::string_view bytes, Buffering buffering) {
    if (stream.file || !stream.mode.writes) run_.note_side_effect();
    if (!stream.mode.writes) {
        stream.failed = stream.failed || buffering == Buffering::Buffered;
        error = EBADF;
        return false;
    }
    if (bytes.empty()) return true;
    run_.counter.burn_fuel(bytes.size());
    require_unbuffered(stream, buffering);
    if (stream.file) {
        put_in_file(stream, bytes);
        if (buffering == Buffering::Buffered && !std::exchange(stream.unflushed, true)) {
            ++stream.file->unflushed_writers;
        }
        return true;
    }
    const bool is_output = stream.target == Stream::Target::Output;
    if ((is_output ? run_.output : run_.errors).size() + bytes.size() > limits::output_bytes) {
        run_.monitor.limit("the program prints " +
                           std::to_string((limits::output_bytes + 1) >> 20) + " MiB or more");
    }
    if (is_output && run_.callback) {
        const std::size_t size = run_.output.size();
        run_.monitor.depend_on(run_.callback->dispute, "the output", Use::Output);
        run_.monitor.dispute_output({size, run_.is_probing() ? size : size + bytes.size()});
    }
    if (run_.is_probing()) return true;
    if (!is_output) {
        report(bytes);
        return true;
    }
    if (run_.options.record_provenance &&
        (run_.printers.empty() || run_.printers.back().statement != run_.memory.writer)) {
        run_.printers.push_back({run_.output.size(), run_.memory.writer});
    }
    run_.output += bytes;
    if (run_.options.host == HostAccess::Live) std::fwrite(bytes.data(), 1, bytes.size(), stdout);
    stream.unflushed = true;
    if (buffering == Buffering::Direct) flush(stream);
    return true;
}

void Streams::report(std::string_view text) {
    run_.errors += text;
    if (run_.options.host != HostAccess::Live) return;
    std::fflush(stdout);
    std::fwrite(text.data(), 1, text.size(), stderr);
}

}  // namespace pmc::oracle
