// The printf family, and the other functions that write to a FILE.
#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <cstring>
#include <optional>

#include "oracle/libc/request.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

/// Where formatted bytes go: a stream, or a string if there is none.
class Sink {
  public:
    Sink(Request& request, Stream* stream) : request_(request), stream_(stream) {}

    /// The bits of the value that are about to be printed.
    Word printed(Value value, Word mask) {
        if (value.is_plain()) return value.bits & mask;
        Judge& judge = request_.run.judge;
        const Shade shade = judge.shades.of(value);
        const auto target = stream_ != nullptr ? stream_->target : Stream::Target::File;
        judge.require(shade, mask, "what `" + std::string(request_.name) + "` prints",
                      target == Stream::Target::Output   ? Use::Output
                      : target == Stream::Target::Errors ? Use::Errors
                                                         : Use::Control);
        if ((shade.disputed & mask) != 0) {
            dispute_ = shade.dispute;
            next_is_disputed_ = target == Stream::Target::Output;
        }
        return value.bits & mask;
    }

    /// Another library may print other text for the conversion that comes next.
    void dispute_next() { printed(request_.one_of(0, std::nullopt, unspecified::conversion), 1); }

    /// Puts the text of a conversion. If that is disputed, `others` says what else it may be.
    void put(std::string_view bytes, Wildcard others) {
        others.begin = request_.run.output.size();
        put(bytes);
        others.end = request_.run.output.size();
        if (std::exchange(next_is_disputed_, false)) request_.run.judge.dispute_output(others);
    }

    void put(std::string_view bytes) {
        count_ += bytes.size();
        if (stream_ == nullptr) {
            if (count_ > limits::output_bytes)
                request_.run.judge.limit("a formatted text is too long");
            request_.run.tally.burn(bytes.size());
            text_ += bytes;
        } else if (!request_.state.streams.put(*stream_, bytes)) {
            failed_ = true;
        }
    }

    /// The function's result, which is disputed if anything that it printed is.
    Value result(Word number) {
        if (failed_) return end_of_file;
        if (!dispute_) return {number, 0};
        return request_.run.judge.shades.make(number, {.disputed = int_bits, .dispute = *dispute_});
    }
    /// What the printf family returns.
    Value count() {
        return failed_ ? request_.one_of(EOF, negative_int, unspecified::magnitude)
                       : result(count_);
    }
    /// What `puts` and `fputs` return.
    Value success(std::int64_t ours) {
        return failed_ ? end_of_file
                       : request_.one_of(ours, non_negative_int, unspecified::success);
    }
    std::string take_text() { return std::move(text_); }

  private:
    Request& request_;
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
    /// Whether C says what it prints.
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
    /// Room for any number.
    [[nodiscard]] std::size_t longest() const {
        return static_cast<std::size_t>(longest_number + std::max(std::abs(width), precision));
    }
};

class Formatter {
  public:
    Formatter(Request& request, std::size_t format_position, Sink& sink)
        : request_(request),
          sink_(sink),
          format_(request.string(request[format_position])),
          rest_(format_),
          next_argument_(format_position + 1) {
        sources_.emplace_back(request[format_position], format_.size() + 1);
    }

    void run() {
        while (!rest_.empty()) {
            const std::size_t plain = std::min(rest_.find('%'), rest_.size());
            if (plain != 0) sink_.put(rest_.substr(0, plain));
            rest_.remove_prefix(plain);
            if (take('%')) convert(parse());
        }
    }

    /// The strings that it read, which `sprintf` must not write over.
    [[nodiscard]] const std::vector<std::pair<Value, Word>>& sources() const { return sources_; }

  private:
    bool take(char wanted) {
        if (!rest_.starts_with(wanted)) return false;
        rest_.remove_prefix(1);
        return true;
    }

    [[nodiscard]] std::string quoted_format() const { return abbreviate(quote(format_), 60); }

    Value argument() {
        if (next_argument_ == request_.arguments.size()) {
            request_.undefined("has too few arguments for the format " + quoted_format());
        }
        return request_[next_argument_++];
    }

    int amount() {
        constexpr auto most = static_cast<std::int64_t>(limits::output_bytes);
        std::int64_t number = 0;
        if (take('*')) {
            number = static_cast<std::int32_t>(request_.bits(argument(), int_bits));
        } else {
            for (; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9'; rest_.remove_prefix(1)) {
                number = std::min(number * 10 + (rest_[0] - '0'), most + 1);
            }
        }
        if (std::abs(number) > most) request_.run.judge.limit("a field of a format is too wide");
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
        if (rest_.empty()) request_.undefined("has a format that ends inside a conversion");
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

    /// The signs that a signed conversion may show. Nothing if it need not show a number.
    [[nodiscard]] std::optional<Signs> signs_of(const Conversion& conversion, Value value) const {
        if (conversion.precision == 0 || !conversion.is_specified()) return std::nullopt;
        const std::optional<Bounds>& bounds = request_.run.judge.shades.of(value).bounds;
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
        request_.run.tally.burn(longest_number);
        sink_.put(std::string_view(text).substr(0, static_cast<std::size_t>(size)),
                  {.longest = text.size(), .decimal = decimal});
    }

    void put_pointer(Conversion conversion) {
        if (next_argument_ < request_.arguments.size() && request_[next_argument_].is_null()) {
            argument();
            put_padded(conversion, "(nil)");
            return;
        }
        if (conversion.has_flag("+ ")) {
            request_.undefined("has a sign flag on %p");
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
            request_.unsupported("has a conversion that the oracle does not model in " +
                                 quoted_format());
        } else if (letter == 'c') {
            put_padded(conversion, {static_cast<char>(sink_.printed(argument(), byte_bits))});
        } else if (letter == 's') {
            const Value address = argument();
            if (address.is_null() && conversion.precision == 0) sink_.dispute_next();
            std::string text = request_.string(
                address,
                conversion.precision < 0 ? all_bits : static_cast<Word>(conversion.precision));
            sources_.emplace_back(address, text.size() + 1);
            put_padded(conversion, std::move(text));
        } else if (letter == 'p') {
            put_pointer(conversion);
        } else if (letter == 'n') {
            request_.run.memory.store(argument(), conversion.bytes, sink_.count());
            sink_.put("", {.longest = conversion.longest()});
        } else if (is_one_of("eEfFgGaA")) {
            request_.undefined("is asked for a floating-point number, which ±C cannot pass");
        } else {
            request_.undefined("has an unknown conversion in the format " + quoted_format());
        }
    }

    Request& request_;
    Sink& sink_;
    std::string format_;
    std::string_view rest_;
    std::size_t next_argument_;
    std::vector<std::pair<Value, Word>> sources_;
};

Value print_formatted(Request& request, Stream& stream, std::size_t format_position) {
    Sink sink(request, &stream);
    Formatter(request, format_position, sink).run();
    return sink.count();
}

Value print_to_string(Request& request, Word room, std::size_t format_position) {
    Sink sink(request, nullptr);
    Formatter formatter(request, format_position, sink);
    formatter.run();
    if (room != 0) {
        std::string text = sink.take_text();
        if (text.size() >= room) text.resize(room - 1);
        for (const auto& [address, size] : formatter.sources()) {
            request.require_apart(request[0], text.size() + 1, address, size);
        }
        request.write_string(request[0], std::move(text));
    }
    return sink.count();
}

Value print_character(Request& request, Stream& stream) {
    Sink sink(request, &stream);
    const Word byte = sink.printed(request[0], byte_bits);
    sink.put(std::string(1, static_cast<char>(byte)), {.longest = 1});
    return sink.result(byte);
}

Value model_puts(Request& request) {
    Sink sink(request, &request.standard_stream(1));
    const std::string line = request.string(request[0]) + "\n";
    sink.put(line);
    return sink.success(std::ssize(line));
}

Value model_fputs(Request& request) {
    Sink sink(request, &request.stream(1));
    sink.put(request.string(request[0]));
    return sink.success(1);
}

Value model_fwrite(Request& request) {
    Stream& stream = request.stream(3);
    const Word size = request.word(1) * request.word(2);
    const bool done =
        size != 0 && request.state.streams.put(stream, request.bytes(request[0], size));
    return {done ? request.word(2) : 0, 0};
}

Value model_perror(Request& request) {
    Streams& streams = request.state.streams;
    std::string text = request[0].is_null() ? "" : request.string(request[0]);
    if (!text.empty()) text += ": ";
    text += strerrordesc_np(streams.error);
    Stream* errors = streams.by_descriptor(2);
    if (errors == nullptr) return no_result;
    // Standard error is never compared, but a file that has taken its place may be read again.
    if (errors->file) request.depends_on(unspecified::message);
    streams.put(*errors, text + "\n");
    return no_result;
}

}  // namespace

std::span<const LibraryFunction> printing_functions() {
    static constexpr auto table = std::to_array<LibraryFunction>({
        {"printf", 1, [](Request& r) { return print_formatted(r, r.standard_stream(1), 0); },
         variadic},
        {"fprintf", 2, [](Request& r) { return print_formatted(r, r.stream(0), 1); }, variadic},
        {"sprintf", 2, [](Request& r) { return print_to_string(r, all_bits, 1); }, variadic},
        {"snprintf", 3, [](Request& r) { return print_to_string(r, r.word(1), 2); }, variadic},
        {"putchar", 1, [](Request& r) { return print_character(r, r.standard_stream(1)); }},
        {"fputc", 2, [](Request& r) { return print_character(r, r.stream(1)); }},
        {"putc", 2, [](Request& r) { return print_character(r, r.stream(1)); }},
        {"puts", 1, model_puts},
        {"fputs", 2, model_fputs},
        {"fwrite", 4, model_fwrite},
        {"perror", 1, model_perror},
    });
    return table;
}

}  // namespace pmc::oracle
