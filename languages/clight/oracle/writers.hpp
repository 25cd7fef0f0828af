// Checks the condition under which the machine may drop repeated writes. A write that repeats its
// thread's last write to the same place changes nothing, provided that no other thread writes
// there. Dropping it keeps the store buffer of a spin loop finite.
//
// Writers records which threads write to each four-byte word, over all schedules.
#pragma once

#include <unordered_map>

#include "languages/clight/oracle/memory.hpp"

namespace pmc::languages::clight {

class Writers {
  public:
    enum class Disposition : std::uint8_t { Kept, Dropped };
    /// Thrown when a word has both a dropped write and two writers. The oracle then starts again,
    /// and drops no writes.
    struct SecondWriter {};

    void add(const Store& store, std::size_t thread, Disposition disposition) {
        constexpr std::int32_t word = 4;
        const std::int32_t end = store.place.offset + static_cast<std::int32_t>(store.type->size);
        Pointer place = store.place;
        for (place.offset -= place.offset % word; place.offset < end; place.offset += word) {
            Word& known = words_[Value::of(place).bits];
            known.threads |= 1U << thread;
            known.has_dropped_write |= disposition == Disposition::Dropped;
            if (known.has_dropped_write && !std::has_single_bit(known.threads))
                throw SecondWriter{};
        }
    }

  private:
    struct Word {
        std::uint32_t threads = 0;
        bool has_dropped_write = false;
    };

    std::unordered_map<std::uint64_t, Word> words_;
};

}  // namespace pmc::languages::clight
