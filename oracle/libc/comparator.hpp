// The program's function that `qsort` and `bsearch` call. Another C library makes other calls, so
// all that a call does besides returning is disputed. Probes, which are calls that glibc would not
// make, find out what those other calls could do.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>

#include "oracle/libc/request.hpp"

namespace pmc::oracle {

class Comparator {
  public:
    enum class Order : std::uint8_t { Less, Equal, Greater };
    struct Exception {
        std::uint32_t name = 0;
        Value value;
        bool operator==(const Exception&) const = default;
    };
    using Answer = std::variant<Order, Exception>;

    Comparator(Request& request, Value function);

    /// A call that glibc makes. An exception stays raised.
    Answer call(Value left, Value right);
    /// Only within `check`. Its stores are undone and disputed, and its exception is caught.
    Answer probe(Value left, Value right);
    /// Disputes the rest of the run unless the probes run to their end and give true.
    void check(const LibraryChoice& otherwise, const std::function<bool()>& probes);

  private:
    Answer answer(Value left, Value right, Callback::Kind kind);
    Order order_of(Value result);

    Request& request_;
    Run& run_;
    Value function_;
    std::uint32_t dispute_;
    Journal journal_;
};

}  // namespace pmc::oracle
