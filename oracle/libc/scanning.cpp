// The models of the scanf family. Scanner interprets the format one directive at a time, with one
// byte of lookahead in the input. It stops at the first mismatch or at the end of the input.
#include <bitset>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <optional>

#include "oracle/libc/call.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

using ByteSet = std::bitset<256>;

ByteSet set_of(std::string_view bytes) {
    ByteSet set;
    for (const char byte : bytes) set.set(static_cast<unsigned char>(byte));
    return set;
}

class Scanner {
  public:
    /// If `stream` is null, the input is the string in the first argument.
    Scanner(LibcCall& call, Stream* stream, std::size_t format_position)
        : call_(call),
          stream_(stream),
          text_(stream == nullptr ? call.string(call[0]) : ""),
          format_(call.string(call[format_position])),
          rest_(format_),
          next_argument_(format_position + 1) {}

    Value run() {
        Step step = Step::Matched;
        while (step == Step::Matched && !rest_.empty()) {
            const char directive = next_in_format();
            if (spaces_[static_cast<unsigned char>(directive)]) {
                gather(spaces_, all_bits);
            } else {
                step = directive == '%' ? convert() : match(directive);
            }
        }
        if (ahead_ && stream_ != nullptr) stream_->pushed_back += *ahead_;
        if (step != Step::InputEnded || assigned_ != 0) return {assigned_, 0};
        if (!has_converted_) return end_of_file;
        return call_.one_of(EOF, Bounds{{.positive = false}, 1}, unspecified::unassigned_fields);
    }

  private:
    enum class Step : std::uint8_t { Matched, Mismatched, InputEnded };

    struct Field {
        bool assigns = true;
        Word width = all_bits;
        Word bytes = 4;
    };

    std::optional<char> peek() {
        if (ahead_) return ahead_;
        if (stream_ != nullptr) {
            ahead_ = call_.state.streams.get(*stream_);
        } else if (consumed_ < text_.size()) {
            ahead_ = text_[consumed_];
        }
        return ahead_;
    }

    /// Consumes up to `most` bytes of input that are in the set, and returns them.
    std::string gather(const ByteSet& set, Word most) {
        std::string bytes;
        while (bytes.size() < most) {
            const auto next = peek();
            if (!next || !set[static_cast<unsigned char>(*next)]) break;
            bytes += *next;
            ahead_.reset();
            ++consumed_;
        }
        return bytes;
    }

    char next_in_format() {
        if (rest_.empty()) call_.undefined("has a format that ends inside a conversion");
        const char next = rest_[0];
        rest_.remove_prefix(1);
        return next;
    }

    bool take(char wanted) { return rest_.starts_with(wanted) && next_in_format() == wanted; }

    /// Takes the next argument, an address at which `size` bytes are about to be written.
    Value destination(Word size) {
        if (next_argument_ == call_.arguments.size()) {
            call_.undefined("has too few arguments for the format " +
                            abbreviate(quote(format_), 60));
        }
        const Value address = call_[next_argument_++];
        if (stream_ == nullptr && overlap(address, size, call_[0], text_.size() + 1))
            call_.depends_on(unspecified::overlap);
        return address;
    }

    Step match(char wanted) {
        if (!peek()) return Step::InputEnded;
        return gather(set_of({&wanted, 1}), 1).empty() ? Step::Mismatched : Step::Matched;
    }

    Field parse_field() {
        Field field{.assigns = !take('*')};
        Word width = 0;
        while (!rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9') {
            width = std::min(width * 10 + static_cast<Word>(next_in_format() - '0'), int_bits);
        }
        if (width != 0) field.width = width;
        if (take('h')) {
            field.bytes = take('h') ? 1 : 2;
        } else if (take('l')) {
            take('l');
            field.bytes = word_bytes;
        } else if (take('z') || take('j') || take('t') || take('q') || take('L')) {
            field.bytes = word_bytes;
        }
        return field;
    }

    // Parses the set of a `%[` conversion, such as `^]a-z]`.
    ByteSet parse_set() {
        const bool negated = take('^');
        ByteSet set;
        std::optional<unsigned char> previous;
        while (!previous || !take(']')) {
            const auto next = static_cast<unsigned char>(next_in_format());
            const auto last = static_cast<unsigned char>(rest_.empty() ? ']' : rest_[0]);
            if (next == '-' && previous && last != ']' && *previous <= last) {
                for (unsigned code = *previous; code < last; ++code) set.set(code);
            } else {
                set.set(next);
            }
            previous = next;
        }
        return negated ? ~set : set;
    }

    Step convert() {
        Field field = parse_field();
        const char letter = next_in_format();
        if (letter == 'n') {
            if (field.assigns)
                call_.run.memory.store(destination(field.bytes), field.bytes, {consumed_, 0});
            return Step::Matched;
        }
        const bool is_text = letter == 'c' || letter == 's' || letter == '[';
        if (is_text ? field.bytes == word_bytes
                    : std::string_view("diuoxX%").find(letter) == std::string_view::npos) {
            call_.unsupported("has a conversion that the oracle does not model in " +
                              abbreviate(quote(format_), 60));
        }
        if (letter != 'c' && letter != '[') gather(spaces_, all_bits);
        if (!peek()) return Step::InputEnded;
        if (letter == '%') return match('%');
        if (!is_text) return convert_integer(field, letter);

        if (letter == 'c' && field.width == all_bits) field.width = 1;
        const ByteSet set = letter == 'c' ? ~ByteSet() : letter == 's' ? ~spaces_ : parse_set();
        std::string bytes = gather(set, field.width);
        if (bytes.empty()) return Step::Mismatched;
        if (letter == 'c' && bytes.size() < field.width) call_.depends_on(unspecified::short_field);
        if (letter != 'c') bytes += '\0';
        has_converted_ = true;
        if (field.assigns) {
            call_.write(destination(bytes.size()), bytes);
            ++assigned_;
        }
        return Step::Matched;
    }

    Step convert_integer(const Field& field, char letter) {
        int base = letter == 'i' ? 0 : letter == 'o' ? 8 : letter == 'x' || letter == 'X' ? 16 : 10;
        Word room = field.width;
        const auto part = [&](std::string_view bytes, Word most) {
            std::string found = gather(set_of(bytes), std::min(room, most));
            room -= found.size();
            return found;
        };
        const std::string sign = part("+-", 1);
        std::string digits = part("0", 1);
        const bool has_prefix =
            !digits.empty() && (base == 0 || base == 16) && !part("xX", 1).empty();
        if (has_prefix) base = 16;
        if (base == 0) base = digits.empty() ? 10 : 8;
        digits += part(base == 8    ? "01234567"
                       : base == 10 ? "0123456789"
                                    : "0123456789abcdefABCDEF",
                       all_bits);
        if (digits.empty()) return Step::Mismatched;
        // glibc takes "0x" for 0 even where no digit follows.
        if (has_prefix && digits.size() == 1) call_.depends_on(unspecified::short_field);
        has_converted_ = true;
        if (field.assigns) {
            const Value number = number_in(sign + digits, base, field, letter);
            call_.run.memory.store(destination(field.bytes), field.bytes, number);
            ++assigned_;
        }
        return Step::Matched;
    }

    Value number_in(const std::string& numeral, int base, const Field& field, char letter) {
        const bool is_signed = letter == 'd' || letter == 'i';
        errno = 0;
        const Word number = is_signed
                                ? static_cast<Word>(std::strtol(numeral.c_str(), nullptr, base))
                                : std::strtoul(numeral.c_str(), nullptr, base);
        const bool is_negative = numeral.starts_with('-');
        const Word most =
            is_signed ? low_bytes(field.bytes) / 2 + (is_negative ? 1 : 0) : low_bytes(field.bytes);
        if (errno == 0 && (is_negative ? -number : number) <= most) return {number, 0};
        return call_.one_of(as_signed(number), std::nullopt, unspecified::overflow);
    }

    LibcCall& call_;
    Stream* stream_;
    std::string text_;
    std::string format_;
    std::string_view rest_;
    std::size_t next_argument_;
    ByteSet spaces_ = set_of(" \t\n\v\f\r");
    /// The lookahead: a byte that was read and not yet consumed.
    std::optional<char> ahead_;
    Word consumed_ = 0;
    Word assigned_ = 0;
    bool has_converted_ = false;
};

}  // namespace

std::span<const LibcFunction> scanning_functions() {
    static constexpr auto table = std::to_array<LibcFunction>({
        {"scanf", 1,
         [](LibcCall& call) { return Scanner(call, &call.standard_stream(0), 0).run(); }, variadic},
        {"fscanf", 2, [](LibcCall& call) { return Scanner(call, &call.stream(0), 1).run(); },
         variadic},
        {"sscanf", 2, [](LibcCall& call) { return Scanner(call, nullptr, 1).run(); }, variadic},
    });
    return table;
}

}  // namespace pmc::oracle
