// The models of <string.h>. A function reads no byte past the one that decides its result.
#include <cstring>

#include "oracle/libc/call.hpp"

namespace pmc::oracle {
namespace {

Value found_at(Value start, std::size_t position) {
    return position == std::string::npos ? Value{} : start.moved(position);
}

enum class Comparing : std::uint8_t { Bytes, Strings, StringsInAnyCase };

/// glibc gives the difference of the first bytes that differ.
Value compare_bytes(LibcCall& call, Word most, Comparing what) {
    const auto code_at = [&](Value address) {
        const int code = static_cast<unsigned char>(call.byte(address));
        const bool folds = what == Comparing::StringsInAnyCase && code >= 'A' && code <= 'Z';
        return folds ? code + ('a' - 'A') : code;
    };
    for (Word offset = 0; offset < most; ++offset) {
        const int left = code_at(call[0].moved(offset));
        const int right = code_at(call[1].moved(offset));
        if (left != right) {
            return call.one_of(left - right, left < right ? negative_int : positive_int,
                               unspecified::magnitude);
        }
        if (left == 0 && what != Comparing::Bytes) break;
    }
    return {};
}

template <Comparing what>
Value model_strncmp(LibcCall& call) {
    return compare_bytes(call, call.word(2), what);
}

Value model_memcmp(LibcCall& call) {
    const Word size = call.word(2);
    if (size == 0) return {};
    call.run.memory.check_access(call[0], size, Memory::Access::Read);
    call.run.memory.check_access(call[1], size, Memory::Access::Read);
    return compare_bytes(call, size, Comparing::Bytes);
}

/// Copies the string in the second argument to `to`, and gives the address of the new terminator.
Value copy_string(LibcCall& call, Value to, Word most) {
    std::string text = call.string(call[1], most);
    const Word size = text.size();
    call.require_apart(to, size + 1, call[1], std::min(size + 1, most));
    call.write_string(to, std::move(text));
    return to.moved(size);
}

Value model_strcpy(LibcCall& call) {
    copy_string(call, call[0], all_bits);
    return call[0];
}

Value append_string(LibcCall& call, Word most) {
    copy_string(call, call[0].moved(call.string(call[0]).size()), most);
    return call[0];
}

Value model_strncat(LibcCall& call) { return append_string(call, call.word(2)); }

Value model_strncpy(LibcCall& call) {
    const Word size = call.word(2);
    const std::string text = call.string(call[1], size);
    call.require_apart(call[0], size, call[1], std::min<Word>(text.size() + 1, size));
    call.fill(call[0], size, Value{});
    if (!text.empty()) call.write(call[0], text);
    return call[0];
}

Value duplicate(LibcCall& call, Word most) {
    std::string text = call.string(call[0], most);
    const Value copy = call.allocate(text.size() + 1);
    call.write_string(copy, std::move(text));
    return copy;
}

Value model_strndup(LibcCall& call) { return duplicate(call, call.word(1)); }

Value model_strnlen(LibcCall& call) { return {call.string(call[0], call.word(1)).size(), 0}; }

Value model_strchr(LibcCall& call) {
    const char wanted = call.character(1);
    for (Value address = call[0];; address = address.moved(1)) {
        const char byte = call.byte(address);
        if (byte == wanted) return address;
        if (byte == '\0') return {};
    }
}

Value model_strrchr(LibcCall& call) {
    return found_at(call[0], (call.string(call[0]) + '\0').rfind(call.character(1)));
}

Value model_strstr(LibcCall& call) {
    const std::string text = call.string(call[0]);
    const std::string wanted = call.string(call[1]);
    // Fuel is charged for linear time, which the host's strstr takes and std::string::find may not.
    const char* found = std::strstr(text.c_str(), wanted.c_str());
    return found != nullptr ? call[0].moved(static_cast<Word>(found - text.c_str())) : Value{};
}

Value model_memchr(LibcCall& call) {
    const char wanted = call.character(1);
    for (Word offset = 0, size = call.word(2); offset < size; ++offset) {
        if (call.byte(call[0].moved(offset)) == wanted) return call[0].moved(offset);
    }
    return {};
}

/// Counts the bytes from `start` that are in the set given by the second argument, or that are
/// outside it if `inside` is false.
Word span_of(LibcCall& call, Value start, bool inside) {
    std::array<bool, 256> listed{};
    for (const char byte : call.string(call[1])) listed[static_cast<unsigned char>(byte)] = true;
    for (Word length = 0;; ++length) {
        const auto byte = static_cast<unsigned char>(call.byte(start.moved(length)));
        if (byte == 0 || listed[byte] != inside) return length;
    }
}

Value model_strpbrk(LibcCall& call) {
    const Value found = call[0].moved(span_of(call, call[0], false));
    return call.byte(found) != '\0' ? found : Value{};
}

Value model_strtok(LibcCall& call) {
    call.run.note_side_effect();
    Value& next = call.state.next_token;
    if (!call[0].is_null()) next = call[0];
    const Value token = next = next.moved(span_of(call, next, true));
    if (call.byte(token) == '\0') return {};
    next = token.moved(span_of(call, token, false));
    if (call.byte(next) != '\0') {
        call.write_string(next, "");
        next = next.moved(1);
    }
    return token;
}

Value model_memmove(LibcCall& call) {
    call.copy(call[0], call[1], call.word(2));
    return call[0];
}

Value model_memcpy(LibcCall& call) {
    call.require_apart(call[0], call.word(2), call[1], call.word(2));
    return model_memmove(call);
}

Value model_memset(LibcCall& call) {
    call.fill(call[0], call.word(2), call[1]);
    return call[0];
}

}  // namespace

std::span<const LibcFunction> string_functions() {
    using enum Comparing;
    static constexpr auto table = std::to_array<LibcFunction>({
        {"strlen", 1,
         [](LibcCall& call) {
             return Value{call.string(call[0]).size(), 0};
         }},
        {"strnlen", 2, forbidding_null<model_strnlen, 0>},
        {"strcmp", 2, [](LibcCall& call) { return compare_bytes(call, all_bits, Strings); }},
        {"strcoll", 2, [](LibcCall& call) { return compare_bytes(call, all_bits, Strings); }},
        {"strncmp", 3, forbidding_null<model_strncmp<Strings>, 0, 1>},
        {"strcasecmp", 2,
         [](LibcCall& call) { return compare_bytes(call, all_bits, StringsInAnyCase); }},
        {"strncasecmp", 3, forbidding_null<model_strncmp<StringsInAnyCase>, 0, 1>},
        {"strcpy", 2, model_strcpy},
        {"stpcpy", 2, [](LibcCall& call) { return copy_string(call, call[0], all_bits); }},
        {"strncpy", 3, forbidding_null<model_strncpy, 0, 1>},
        {"strcat", 2, [](LibcCall& call) { return append_string(call, all_bits); }},
        {"strncat", 3, forbidding_null<model_strncat, 1>},
        {"strdup", 1, [](LibcCall& call) { return duplicate(call, all_bits); }},
        {"strndup", 2, forbidding_null<model_strndup, 0>},
        {"strchr", 2, model_strchr},
        {"strrchr", 2, model_strrchr},
        {"strstr", 2, model_strstr},
        {"strspn", 2,
         [](LibcCall& call) {
             return Value{span_of(call, call[0], true), 0};
         }},
        {"strcspn", 2,
         [](LibcCall& call) {
             return Value{span_of(call, call[0], false), 0};
         }},
        {"strpbrk", 2, model_strpbrk},
        {"strtok", 2, model_strtok},
        {"memcpy", 3, forbidding_null<model_memcpy, 0, 1>},
        {"memmove", 3, forbidding_null<model_memmove, 0, 1>},
        {"memset", 3, forbidding_null<model_memset, 0>},
        {"memcmp", 3, forbidding_null<model_memcmp, 0, 1>},
        {"memchr", 3, forbidding_null<model_memchr, 0>},
    });
    return table;
}

}  // namespace pmc::oracle
