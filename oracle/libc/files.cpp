// Opening, reading, seeking and closing, through a FILE or a descriptor.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "oracle/libc/request.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

using Way = Streams::Way;

constexpr Value failure = Value::number(-1);

Value model_fopen(Request& request) {
    const std::string letters = request.string(request[1]);
    const char kind = letters.empty() ? '\0' : letters[0];
    if (kind != 'r' && kind != 'w' && kind != 'a') {
        request.state.streams.error = EINVAL;
        return {};
    }
    const bool both = letters.find('+') != std::string::npos;
    const OpenMode mode{.reads = kind == 'r' || both,
                        .writes = kind != 'r' || both,
                        .appends = kind == 'a',
                        .creates = kind != 'r',
                        .truncates = kind == 'w',
                        .exclusive = letters.find('x') != std::string::npos};
    const Stream* stream =
        request.state.streams.open(request.string(request[0]), mode, Way::Buffered);
    return stream != nullptr ? stream->address : Value{};
}

Value model_fclose(Request& request) {
    request.state.streams.close(request.stream(0));
    return {};
}

Value model_fflush(Request& request) {
    if (request[0].is_null()) {
        request.state.streams.flush_all();
    } else {
        Stream& stream = request.stream(0);
        if (!stream.pushed_back.empty())
            request.unsupported("after `ungetc` may or may not drop the character");
        // POSIX settles it for a file that can seek, which standard input need not be.
        if (!stream.file && stream.read_ahead)
            stream.position_dispute = request.dispute(unspecified::flushed_input);
        request.state.streams.flush(stream);
    }
    return {};
}

Value next_character(Request& request, Stream& stream) {
    const auto byte = request.state.streams.get(stream);
    return byte ? Value::number(static_cast<unsigned char>(*byte)) : end_of_file;
}

Value model_ungetc(Request& request) {
    Stream& stream = request.stream(1);
    if (request.integer(0) == EOF) return end_of_file;
    if (!stream.mode.reads || stream.unflushed)
        request.undefined("is given a stream that is written");
    if (std::exchange(stream.is_pushback_full, true))
        request.depends_on(unspecified::second_pushback);
    request.state.streams.host.grow(stream.pushed_back.empty() ? 0 : 1);
    stream.pushed_back += request.character(0);
    stream.at_end = false;
    return {request[0].bits & byte_bits, 0};
}

Value model_fgets(Request& request) {
    Stream& stream = request.stream(2);
    const int room = request.integer(1);
    if (room <= 0) {
        request.depends_on(unspecified::no_room);
        return {};
    }
    std::string line;
    while (line.size() + 1 < static_cast<std::size_t>(room) && !line.ends_with('\n')) {
        const auto byte = request.state.streams.get(stream);
        if (!byte && line.empty()) return {};
        if (!byte) break;
        line += *byte;
    }
    request.write_string(request[0], std::move(line));
    return request[0];
}

Word read_into(Request& request, Stream& stream, Value buffer, Word most, Way way) {
    std::string bytes;
    while (bytes.size() < most) {
        const auto byte = request.state.streams.get(stream, way);
        if (!byte) break;
        bytes += *byte;
        // `read` gives what has been typed, and does not wait for more.
        if (way == Way::Direct && !stream.file &&
            request.state.streams.host.would_wait_at(stream.position)) {
            break;
        }
    }
    if (!bytes.empty()) request.write(buffer, bytes);
    return bytes.size();
}

Value model_fread(Request& request) {
    const Word size = request.word(1);
    const Word count =
        read_into(request, request.stream(3), request[0], size * request.word(2), Way::Buffered);
    if (count == 0) return {};
    Memory& memory = request.run.memory;
    for (Word offset = count - count % size; offset < count; ++offset) {
        const Value address = request[0].moved(offset);
        memory.store(
            address, 1,
            request.run.judge.shades.disputed(memory.load(address, 1, 1), byte_bits,
                                              request.dispute(unspecified::partial_element)));
    }
    return {count / size, 0};
}

Value model_fseek(Request& request) {
    const auto position = request.state.streams.seek(request.stream(0), as_signed(request.word(1)),
                                                     request.integer(2), Way::Buffered);
    return request.truth(position ? 0 : -1);
}

Value model_ftell(Request& request) {
    const Stream& stream = request.stream(0);
    if (!stream.file) request.unsupported("of a standard stream is up to the host");
    request.state.streams.require_position(stream);
    if (stream.pushed_back.size() > stream.position)
        request.undefined("is before the file's start");
    return {stream.position - stream.pushed_back.size(), 0};
}

Value model_clearerr(Request& request) {
    Stream& stream = request.stream(0);
    stream.at_end = stream.failed = false;
    return no_result;
}

Value model_rewind(Request& request) {
    request.state.streams.seek(request.stream(0), 0, SEEK_SET, Way::Buffered);
    return model_clearerr(request);
}

Value model_unlink(Request& request) {
    if (request.state.streams.host.remove(request.string(request[0]))) return {};
    request.state.streams.error = ENOENT;
    return failure;
}

Value model_access(Request& request) {
    if ((request.integer(1) & ~R_OK) != 0) request.unsupported("is asked for a file's permissions");
    if (request.state.streams.host.find(request.string(request[0]))) return {};
    request.state.streams.error = ENOENT;
    return failure;
}

Value model_open(Request& request) {
    const int flags = request.integer(1);
    const int direction = flags & O_ACCMODE;
    if ((flags & ~(O_ACCMODE | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_CLOEXEC)) != 0 ||
        direction == O_ACCMODE) {
        request.unsupported("has flags that the oracle does not model");
    }
    const OpenMode mode{.reads = direction != O_WRONLY,
                        .writes = direction != O_RDONLY,
                        .appends = (flags & O_APPEND) != 0,
                        .creates = (flags & O_CREAT) != 0,
                        .truncates = (flags & O_TRUNC) != 0,
                        .exclusive = (flags & O_EXCL) != 0};
    if (mode.creates) {
        constexpr int owner_reads_and_writes = 0600;
        if (request.arguments.size() < 3) request.undefined("creates a file, and is given no mode");
        if ((request.integer(2) & owner_reads_and_writes) != owner_reads_and_writes) {
            request.unsupported("creates a file that its owner may not read and write");
        }
    }
    Streams& streams = request.state.streams;
    const Stream* stream = streams.open(request.string(request[0]), mode, Way::Direct);
    return stream != nullptr ? Value::number(streams.descriptor_of(*stream)) : failure;
}

Stream* described(Request& request) {
    return request.state.streams.by_descriptor(request.integer(0));
}

Value model_close(Request& request) {
    Stream* stream = described(request);
    if (stream == nullptr) return failure;
    if (stream->address.is_address()) request.unsupported("takes the descriptor from under a FILE");
    request.state.streams.close(*stream);
    return {};
}

/// Null, with `errno` set, unless the descriptor is open in that direction.
Stream* described_for(Request& request, bool OpenMode::*direction) {
    Stream* stream = described(request);
    if (stream == nullptr || stream->mode.*direction) return stream;
    if (!stream->file) request.unsupported("uses a standard stream against its direction");
    request.state.streams.error = EBADF;
    return nullptr;
}

Value model_read(Request& request) {
    Stream* stream = described_for(request, &OpenMode::reads);
    if (stream == nullptr) return failure;
    return {read_into(request, *stream, request[1], request.word(2), Way::Direct), 0};
}

Value model_write(Request& request) {
    Stream* stream = described_for(request, &OpenMode::writes);
    if (stream == nullptr) return failure;
    const std::string bytes = request.bytes(request[1], request.word(2));
    request.state.streams.put(*stream, bytes, Way::Direct);
    return {bytes.size(), 0};
}

Value model_lseek(Request& request) {
    Stream* stream = described(request);
    if (stream == nullptr) return failure;
    const auto position = request.state.streams.seek(*stream, as_signed(request.word(1)),
                                                     request.integer(2), Way::Direct);
    return position ? Value{*position, 0} : failure;
}

}  // namespace

std::span<const LibraryFunction> file_functions() {
    static constexpr auto table = std::to_array<LibraryFunction>({
        {"fopen", 2, model_fopen},
        {"fclose", 1, model_fclose},
        {"fflush", 1, model_fflush},
        {"getchar", 0, [](Request& r) { return next_character(r, r.standard_stream(0)); }},
        {"fgetc", 1, [](Request& r) { return next_character(r, r.stream(0)); }},
        {"getc", 1, [](Request& r) { return next_character(r, r.stream(0)); }},
        {"ungetc", 2, model_ungetc},
        {"fgets", 3, model_fgets},
        {"fread", 4, model_fread},
        {"feof", 1, [](Request& r) { return r.truth(r.stream(0).at_end ? 1 : 0); }},
        {"ferror", 1, [](Request& r) { return r.truth(r.stream(0).failed ? 1 : 0); }},
        {"clearerr", 1, model_clearerr},
        {"fseek", 3, model_fseek},
        {"ftell", 1, model_ftell},
        {"rewind", 1, model_rewind},
        {"fileno", 1,
         [](Request& r) { return Value::number(r.state.streams.descriptor_of(r.stream(0))); }},
        {"remove", 1, [](Request& r) { return r.truth(as_signed(model_unlink(r).bits)); }},
        {"unlink", 1, model_unlink},
        {"access", 2, model_access},
        {"open", 2, model_open, variadic},
        {"close", 1, model_close},
        {"read", 3, model_read},
        {"write", 3, model_write},
        {"lseek", 3, model_lseek},
    });
    return table;
}

}  // namespace pmc::oracle
