#include "oracle/memory/value.hpp"

namespace pmc::oracle {

Uncertainty derive_uncertainty(Word unknown, Word disputed, const Uncertainty& first,
                               const Uncertainty& second) {
    return {.unknown = unknown,
            .disputed = disputed & ~unknown,
            .dispute = first.disputed != 0 ? first.dispute : second.dispute,
            .cause = first.unknown != 0 ? first.cause : second.cause};
}

UncertaintyTable::UncertaintyTable()
    : entries_{{},
               {.unknown = all_bits, .cause = Cause::Unwritten},
               {.unknown = all_bits, .cause = Cause::PastEnd},
               {.unknown = all_bits, .cause = Cause::Address},
               {.unknown = all_bits, .cause = Cause::NoResult}} {}

std::size_t UncertaintyTable::Hash::operator()(const Uncertainty& uncertainty) const noexcept {
    constexpr Word spread = 0x9E37'79B9'7F4A'7C15;
    const Candidates candidates = uncertainty.candidates.value_or(Candidates{});
    Word hash = 0;
    for (const Word part :
         {uncertainty.unknown, uncertainty.disputed, candidates.before, candidates.after})
        hash = (hash + part) * spread;
    return hash + uncertainty.dispute;
}

Value UncertaintyTable::disputed(Value value, Word mask, std::uint32_t dispute) {
    if (mask == 0) return value;
    const Uncertainty own = of_offset(value);
    const Uncertainty added{.disputed = value.is_address() ? all_bits : mask, .dispute = dispute};
    const Value made = make(
        value.bits, derive_uncertainty(own.unknown, own.disputed | added.disputed, own, added));
    return {made.bits, value.block() | made.tag};
}

Word UncertaintyTable::differing_bits(Value first, Value second) const {
    if (first == second) return 0;
    return (first.bits ^ second.bits) | of(first).uncertain_bits() | of(second).uncertain_bits();
}

Value UncertaintyTable::intern(Word bits, Uncertainty uncertainty) {
    if (uncertainty.unknown == all_bits) return Value::unknown(uncertainty.cause);
    if (uncertainty.unknown == 0) uncertainty.cause = {};
    if (uncertainty.disputed == 0) uncertainty.dispute = 0;
    auto found = numbers_.find(uncertainty);
    if (found == numbers_.end()) {
        // The table is full, so treat every bit as unknown. That can make a run undefined, but
        // never gives a wrong verdict.
        if (entries_.size() > Value::index_mask) return Value::unknown(uncertainty.cause);
        found = numbers_.emplace(uncertainty, static_cast<std::uint32_t>(entries_.size())).first;
        entries_.push_back(uncertainty);
    }
    return {bits & ~uncertainty.unknown, found->second};
}

}  // namespace pmc::oracle
