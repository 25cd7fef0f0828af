// <string.h>. A function reads no byte past the one that settles its result.
#include <cstring>

#include "oracle/libc/request.hpp"

namespace pmc::oracle {
namespace {

Value found_at(Value start, std::size_t position) {
    return position == std::string::npos ? Value{} : start.moved(position);
}

enum class Comparing : std::uint8_t { Bytes, Strings, StringsInAnyCase };

/// glibc gives the difference of the first bytes that differ.
Value compare_bytes(Request& request, Word most, Comparing what) {
    const auto code_at = [&](Value address) {
        const int code = static_cast<unsigned char>(request.byte(address));
        const bool folds = what == Comparing::StringsInAnyCase && code >= 'A' && code <= 'Z';
        return folds ? code + ('a' - 'A') : code;
    };
    for (Word offset = 0; offset < most; ++offset) {
        const int left = code_at(request[0].moved(offset));
        const int right = code_at(request[1].moved(offset));
        if (left != right) {
            return request.one_of(left - right, left < right ? negative_int : positive_int,
                                  unspecified::magnitude);
        }
        if (left == 0 && what != Comparing::Bytes) break;
    }
    return {};
}

template <Comparing what>
Value model_strncmp(Request& request) {
    return compare_bytes(request, request.word(2), what);
}

Value model_memcmp(Request& request) {
    const Word size = request.word(2);
    if (size == 0) return {};
    request.run.memory.reach(request[0], size, Memory::Access::Read);
    request.run.memory.reach(request[1], size, Memory::Access::Read);
    return compare_bytes(request, size, Comparing::Bytes);
}

/// Copies the string in the second argument to `to`, and gives the address of the new terminator.
Value copy_string(Request& request, Value to, Word most) {
    std::string text = request.string(request[1], most);
    const Word size = text.size();
    request.require_apart(to, size + 1, request[1], std::min(size + 1, most));
    request.write_string(to, std::move(text));
    return to.moved(size);
}

Value model_strcpy(Request& request) {
    copy_string(request, request[0], all_bits);
    return request[0];
}

Value append_string(Request& request, Word most) {
    copy_string(request, request[0].moved(request.string(request[0]).size()), most);
    return request[0];
}

Value model_strncat(Request& request) { return append_string(request, request.word(2)); }

Value model_strncpy(Request& request) {
    const Word size = request.word(2);
    const std::string text = request.string(request[1], size);
    request.require_apart(request[0], size, request[1], std::min<Word>(text.size() + 1, size));
    request.fill(request[0], size, Value{});
    if (!text.empty()) request.write(request[0], text);
    return request[0];
}

Value duplicate(Request& request, Word most) {
    std::string text = request.string(request[0], most);
    const Value copy = request.allocate(text.size() + 1);
    request.write_string(copy, std::move(text));
    return copy;
}

Value model_strndup(Request& request) { return duplicate(request, request.word(1)); }

Value model_strnlen(Request& request) {
    return {request.string(request[0], request.word(1)).size(), 0};
}

Value model_strchr(Request& request) {
    const char wanted = request.character(1);
    for (Value address = request[0];; address = address.moved(1)) {
        const char byte = request.byte(address);
        if (byte == wanted) return address;
        if (byte == '\0') return {};
    }
}

Value model_strrchr(Request& request) {
    return found_at(request[0], (request.string(request[0]) + '\0').rfind(request.character(1)));
}

Value model_strstr(Request& request) {
    const std::string text = request.string(request[0]);
    const std::string wanted = request.string(request[1]);
    // Unlike std::string::find, the host's strstr takes linear time, which is what fuel pays for.
    const char* found = std::strstr(text.c_str(), wanted.c_str());
    return found != nullptr ? request[0].moved(static_cast<Word>(found - text.c_str())) : Value{};
}

Value model_memchr(Request& request) {
    const char wanted = request.character(1);
    for (Word offset = 0, size = request.word(2); offset < size; ++offset) {
        if (request.byte(request[0].moved(offset)) == wanted) return request[0].moved(offset);
    }
    return {};
}

/// How many bytes from `start` are in the set that the second argument lists, or are not.
Word span_of(Request& request, Value start, bool inside) {
    std::array<bool, 256> listed{};
    for (const char byte : request.string(request[1]))
        listed[static_cast<unsigned char>(byte)] = true;
    for (Word length = 0;; ++length) {
        const auto byte = static_cast<unsigned char>(request.byte(start.moved(length)));
        if (byte == 0 || listed[byte] != inside) return length;
    }
}

Value model_strpbrk(Request& request) {
    const Value found = request[0].moved(span_of(request, request[0], false));
    return request.byte(found) != '\0' ? found : Value{};
}

Value model_strtok(Request& request) {
    request.run.note_side_effect();
    Value& next = request.state.next_token;
    if (!request[0].is_null()) next = request[0];
    const Value token = next = next.moved(span_of(request, next, true));
    if (request.byte(token) == '\0') return {};
    next = token.moved(span_of(request, token, false));
    if (request.byte(next) != '\0') {
        request.write_string(next, "");
        next = next.moved(1);
    }
    return token;
}

Value model_memmove(Request& request) {
    request.copy(request[0], request[1], request.word(2));
    return request[0];
}

Value model_memcpy(Request& request) {
    request.require_apart(request[0], request.word(2), request[1], request.word(2));
    return model_memmove(request);
}

Value model_memset(Request& request) {
    request.fill(request[0], request.word(2), request[1]);
    return request[0];
}

}  // namespace

std::span<const LibraryFunction> string_functions() {
    using enum Comparing;
    static constexpr auto table = std::to_array<LibraryFunction>({
        {"strlen", 1,
         [](Request& r) {
             return Value{r.string(r[0]).size(), 0};
         }},
        {"strnlen", 2, forbidding_null<model_strnlen, 0>},
        {"strcmp", 2, [](Request& r) { return compare_bytes(r, all_bits, Strings); }},
        {"strcoll", 2, [](Request& r) { return compare_bytes(r, all_bits, Strings); }},
        {"strncmp", 3, forbidding_null<model_strncmp<Strings>, 0, 1>},
        {"strcasecmp", 2, [](Request& r) { return compare_bytes(r, all_bits, StringsInAnyCase); }},
        {"strncasecmp", 3, forbidding_null<model_strncmp<StringsInAnyCase>, 0, 1>},
        {"strcpy", 2, model_strcpy},
        {"stpcpy", 2, [](Request& r) { return copy_string(r, r[0], all_bits); }},
        {"strncpy", 3, forbidding_null<model_strncpy, 0, 1>},
        {"strcat", 2, [](Request& r) { return append_string(r, all_bits); }},
        {"strncat", 3, forbidding_null<model_strncat, 1>},
        {"strdup", 1, [](Request& r) { return duplicate(r, all_bits); }},
        {"strndup", 2, forbidding_null<model_strndup, 0>},
        {"strchr", 2, model_strchr},
        {"strrchr", 2, model_strrchr},
        {"strstr", 2, model_strstr},
        {"strspn", 2,
         [](Request& r) {
             return Value{span_of(r, r[0], true), 0};
         }},
        {"strcspn", 2,
         [](Request& r) {
             return Value{span_of(r, r[0], false), 0};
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
