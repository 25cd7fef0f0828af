#include "oracle/memory/value.hpp"

namespace pmc::oracle {

Shade blend(Word unknown, Word disputed, const Shade& first, const Shade& second) {
    return {.unknown = unknown,
            .disputed = disputed & ~unknown,
            .dispute = first.disputed != 0 ? first.dispute : second.dispute,
            .cause = first.unknown != 0 ? first.cause : second.cause};
}

Shades::Shades()
    : shades_{{},
              {.unknown = all_bits, .cause = Cause::Unwritten},
              {.unknown = all_bits, .cause = Cause::PastEnd},
              {.unknown = all_bits, .cause = Cause::Address},
              {.unknown = all_bits, .cause = Cause::NoResult}} {}

std::size_t Shades::Hash::operator()(const Shade& shade) const noexcept {
    constexpr Word spread = 0x9E37'79B9'7F4A'7C15;
    const Candidates candidates = shade.candidates.value_or(Candidates{});
    Word hash = 0;
    for (const Word part : {shade.unknown, shade.disputed, candidates.before, candidates.after})
        hash = (hash + part) * spread;
    return hash + shade.dispute;
}

Value Shades::disputed(Value value, Word mask, std::uint32_t dispute) {
    if (mask == 0) return value;
    const Shade own = of_offset(value);
    const Shade added{.disputed = value.is_address() ? all_bits : mask, .dispute = dispute};
    const Value made =
        make(value.bits, blend(own.unknown, own.disputed | added.disputed, own, added));
    return {made.bits, value.block() | made.tag};
}

Word Shades::differing_bits(Value first, Value second) const {
    if (first == second) return 0;
    return (first.bits ^ second.bits) | of(first).doubtful() | of(second).doubtful();
}

Value Shades::make_doubtful(Word bits, Shade shade) {
    if (shade.unknown == all_bits) return Value::unknown(shade.cause);
    if (shade.unknown == 0) shade.cause = {};
    if (shade.disputed == 0) shade.dispute = 0;
    auto found = numbers_.find(shade);
    if (found == numbers_.end()) {
        // Forgetting the known bits can cost a verdict, and never gives a wrong one.
        if (shades_.size() > Value::shade_mask) return Value::unknown(shade.cause);
        found = numbers_.emplace(shade, static_cast<std::uint32_t>(shades_.size())).first;
        shades_.push_back(shade);
    }
    return {bits & ~shade.unknown, found->second};
}

}  // namespace pmc::oracle
