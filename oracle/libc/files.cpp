// The models of the functions that open, read, seek and close files, through a FILE or a
// descriptor. They decode the arguments, and leave the work to Streams.
#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <utility>

#include "oracle/libc/call.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

using Buffering = Streams::Buffering;

constexpr Value failure = Value::number(-1);

Value model_fopen(LibcCall& call) {
    const std::string letters = call.string(call[1]);
    const char kind = letters.empty() ? '\0' : letters[0];
    if (kind != 'r' && kind != 'w' && kind != 'a') {
        call.state.streams.error = EINVAL;
        return {};
    }
    const bool both = letters.find('+') != std::string::npos;
    const OpenMode mode{.reads = kind == 'r' || both,
                        .writes = kind != 'r' || both,
                        .appends = kind == 'a',
                        .creates = kind != 'r',
                        .truncates = kind == 'w',
                        .exclusive = letters.find('x') != std::string::npos};
    const Stream* stream = call.state.streams.open(call.string(call[0]), mode, Buffering::Buffered);
    return stream != nullptr ? stream->address : Value{};
}

Value model_fclose(LibcCall& call) {
    call.state.streams.close(call.stream(0));
    return {};
}

Value model_fflush(LibcCall& call) {
    if (call[0].is_null()) {
        call.state.streams.flush_all();
    } else {
        Stream& stream = call.stream(0);
        if (!stream.pushed_back.empty())
            call.unsupported("after `ungetc` may or may not drop the character");
        // POSIX defines this for a seekable file, but standard input may not be seekable.
        if (!stream.file && stream.read_ahead)
            stream.position_dispute = call.dispute(unspecified::flushed_input);
        call.state.streams.flush(stream);
    }
    return {};
}

Value next_character(LibcCall& call, Stream& stream) {
    const auto byte = call.state.streams.get(stream);
    return byte ? Value::number(static_cast<unsigned char>(*byte)) : end_of_file;
}

Value model_ungetc(LibcCall& call) {
    Stream& stream = call.stream(1);
    if (call.integer(0) == EOF) return end_of_file;
    if (!stream.mode.reads || stream.unflushed) call.undefined("is given a stream that is written");
    if (std::exchange(stream.is_pushback_full, true)) call.depends_on(unspecified::second_pushback);
    call.state.streams.host.grow(stream.pushed_back.empty() ? 0 : 1);
    stream.pushed_back += call.character(0);
    stream.at_end = false;
    return {call[0].bits & byte_bits, 0};
}

Value model_fgets(LibcCall& call) {
    Stream& stream = call.stream(2);
    const int room = call.integer(1);
    if (room <= 0) {
        call.depends_on(unspecified::no_room);
        return {};
    }
    std::string line;
    while (line.size() + 1 < static_cast<std::size_t>(room) && !line.ends_with('\n')) {
        const auto byte = call.state.streams.get(stream);
        if (!byte && line.empty()) return {};
        if (!byte) break;
        line += *byte;
    }
    call.write_string(call[0], std::move(line));
    return call[0];
}

Word read_into(LibcCall& call, Stream& stream, Value buffer, Word most, Buffering buffering) {
    std::string bytes;
    while (bytes.size() < most) {
        const auto byte = call.state.streams.get(stream, buffering);
        if (!byte) break;
        bytes += *byte;
        // `read` gives what has been typed, and does not wait for more.
        if (buffering == Buffering::Direct && !stream.file &&
            call.state.streams.host.would_wait_at(stream.position)) {
            break;
        }
    }
    if (!bytes.empty()) call.write(buffer, bytes);
    return bytes.size();
}

Value model_fread(LibcCall& call) {
    const Word size = call.word(1);
    const Word count =
        read_into(call, call.stream(3), call[0], size * call.word(2), Buffering::Buffered);
    if (count == 0) return {};
    Memory& memory = call.run.memory;
    for (Word offset = count - count % size; offset < count; ++offset) {
        const Value address = call[0].moved(offset);
        memory.store(
            address, 1,
            call.run.monitor.uncertainties.disputed(memory.load(address, 1, 1), byte_bits,
                                                    call.dispute(unspecified::partial_element)));
    }
    return {count / size, 0};
}

Value model_fseek(LibcCall& call) {
    const auto position = call.state.streams.seek(call.stream(0), as_signed(call.word(1)),
                                                  call.integer(2), Buffering::Buffered);
    return call.truth(position ? 0 : -1);
}

Value model_ftell(LibcCall& call) {
    const Stream& stream = call.stream(0);
    if (!stream.file) call.unsupported("of a standard stream is up to the host");
    call.state.streams.require_position(stream);
    if (stream.pushed_back.size() > stream.position) call.undefined("is before the file's start");
    return {stream.position - stream.pushed_back.size(), 0};
}

Value model_clearerr(LibcCall& call) {
    Stream& stream = call.stream(0);
    stream.at_end = stream.failed = false;
    return no_result;
}

Value model_rewind(LibcCall& call) {
    call.state.streams.seek(call.stream(0), 0, SEEK_SET, Buffering::Buffered);
    return model_clearerr(call);
}

Value model_unlink(LibcCall& call) {
    if (call.state.streams.host.remove(call.string(call[0]))) return {};
    call.state.streams.error = ENOENT;
    return failure;
}

Value model_access(LibcCall& call) {
    if ((call.integer(1) & ~R_OK) != 0) call.unsupported("is asked for a file's permissions");
    if (call.state.streams.host.find(call.string(call[0]))) return {};
    call.state.streams.error = ENOENT;
    return failure;
}

Value model_open(LibcCall& call) {
    const int flags = call.integer(1);
    const int direction = flags & O_ACCMODE;
    if ((flags & ~(O_ACCMODE | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_CLOEXEC)) != 0 ||
        direction == O_ACCMODE) {
        call.unsupported("has flags that the oracle does not model");
    }
    const OpenMode mode{.reads = direction != O_WRONLY,
                        .writes = direction != O_RDONLY,
                        .appends = (flags & O_APPEND) != 0,
                        .creates = (flags & O_CREAT) != 0,
                        .truncates = (flags & O_TRUNC) != 0,
                        .exclusive = (flags & O_EXCL) != 0};
    if (mode.creates) {
        constexpr int owner_reads_and_writes = 0600;
        if (call.arguments.size() < 3) call.undefined("creates a file, and is given no mode");
        if ((call.integer(2) & owner_reads_and_writes) != owner_reads_and_writes) {
            call.unsupported("creates a file that its owner may not read and write");
        }
    }
    Streams& streams = call.state.streams;
    const Stream* stream = streams.open(call.string(call[0]), mode, Buffering::Direct);
    return stream != nullptr ? Value::number(streams.descriptor_of(*stream)) : failure;
}

Stream* descriptor_stream(LibcCall& call) {
    return call.state.streams.by_descriptor(call.integer(0));
}

Value model_close(LibcCall& call) {
    Stream* stream = descriptor_stream(call);
    if (stream == nullptr) return failure;
    if (stream->address.is_address()) call.unsupported("takes the descriptor from under a FILE");
    call.state.streams.close(*stream);
    return {};
}

/// Returns the descriptor's stream. Sets `errno` and returns null unless it is open in that
/// direction.
Stream* descriptor_stream_for(LibcCall& call, bool OpenMode::*direction) {
    Stream* stream = descriptor_stream(call);
    if (stream == nullptr || stream->mode.*direction) return stream;
    if (!stream->file) call.unsupported("uses a standard stream against its direction");
    call.state.streams.error = EBADF;
    return nullptr;
}

Value model_read(LibcCall& call) {
    Stream* stream = descriptor_stream_for(call, &OpenMode::reads);
    if (stream == nullptr) return failure;
    return {read_into(call, *stream, call[1], call.word(2), Buffering::Direct), 0};
}

Value model_write(LibcCall& call) {
    Stream* stream = descriptor_stream_for(call, &OpenMode::writes);
    if (stream == nullptr) return failure;
    const std::string bytes = call.bytes(call[1], call.word(2));
    call.state.streams.put(*stream, bytes, Buffering::Direct);
    return {bytes.size(), 0};
}

Value model_lseek(LibcCall& call) {
    Stream* stream = descriptor_stream(call);
    if (stream == nullptr) return failure;
    const auto position = call.state.streams.seek(*stream, as_signed(call.word(1)), call.integer(2),
                                                  Buffering::Direct);
    return position ? Value{*position, 0} : failure;
}

}  // namespace

std::span<const LibcFunction> file_functions() {
    static constexpr auto table = std::to_array<LibcFunction>({
        {"fopen", 2, model_fopen},
        {"fclose", 1, model_fclose},
        {"fflush", 1, model_fflush},
        {"getchar", 0,
         [](LibcCall& call) { return next_character(call, call.standard_stream(0)); }},
        {"fgetc", 1, [](LibcCall& call) { return next_character(call, call.stream(0)); }},
        {"getc", 1, [](LibcCall& call) { return next_character(call, call.stream(0)); }},
        {"ungetc", 2, model_ungetc},
        {"fgets", 3, model_fgets},
        {"fread", 4, model_fread},
        {"feof", 1, [](LibcCall& call) { return call.truth(call.stream(0).at_end ? 1 : 0); }},
        {"ferror", 1, [](LibcCall& call) { return call.truth(call.stream(0).failed ? 1 : 0); }},
        {"clearerr", 1, model_clearerr},
        {"fseek", 3, model_fseek},
        {"ftell", 1, model_ftell},
        {"rewind", 1, model_rewind},
        {"fileno", 1,
         [](LibcCall& call) {
             return Value::number(call.state.streams.descriptor_of(call.stream(0)));
         }},
        {"remove", 1,
         [](LibcCall& call) { return call.truth(as_signed(model_unlink(call).bits)); }},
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
