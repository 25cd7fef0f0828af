// The models of the printf family, and of the other functions that write to a FILE.
//
// Formatter parses the format and converts one argument at a time. Sink sends the text to a stream
// or a string. When a disputed value is printed on standard output, Sink marks only the text of
// that conversion as a wildcard, so that the rest of the output is still compared.
#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <optional>

#include "oracle/libc/call.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

/// The destination of formatted bytes: a stream, or a string if the stream is null.
class Sink {
  public:
    Sink(LibcCall& call, Stream* stream) : call_(call), stream_(stream) {}

    /// Checks the bits of a value that are about to be printed, and returns them.
    Word printed(Value value, Word mask) {
        if (value.is_plain()) return value.bits & mask;
        Monitor& monitor = call_.run.monitor;
        const Uncertainty uncertainty = monitor.uncertainties.of(value);
        const auto target = stream_ != nullptr ? stream_->target : Stream::Target::File;
        monitor.require(uncertainty, mask, "what `" + std::string(call_.name) + "` prints",
                        target == Stream::Target::Output   ? Use::Output
                        : target == Stream::Target::Errors ? Use::Errors
                                                           : Use::Control);
        if ((uncertainty.disputed & mask) != 0) {
            dispute_ = uncertainty.dispute;
            next_is_disputed_ = target == Stream::Target::Output;
        }
        return value.bits & mask;
    }

    /// Disputes the text of the next conversion, because another libc may print it differently.
    void dispute_next() { printed(call_.one_of(0, std::nullopt, unspecified::conversion), 1); }

    /// Writes the text of a conversion. If the text is disputed, `others` describes what else it
    /// may be.
    void put(std::string_view bytes, Wildcard others) {
        others.begin = call_.run.output.size();
        put(bytes);
        others.end = call_.run.output.size();
        if (std::exchange(next_is_disputed_, false)) call_.run.monitor.dispute_output(others);
    }

    void put(std::string_view bytes) {
        count_ += bytes.size();
        if (stream_ == nullptr) {
            if (count_ > limits::output_bytes)
                call_.run.monitor.limit("a formatted text is too long");
            call_.run.counter.burn_fuel(bytes.size());
            text_ += bytes;
        } else if (!call_.state.streams.put(*stream_, bytes)) {
            failed_ = true;
        }
    }

    /// The function's result, which is disputed if anything that it printed is.
    Value result(Word number) {
        if (failed_) return end_of_file;
        if (!dispute_) return {number, 0};
        return call_.run.monitor.uncertainties.make(number,
                                                    {.disputed = int_bits, .dispute = *dispute_});
    }
    /// What the printf family returns.
    Value count() {
        return failed_ ? call_.one_of(EOF, negative_int, unspecified::magnitude) : result(count_);
    }
    /// What `puts` and `fputs` return.
    Value success(std::int64_t ours) {
        return failed_ ? end_of_file : call_.one_of(ours, non_negative_int, unspecified::success);
    }
    std::string take_text() { return std::move(text_); }

  private:
    LibcCall& call_;
    Stream* stream_;
    std::string text_;
    Word count_ = 0;
    bool failed_ = false;
    bool next_is_disputed_ = false;
    std::optional<std::uint32_t> dispute_;
};

constexpr int longest_number = 32;

/// %[flags][width][.precision][length]letter
struct Conversion {
    std::string flags;
    int width = 0;
    /// Negative if there is none.
    int precision = -1;
    Word bytes = 4;
    char letter = 0;

    [[nodiscard]] bool has_flag(std::string_view any_of) const {
        return flags.find_first_of(any_of) != std::string::npos;
    }
    /// Whether C specifies the output of this conversion.
    [[nodiscard]] bool is_specified() const {
        switch (letter) {
        case 'd':
        case 'i':
        case 'u': return !has_flag("#");
        case 'c': return !has_flag("#0'") && bytes == 4 && precision < 0;
        case 's': return !has_flag("#0'") && bytes == 4;
        case 'p': return false;
        case 'n':
        case '%': return flags.empty() && width == 0 && precision < 0;
        default: return !has_flag("'");
        }
    }
    /// An upper bound on the length of any number in this conversion.
    [[nodiscard]] std::size_t longest() const {
        return static_cast<std::size_t>(longest_number + std::max(std::abs(width), precision));
    }
};

class Formatter {
  public:
    Formatter(LibcCall& call, std::size_t format_position, Sink& sink)
        : call_(call),
          sink_(sink),
          format_(call.string(call[format_position])),
          rest_(format_),
          next_argument_(format_position + 1) {
        sources_.emplace_back(call[format_position], format_.size() + 1);
    }

    void run() {
        while (!rest_.empty()) {
            const std::size_t plain = std::min(rest_.find('%'), rest_.size());
            if (plain != 0) sink_.put(rest_.substr(0, plain));
            rest_.remove_prefix(plain);
            if (take('%')) convert(parse());
        }
    }

    /// The address and size of each string that was read. `sprintf` must not overwrite them.
    [[nodiscard]] const std::vector<std::pair<Value, Word>>& sources() const { return sources_; }

  private:
    bool take(char wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    [[nodiscard]] std::string quoted_format() const { return abbreviate(quote(format_), 60); }

    Value argument() {
        if (next_argument_ == call_.arguments.size()) {
            call_.undefined("has too few arguments for the format " + quoted_format());
        }
        return call_[next_argument_++];
    }

    int amount() {
        constexpr auto most = static_cast<std::int64_t>(limits::output_bytes);
        std::int64_t number = 0;
        if (take('*')) {
            number = static_cast<std::int32_t>(call_.bits(argument(), int_bits));
        } else {
            for (; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; rest_.remove_prefix(1)) {
                number = std::min(number * 10 + (rest_[0] - '0'), most + 1);
            }
        }
        if (std::abs(number) > most) call_.run.monitor.limit("a field of a format is too wide");
        return static_cast<int>(number);
    }

    Conversion parse() {
        Conversion conversion;
        const std::size_t flags = std::min(rest_.find_first_not_of("-+ #0'"), rest_.size());
        conversion.flags = rest_.substr(0, flags);
        rest_.remove_prefix(flags);
        conversion.width = amount();
        if (take('.')) conversion.precision = amount();
        if (take('h')) {
            conversion.bytes = take('h') ? 1 : 2;
        } else if (take('l')) {
            take('l');
            conversion.bytes = word_bytes;
        } else if (take('z') || take('j') || take('t') || take('q') || take('L')) {
            conversion.bytes = word_bytes;
        }
        if (rest_.empty()) call_.undefined("has a format that ends inside a conversion");
        conversion.letter = rest_[0];
        rest_.remove_prefix(1);
        return conversion;
    }

    void put_padded(const Conversion& conversion, std::string text,
                    std::optional<Signs> decimal = std::nullopt) {
        const auto width = static_cast<std::size_t>(std::abs(conversion.width));
        const bool on_left = conversion.width < 0 || conversion.has_flag("-");
        if (text.size() < width) text.insert(on_left ? text.size() : 0, width - text.size(), ' ');
        const bool is_one_byte = conversion.letter == 'c' && conversion.is_specified();
        sink_.put(text, {.longest = text.size() + (is_one_byte ? 0 : conversion.longest()),
                         .decimal = decimal});
    }

    /// The signs that a signed conversion may print, or nothing if it may print no digits.
    [[nodiscard]] std::optional<Signs> signs_of(const Conversion& conversion, Value value) const {
        if (conversion.precision == 0 || !conversion.is_specified()) return std::nullopt;
        const std::optional<Bounds>& bounds = call_.run.monitor.uncertainties.of(value).bounds;
        return bounds && bounds->width < 8 * conversion.bytes ? bounds->signs : Signs{};
    }

    void put_integer(const Conversion& conversion) {
        const Value value = argument();
        Word number = sink_.printed(value, low_bytes(conversion.bytes));
        const bool is_signed = conversion.letter == 'd' || conversion.letter == 'i';
        const auto decimal = is_signed ? signs_of(conversion, value) : std::nullopt;
        if (is_signed && (number >> (8 * conversion.bytes - 1)) != 0) {
            number |= ~low_bytes(conversion.bytes);
        }
        if (is_signed && conversion.flags.empty() && conversion.precision < 0) {
            put_padded(conversion, std::to_string(as_signed(number)), decimal);
            return;
        }
        // The host's own printf knows how flags, width and precision combine.
        const std::string format = "%" + conversion.flags + "*.*l" + conversion.letter;
        std::string text(conversion.longest(), '\0');
        const int size = std::snprintf(text.data(), text.size(), format.c_str(), conversion.width,
                                       conversion.precision, number);
        call_.run.counter.burn_fuel(longest_number);
        sink_.put(std::string_view(text).substr(0, static_cast<std::size_t>(size)),
                  {.longest = text.size(), .decimal = decimal});
    }

    void put_pointer(Conversion conversion) {
        if (next_argument_ < call_.arguments.size() && call_[next_argument_].is_null()) {
            argument();
            put_padded(conversion, "(nil)");
            return;
        }
        if (conversion.has_flag("+ ")) {
            call_.undefined("has a sign flag on %p");
        }
        conversion.flags += '#';
        conversion.bytes = word_bytes;
        conversion.letter = 'x';
        put_integer(conversion);
    }

    void convert(const Conversion& conversion) {
        const char letter = conversion.letter;
        const auto is_one_of = [&](std::string_view letters) {
            return letters.find(letter) != std::string_view::npos;
        };
        if (!conversion.is_specified()) sink_.dispute_next();
        if (is_one_of("diuxXo")) {
            put_integer(conversion);
        } else if (letter == '%') {
            sink_.put("%", {.longest = conversion.longest()});
        } else if (is_one_of("$mCSIbB") || (is_one_of("cs") && conversion.bytes == word_bytes)) {
            call_.unsupported("has a conversion that the oracle does not model in " +
                              quoted_format());
        } else if (letter == 'c') {
            put_padded(conversion, {static_cast<char>(sink_.printed(argument(), byte_bits))});
        } else if (letter == 's') {
            const Value address = argument();
            if (address.is_null() && conversion.precision == 0) sink_.dispute_next();
            std::string text = call_.string(address, conversion.precision < 0
                                                         ? all_bits
                                                         : static_cast<Word>(conversion.precision));
            sources_.emplace_back(address, text.size() + 1);
            put_padded(conversion, std::move(text));
        } else if (letter == 'p') {
            put_pointer(conversion);
        } else if (letter == 'n') {
            call_.run.memory.store(argument(), conversion.bytes, sink_.count());
            sink_.put("", {.longest = conversion.longest()});
        } else if (is_one_of("eEfFgGaA")) {
            call_.undefined("is asked for a floating-point number, which ±C cannot pass");
        } else {
            call_.undefined("has an unknown conversion in the format " + quoted_format());
        }
    }

    LibcCall& call_;
    Sink& sink_;
    std::string format_;
    std::string_view rest_;
    std::size_t next_argument_;
    std::vector<std::pair<Value, Word>> sources_;
};

Value print_formatted(LibcCall& call, Stream& stream, std::size_t format_position) {
    Sink sink(call, &stream);
    Formatter(call, format_position, sink).run();
    return sink.count();
}

Value print_to_string(LibcCall& call, Word room, std::size_t format_position) {
    Sink sink(call, nullptr);
    Formatter formatter(call, format_position, sink);
    formatter.run();
    if (room != 0) {
        std::string text = sink.take_text();
        if (text.size() >= room) text.resize(room - 1);
        for (const auto& [address, size] : formatter.sources()) {
            call.require_apart(call[0], text.size() + 1, address, size);
        }
        call.write_string(call[0], std::move(text));
    }
    return sink.count();
}

Value print_character(LibcCall& call, Stream& stream) {
    Sink sink(call, &stream);
    const Word byte = sink.printed(call[0], byte_bits);
    sink.put(std::string(1, static_cast<char>(byte)), {.longest = 1});
    return sink.result(byte);
}

Value model_puts(LibcCall& call) {
    Sink sink(call, &call.standard_stream(1));
    const std::string line = call.string(call[0]) + "\n";
    sink.put(line);
    return sink.success(std::ssize(line));
}

Value model_fputs(LibcCall& call) {
    Sink sink(call, &call.stream(1));
    sink.put(call.string(call[0]));
    return sink.success(1);
}

Value model_fwrite(LibcCall& call) {
    Stream& stream = call.stream(3);
    const Word size = call.word(1) * call.word(2);
    const bool done = size != 0 && call.state.streams.put(stream, call.bytes(call[0], size));
    return {done ? call.word(2) : 0, 0};
}

Value model_perror(LibcCall& call) {
    Streams& streams = call.state.streams;
    std::string text = call[0].is_null() ? "" : call.string(call[0]);
    if (!text.empty()) text += ": ";
    text += std::generic_category().message(streams.error);
    Stream* errors = streams.by_descriptor(2);
    if (errors == nullptr) return no_result;
    // Standard error is never compared, but a file that has taken its place may be read again.
    if (errors->file) call.depends_on(unspecified::message);
    streams.put(*errors, text + "\n");
    return no_result;
}

}  // namespace

std::span<const LibcFunction> printing_functions() {
    static constexpr auto table = std::to_array<LibcFunction>({
        {"printf", 1,
         [](LibcCall& call) { return print_formatted(call, call.standard_stream(1), 0); },
         variadic},
        {"fprintf", 2, [](LibcCall& call) { return print_formatted(call, call.stream(0), 1); },
         variadic},
        {"sprintf", 2, [](LibcCall& call) { return print_to_string(call, all_bits, 1); }, variadic},
        {"snprintf", 3, [](LibcCall& call) { return print_to_string(call, call.word(1), 2); },
         variadic},
        {"putchar", 1,
         [](LibcCall& call) { return print_character(call, call.standard_stream(1)); }},
        {"fputc", 2, [](LibcCall& call) { return print_character(call, call.stream(1)); }},
        {"putc", 2, [](LibcCall& call) { return print_character(call, call.stream(1)); }},
        {"puts", 1, model_puts},
        {"fputs", 2, model_fputs},
        {"fwrite", 4, model_fwrite},
        {"perror", 1, model_perror},
    });
    return table;
}

}  // namespace pmc::oracle
