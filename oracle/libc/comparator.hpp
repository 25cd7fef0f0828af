// Calls the program's comparison function for `qsort` and `bsearch`.
//
// C does not say which comparisons are made, so every side effect of a comparator is disputed. A
// probe is an extra call that glibc does not make and another libc could. Probes test whether the
// result of the sort or search could differ. They are no part of the derivation, and their effects
// are undone.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <variant>

#include "oracle/libc/call.hpp"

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

    Comparator(LibcCall& call, Value function);

    /// Makes a call that glibc makes. If the comparator throws, the flag stays raised.
    Answer call(Value left, Value right);
    /// Makes a probe, which is allowed only inside `run_probes`. Its stores are undone and
    /// disputed, and its exception is caught.
    Answer probe(Value left, Value right);
    /// Runs the probes. Disputes the rest of the run if they get stuck or return false.
    void run_probes(const LibcChoice& otherwise, const std::function<bool()>& probes);

  private:
    Answer answer(Value left, Value right, Callback::Kind kind);
    Order order_of(Value result);

    LibcCall& call_;
    Run& run_;
    Value function_;
    std::uint32_t dispute_;
    Journal journal_;
};

}  // namespace pmc::oracle
