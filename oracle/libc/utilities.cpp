// The models of <stdlib.h> and <ctype.h>. `qsort` and `bsearch` are in sorting.cpp.
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <optional>
#include <utility>

#include "oracle/libc/call.hpp"

namespace pmc::oracle {
namespace {

/// Returns the block in the first argument of `free` or `realloc`. Ends the run unless it can be
/// freed.
const Block& heap_block(LibcCall& call) {
    const Value address = call[0];
    Monitor& monitor = call.run.monitor;
    monitor.require(monitor.uncertainties.of_offset(address), all_bits, "the block to free");
    const Block* block = call.run.memory.find(address);
    if (block == nullptr) {
        call.undefined(address.is_address() ? "is given a block whose life ended long before"
                                            : "is given a number, and no address");
    }
    const char* fault = block->origin.kind != Storage::Heap ? ", which is not on the heap"
                        : !block->live                      ? " that was already freed"
                        : address.bits != 0                 ? ", and not by its start"
                                                            : nullptr;
    if (fault != nullptr) {
        call.undefined("is given " + Memory::describe(*block) + fault, Memory::history(*block));
    }
    const Journal* journal = call.run.memory.journal;
    if (journal != nullptr && block->serial < journal->older_blocks) call.run.note_side_effect();
    return *block;
}

bool is_given_no_block(const LibcCall& call) {
    return call[0].bits == 0 &&
           (call[0].is_plain() || call.state.empty_results.contains(call[0].tag));
}

Value model_free(LibcCall& call) {
    if (!is_given_no_block(call)) {
        heap_block(call);
        call.run.memory.release(call[0], call.run.monitor.site->span);
    }
    return no_result;
}

Value model_calloc(LibcCall& call) {
    Word size = 0;
    if (__builtin_mul_overflow(call.word(0), call.word(1), &size)) size = all_bits;
    return call.allocate(size, Value{});
}

Value model_realloc(LibcCall& call) {
    const Word size = call.word(1);
    if (is_given_no_block(call)) return call.allocate(size);
    const Word kept = std::min<Word>(heap_block(call).size, size);
    Value moved;
    if (size == 0) {
        ++call.state.allocations;
        moved = call.one_of(0, std::nullopt, unspecified::empty_block);
        call.state.empty_results.insert(moved.tag);
    } else {
        moved = call.allocate(size);
        call.copy(moved, call[0], kept);
    }
    call.run.memory.release(call[0], call.run.monitor.site->span);
    return moved;
}

Value model_exit(LibcCall& call) {
    call.run.note_side_effect();
    const Word status =
        call.run.monitor.require(call[0], byte_bits, "the exit status", Use::Ending);
    throw Exited{static_cast<int>(status)};
}

/// Reads the bytes that `strtol` would consume, with one byte of lookahead.
std::string numeral_at(LibcCall& call, int base) {
    std::string text;
    const auto peek = [&] { return call.byte(call[0].moved(text.size())); };
    const auto take = [&](std::string_view bytes) {
        const char next = peek();
        if (bytes.find(next) == std::string_view::npos) return false;
        text += next;
        return true;
    };
    while (take(" \t\n\v\f\r")) {
    }
    take("+-");
    const bool zero = take("0");
    if (zero && (base == 0 || base == 16) && take("xX")) base = 16;
    if (base == 0) base = zero ? 8 : 10;
    constexpr std::string_view digits =
        "0123456789aAbBcCdDeEfFgGhHiIjJkKlLmMnNoOpPqQrRsStTuUvVwWxXyYzZ";
    while (take(digits.substr(0, static_cast<std::size_t>(base <= 10 ? base : 2 * base - 10)))) {
    }
    return text;
}

template <bool is_signed>
Value model_strtol(LibcCall& call) {
    const int base = call.integer(2);
    if (base < 0 || base == 1 || base > 36) call.undefined("is given no valid base");
    const std::string text = numeral_at(call, base);
    char* end = nullptr;
    errno = 0;
    const Word number = is_signed ? static_cast<Word>(std::strtol(text.c_str(), &end, base))
                                  : std::strtoul(text.c_str(), &end, base);
    if (errno != 0) call.state.streams.error = errno;
    if (!call[1].is_null()) {
        call.run.memory.store(call[1], word_bytes,
                              call[0].moved(static_cast<Word>(end - text.c_str())));
    }
    return {number, 0};
}

template <typename Integer>
Value model_atoi(LibcCall& call) {
    const std::string text = numeral_at(call, 10);
    errno = 0;
    const std::int64_t number = std::strtol(text.c_str(), nullptr, 10);
    if (errno == 0 && std::in_range<Integer>(number)) return Value::number(number);
    return call.one_of(static_cast<Integer>(number), std::nullopt, unspecified::overflow);
}

Value model_labs(LibcCall& call) {
    const Word number = call.word(0);
    if (number == sign_bit) call.undefined("is given the most negative word");
    return Value::number(std::abs(as_signed(number)));
}

Value model_abs(LibcCall& call) {
    const std::int32_t number = call.integer(0);
    if (number == INT32_MIN) call.undefined("is given the most negative `int`");
    return Value::number(std::abs(number));
}

void seed_random(LibcCall& call, unsigned seed) {
    auto& random = call.state.random;
    random = std::make_unique<RandomState>();
    initstate_r(seed, random->table.data(), random->table.size(), &random->data);
    // Seeding draws ten numbers for each word of the table.
    call.run.counter.burn_fuel(500);
}

Value model_srand(LibcCall& call) {
    call.run.note_side_effect();
    seed_random(call, static_cast<unsigned>(call.integer(0)));
    return no_result;
}

Value model_rand(LibcCall& call) {
    call.run.note_side_effect();
    if (!call.state.random) seed_random(call, 1);
    std::int32_t number = 0;
    random_r(&call.state.random->data, &number);
    return call.one_of(number, non_negative_int, unspecified::random_number);
}

Value model_getenv(LibcCall& call) {
    const std::string name = call.string(call[0]);
    auto& variables = call.state.variables;
    if (const auto known = variables.find(name); known != variables.end()) return known->second;
    const auto text = call.state.streams.host.variable(name);
    if (!text) return {};
    return variables[name] = call.run.memory.allocate_text({.name = "getenv(…)"}, *text);
}

bool is_between(int code, char first, char last) { return code >= first && code <= last; }

/// The bits of glibc's character table. Its `isalpha` and the like return these bits, and not 1.
enum CharacterClass : std::uint16_t {
    Blank = 1,
    Control = 2,
    Punctuation = 4,
    Alphanumeric = 8,
    Upper = 256,
    Lower = 512,
    Alphabetic = 1024,
    Digit = 2048,
    HexDigit = 4096,
    Space = 8192,
    Printing = 16384,
    Graphic = 32768
};

bool belongs_to(int code, CharacterClass wanted) {
    switch (wanted) {
    case Blank: return code == ' ' || code == '\t';
    case Control: return is_between(code, 0, 31) || code == 127;
    case Punctuation: return belongs_to(code, Graphic) && !belongs_to(code, Alphanumeric);
    case Alphanumeric: return belongs_to(code, Alphabetic) || belongs_to(code, Digit);
    case Upper: return is_between(code, 'A', 'Z');
    case Lower: return is_between(code, 'a', 'z');
    case Alphabetic: return belongs_to(code, Upper) || belongs_to(code, Lower);
    case Digit: return is_between(code, '0', '9');
    case HexDigit:
        return belongs_to(code, Digit) || is_between(code, 'a', 'f') || is_between(code, 'A', 'F');
    case Space: return code == ' ' || is_between(code, '\t', '\r');
    case Printing: return is_between(code, ' ', '~');
    case Graphic: return is_between(code, '!', '~');
    }
    return false;
}

template <CharacterClass wanted>
Value model_is(LibcCall& call) {
    const int code = call.integer(0);
    if (code < -128 || code > 255) call.undefined("is given a number that is no character");
    if (code < EOF) return call.one_of(0, std::nullopt, unspecified::no_character);
    return call.truth(belongs_to(code, wanted) ? wanted : 0);
}

template <CharacterClass from>
Value model_change_case(LibcCall& call) {
    const int code = call.integer(0);
    if (belongs_to(code, from)) return Value::number(code ^ ('a' - 'A'));
    if (code >= EOF && code <= 255) return Value::number(code);
    // glibc's table treats a negative `char` as the corresponding unsigned byte.
    return call.one_of(code >= -128 && code < 0 ? code + 256 : code, std::nullopt,
                       unspecified::no_character);
}

}  // namespace

std::span<const LibcFunction> utility_functions() {
    static constexpr auto table = std::to_array<LibcFunction>({
        {"malloc", 1, [](LibcCall& call) { return call.allocate(call.word(0)); }},
        {"calloc", 2, model_calloc},
        {"realloc", 2, model_realloc},
        {"free", 1, model_free},
        {"exit", 1, model_exit},
        {"atoi", 1, model_atoi<std::int32_t>},
        {"atol", 1, model_atoi<std::int64_t>},
        {"atoll", 1, model_atoi<std::int64_t>},
        {"strtol", 3, model_strtol<true>},
        {"strtoll", 3, model_strtol<true>},
        {"strtoul", 3, model_strtol<false>},
        {"strtoull", 3, model_strtol<false>},
        {"abs", 1, model_abs},
        {"labs", 1, model_labs},
        {"llabs", 1, model_labs},
        {"rand", 0, model_rand},
        {"random", 0, model_rand},
        {"srand", 1, model_srand},
        {"srandom", 1, model_srand},
        {"getenv", 1, model_getenv},
        {"isalnum", 1, model_is<Alphanumeric>},
        {"isalpha", 1, model_is<Alphabetic>},
        {"isblank", 1, model_is<Blank>},
        {"iscntrl", 1, model_is<Control>},
        {"isdigit", 1, model_is<Digit>},
        {"isgraph", 1, model_is<Graphic>},
        {"islower", 1, model_is<Lower>},
        {"isprint", 1, model_is<Printing>},
        {"ispunct", 1, model_is<Punctuation>},
        {"isspace", 1, model_is<Space>},
        {"isupper", 1, model_is<Upper>},
        {"isxdigit", 1, model_is<HexDigit>},
        {"isascii", 1,
         [](LibcCall& call) { return call.truth((call.integer(0) & ~127) == 0 ? 1 : 0); }},
        {"toupper", 1, model_change_case<Lower>},
        {"tolower", 1, model_change_case<Upper>},
    });
    return table;
}

}  // namespace pmc::oracle
