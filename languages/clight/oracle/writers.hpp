// A write that repeats its thread's last one to that place changes nothing, if no other thread
// writes there. Dropping it keeps the buffer of a spin loop finite. This checks that condition.
#pragma once

#include <unordered_map>

#include "languages/clight/oracle/memory.hpp"

namespace pmc::languages::clight {

class Writers {
  public:
    enum class Fate : std::uint8_t { Kept, Dropped };
    /// Thrown once a place that lost a write has a second writer, in any schedule.
    struct Rivalry {};

    void add(const Store& store, std::size_t thread, Fate fate) {
        constexpr std::int32_t word = 4;
        const std::int32_t end = store.place.offset + static_cast<std::int32_t>(store.type->size);
        Pointer place = store.place;
        for (place.offset -= place.offset % word; place.offset < end; place.offset += word) {
            Word& known = words_[Value::of(place).bits];
            known.threads |= 1U << thread;
            known.has_lost_a_write |= fate == Fate::Dropped;
            if (known.has_lost_a_write && !std::has_single_bit(known.threads)) throw Rivalry{};
        }
    }

  private:
    struct Word {
        std::uint32_t threads = 0;
        bool has_lost_a_write = false;
    };

    std::unordered_map<std::uint64_t, Word> words_;
};

}  // namespace pmc::languages::clight
