// The choices that the C standard leaves to libc, and the undefined cases in which glibc carries
// on. The model does what glibc does, and disputes whatever depends on one of these. Each entry has
// the reason that the user sees, and what another libc may do.
#pragma once

#include "oracle/monitor.hpp"

namespace pmc::oracle::unspecified {

inline constexpr LibcChoice magnitude{"C fixes only the sign of what `@` returns",
                                      "any other number of that sign"};
inline constexpr LibcChoice truth{"C fixes only whether `@` returns 0", "any other number but 0"};
inline constexpr LibcChoice success{"C says only that `@` returns no negative number",
                                    "any other number from 0 up"};
inline constexpr LibcChoice random_number{"C does not fix the numbers that `@` draws",
                                          "any other number from 0 to RAND_MAX"};
inline constexpr LibcChoice no_character{"`@` is given a number that is no character",
                                         "any other result"};
inline constexpr LibcChoice overflow{"`@` reads a number that its result cannot hold",
                                     "any other number"};
inline constexpr LibcChoice empty_block{"C lets a block of no bytes be NULL or not",
                                        "the opposite"};
inline constexpr LibcChoice null_pointer{"`@` is given NULL, which C forbids even for no bytes",
                                         "a compiler takes it that the pointer is not NULL"};

inline constexpr LibcChoice conversion{
    "C does not fix what `@` prints for this conversion, with these flags", "any other text"};
inline constexpr LibcChoice message{"C does not fix the message of `@`", "any other text"};
inline constexpr LibcChoice short_field{"the input of `@` stops in the middle of a field",
                                        "the field does not match"};
inline constexpr LibcChoice unassigned_fields{
    "the input of `@` ends after fields that it does not assign", "it returns 0, and not EOF"};
inline constexpr LibcChoice overlap{"`@` writes into the text that it reads",
                                    "it reads what it has written"};

inline constexpr LibcChoice second_pushback{"C promises `@` room for one character only",
                                            "it fails"};
inline constexpr LibcChoice no_room{"`@` is given no room", "any other result"};
inline constexpr LibcChoice partial_element{"`@` reads only a part of the last element",
                                            "that element holds other bytes"};
inline constexpr LibcChoice append_position{
    "C does not fix where a file that is opened to append starts", "at its other end"};
inline constexpr LibcChoice flushed_input{"C does not say what `fflush` does to the input",
                                          "it drops what was read ahead"};
inline constexpr LibcChoice write_after_read{"a stream is written right after a read, with no seek",
                                             "the bytes go elsewhere"};

inline constexpr LibcChoice comparisons{
    "C does not fix which comparisons `@` makes, and this comparator can tell",
    "other comparisons, or the same in another order"};
inline constexpr LibcChoice equal_elements{
    "`@` may leave elements in any order unless the comparator ranks them", "another order"};
inline constexpr LibcChoice equal_matches{"`@` may return any element that matches",
                                          "another of them"};
inline constexpr LibcChoice unsorted{"`@` is given an array that is not sorted",
                                     "another element, or NULL"};

}  // namespace pmc::oracle::unspecified
