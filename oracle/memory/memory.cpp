// Allocation, and the slow path of loads and stores.
//
// Blocks live in reusable slots. A tag holds the slot and a generation number, so a dangling
// address never matches a later block. Every slow access first calls `check_access`, which ends the
// run if it is invalid. `read` and `put` then handle any width and alignment, by shifting and
// merging the bits and the uncertainty masks of up to two cells.
#include "oracle/memory/memory.hpp"

#include <sys/mman.h>

#include <algorithm>

#include "oracle/limits.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

constexpr std::size_t quarantine_size = 4096;
constexpr std::size_t usual_block_count = 96;

Word cells_for(Word size) { return (size + word_bytes - 1) / word_bytes; }

std::unique_ptr<Value[], FreeCells> allocate_cells(std::size_t count) {
    Value* const cells = std::allocator<Value>().allocate(count);
    // A program that strides through a large block would otherwise miss the TLB at every step.
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    void* start = cells;
    std::size_t bytes = count * sizeof(Value);
    if (std::align(huge_page, huge_page, start, bytes) != nullptr)
        madvise(start, bytes - bytes % huge_page, MADV_HUGEPAGE);
    return {cells, FreeCells{count}};
}

bool is_opaque(Storage kind) { return kind >= Storage::Function; }

/// Shifts a word left by whole bytes, or right if `bytes` is negative.
Word shift_bytes(Word word, int bytes) {
    return bytes >= 0 ? word << (8 * bytes) : word >> (8 * -bytes);
}

Uncertainty shift_bytes(const Uncertainty& uncertainty, int bytes, Word mask) {
    return {.unknown = shift_bytes(uncertainty.unknown, bytes) & mask,
            .disputed = shift_bytes(uncertainty.disputed, bytes) & mask,
            .dispute = uncertainty.dispute,
            .cause = uncertainty.cause};
}

}  // namespace

Memory::Memory(Monitor& monitor, bool record_writers)
    : monitor_(monitor), record_writers_(record_writers) {
    blocks_.reserve(usual_block_count);
    // Slot 0 is a dummy block that allows no access. The tag of a number selects it.
    blocks_.emplace_back();
}

Block& Memory::take_slot() {
    constexpr std::uint64_t generation = std::uint64_t{1} << (Value::index_width + slot_width);
    while (!free_slots_.empty()) {
        Block& block = blocks_[free_slots_.back()];
        free_slots_.pop_back();
        // Retire a slot that has used up its generations, so that no tag is ever reused.
        if (block.tag + generation < block.tag) continue;
        block.tag += generation;
        return block;
    }
    if (blocks_.size() >> slot_width != 0) monitor_.limit("the program made too many blocks");
    blocks_.push_back({.tag = blocks_.size() << Value::index_width});
    return blocks_.back();
}

Value Memory::allocate(const Origin& origin, Word size, Value fill) {
    if (size > limits::memory_bytes ||
        live_bytes_ + size + limits::block_overhead > limits::memory_bytes) {
        monitor_.limit("the program needs more than " + std::to_string(limits::memory_bytes >> 20) +
                       " MiB of memory");
    }
    live_bytes_ += size + limits::block_overhead;
    Block& block = take_slot();
    const Word count = cells_for(size);
    if (count > 1 || !block.cells) block.cells = allocate_cells(std::max<Word>(count, 1));
    std::uninitialized_fill_n(block.cells.get(), count, fill);
    block.size = static_cast<std::uint32_t>(size);
    block.live = true;
    block.origin = origin;
    block.serial = blocks_made_++;
    block.swap_dispute.reset();
    if (is_opaque(origin.kind)) return {0, block.tag};

    if (const Word used = size % word_bytes; used != 0) {
        merge(block.cells[count - 1], ~low_bytes(used), 0,
              {.unknown = ~low_bytes(used), .cause = Cause::PastEnd});
    }
    block.readable = block.size;
    const bool is_watched =
        record_writers_ && (origin.kind == Storage::Global || origin.kind == Storage::Heap);
    if (is_watched) {
        writers_[block.tag].assign(count, origin.kind == Storage::Global ? origin.span : writer);
    } else if (origin.kind != Storage::Literal) {
        block.writable = static_cast<std::uint32_t>(size - size % word_bytes);
    }
    return {0, block.tag};
}

Value Memory::allocate_text(const Origin& origin, std::string_view text) {
    const Value address = allocate(origin, text.size() + 1, Value{});
    Value* cells = blocks_[slot_of(address)].cells.get();
    for (std::size_t index = 0; index < text.size(); ++index) {
        cells[index / word_bytes].bits |= Word{static_cast<unsigned char>(text[index])}
                                          << (8 * (index % word_bytes));
    }
    return address;
}

Value Memory::hold_arguments(const Origin& origin, std::span<const Value> arguments) {
    const Value address = allocate(origin, arguments.size() * word_bytes);
    std::ranges::copy(arguments, blocks_[slot_of(address)].cells.get());
    return address;
}

Value Memory::variadic_argument(Value cursor) {
    monitor_.require(monitor_.uncertainties.of_offset(cursor), all_bits, "`va_arg`");
    const Block* block = find(cursor);
    if (block == nullptr || block->origin.kind != Storage::VariadicArguments || !block->live ||
        cursor.bits % word_bytes != 0) {
        monitor_.undefined(
            "`va_arg` needs a variable that `va_start` set in a call that still runs");
    }
    if (cursor.bits >= block->size) monitor_.undefined("`va_arg` reads past the last argument");
    return block->cells[cursor.bits / word_bytes];
}

void Memory::release(Value address, Span where) {
    const auto slot = static_cast<std::uint32_t>(slot_of(address));
    Block& block = blocks_[slot];
    block.live = false;
    block.readable = block.writable = 0;
    block.released_at = where;
    if (block.size > word_bytes) block.cells.reset();
    live_bytes_ -= block.size + limits::block_overhead;
    if (record_writers_) writers_.erase(block.tag);
    if (!straddling_.empty()) {
        straddling_.erase(straddling_.lower_bound({block.tag, 0}),
                          straddling_.lower_bound({block.tag, all_bits}));
    }
    if (quarantine_.slots.size() < quarantine_size) {
        quarantine_.slots.push_back(slot);
    } else {
        free_slots_.push_back(std::exchange(quarantine_.slots[quarantine_.oldest], slot));
        quarantine_.oldest = (quarantine_.oldest + 1) % quarantine_size;
    }
}

Block& Memory::check_access(Value address, Word size, Access access) {
    if (address.uncertainty_index() != 0)
        monitor_.require(monitor_.uncertainties.of_offset(address), all_bits, "the address");
    Block& block = blocks_[slot_of(address)];
    if (block.tag != address.block() || !block.live || is_opaque(block.origin.kind) ||
        address.bits > block.size || size > block.size - address.bits ||
        (access == Access::Write && block.origin.kind == Storage::Literal)) {
        reject_access(address, size, access);
    }
    if (access == Access::Write && block.swap_dispute)
        monitor_.depend_on(*block.swap_dispute, "the block that a store changes");
    return block;
}

void Memory::reject_access(Value address, Word size, Access access) const {
    constexpr std::string_view premise = "the address ∈ dom μ";
    const std::string verb = access == Access::Read ? "a load" : "a store";
    const std::string into = verb + (access == Access::Read ? " from " : " into ");
    if (!address.is_address()) {
        monitor_.undefined(address.bits == 0 ? verb + " through a null pointer"
                                             : into + std::to_string(as_signed(address.bits)) +
                                                   ", which is a number and no address",
                           premise);
    }
    const Block* block = find(address);
    if (block == nullptr) {
        monitor_.undefined(into + "a dead local or a block that was freed long before", premise);
    }
    std::string reason = into + describe(*block);
    if (!block->live) {
        reason +=
            block->origin.kind == Storage::Heap ? " that was freed" : ", whose life has ended";
    } else if (!is_opaque(block->origin.kind) &&
               (access == Access::Read || block->origin.kind != Storage::Literal)) {
        reason = verb + (size > 1 ? " of " + counted(size, "byte") : "") + " at offset " +
                 std::to_string(as_signed(address.bits)) + " is out of bounds of " +
                 describe(*block);
    }
    monitor_.undefined(reason, premise, history(*block));
}

std::string Memory::describe(const Block& block) {
    std::string name = "`" + std::string(block.origin.name) + "`";
    switch (block.origin.kind) {
    case Storage::Global: return "the global " + name;
    case Storage::Local: return "the local " + name;
    case Storage::Heap: return "a block of " + counted(block.size, "byte");
    case Storage::Literal: return "a string literal of " + counted(block.size, "byte");
    case Storage::Predefined: return name;
    case Storage::Function:
    case Storage::LibcFunction: return "the function " + name;
    case Storage::Stream: return "a FILE";
    case Storage::VariadicArguments: return "the variable arguments of " + name;
    }
    return {};
}

std::vector<Note> Memory::history(const Block& block) {
    const Storage kind = block.origin.kind;
    std::vector<Note> notes;
    if (!block.origin.span.nowhere()) {
        notes.push_back({kind == Storage::Heap      ? "allocated here"
                         : kind == Storage::Stream  ? "opened here"
                         : kind == Storage::Literal ? "the literal is here"
                                                    : "declared here",
                         block.origin.span});
    }
    if (!block.live && !block.released_at.nowhere()) {
        notes.push_back({kind == Storage::Heap     ? "freed here"
                         : kind == Storage::Stream ? "closed here"
                                                   : "its scope ended here",
                         block.released_at});
    }
    return notes;
}

Value Memory::read(const Block& block, Word offset, Word width) {
    const Word index = offset / word_bytes;
    const int skew = static_cast<int>(offset % word_bytes);
    const Value low = block.cells[index];
    if (skew == 0 && width == word_bytes) return low;
    const Word mask = low_bytes(width);
    const bool crosses = offset % word_bytes + width > word_bytes;
    const Value high = !crosses                            ? Value{}
                       : index + 1 < cells_for(block.size) ? block.cells[index + 1]
                                                           : Value::unknown(Cause::PastEnd);
    const int rest = crosses ? static_cast<int>(word_bytes) - skew : 0;
    const Word bits = (shift_bytes(low.bits, -skew) | shift_bytes(high.bits, rest)) & mask;
    if (low.is_plain() && high.is_plain()) return {bits, 0};
    if (width == word_bytes && !straddling_.empty()) {
        const auto whole = straddling_.find({block.tag, offset});
        if (whole != straddling_.end()) return whole->second;
    }
    const Uncertainty first = shift_bytes(monitor_.uncertainties.of(low), -skew, mask);
    const Uncertainty second = shift_bytes(monitor_.uncertainties.of(high), rest, mask);
    return monitor_.uncertainties.make(
        bits, derive_uncertainty(first.unknown | second.unknown, first.disputed | second.disputed,
                                 first, second));
}

/// Replaces the part of a cell under `mask`. `bits` and `uncertainty` must lie within the mask.
void Memory::merge(Value& cell, Word mask, Word bits, const Uncertainty& uncertainty) {
    const Uncertainty kept = shift_bytes(monitor_.uncertainties.of(cell), 0, ~mask);
    cell = monitor_.uncertainties.make(
        (cell.bits & ~mask) | bits,
        derive_uncertainty(kept.unknown | uncertainty.unknown, kept.disputed | uncertainty.disputed,
                           kept, uncertainty));
}

void Memory::put(Block& block, Word offset, Word width, Value value) {
    const Word index = offset / word_bytes;
    if (journal != nullptr) {
        note_in_journals(block, index);
        note_in_journals(block, (offset + width - 1) / word_bytes);
    }
    if (!straddling_.empty()) {
        straddling_.erase(straddling_.lower_bound({block.tag, offset - std::min(offset, Word{7})}),
                          straddling_.lower_bound({block.tag, offset + width}));
    }
    if (record_writers_) {
        if (const auto found = writers_.find(block.tag); found != writers_.end()) {
            found->second[index] = found->second[(offset + width - 1) / word_bytes] = writer;
        }
    }
    const int skew = static_cast<int>(offset % word_bytes);
    if (skew == 0 && width == word_bytes) {
        block.cells[index] = value;
        return;
    }
    const Uncertainty uncertainty = monitor_.uncertainties.of(value);
    const auto put_part = [&](Value& cell, int bytes) {
        const Word mask = shift_bytes(low_bytes(width), bytes);
        merge(cell, mask, shift_bytes(value.bits, bytes) & mask,
              shift_bytes(uncertainty, bytes, mask));
    };
    put_part(block.cells[index], skew);
    if (offset % word_bytes + width > word_bytes) {
        put_part(block.cells[index + 1], skew - static_cast<int>(word_bytes));
    }
    if (width == word_bytes && value.is_address()) {
        straddling_[{block.tag, offset}] = value;
        // Turn off the fast path, because later stores must check whether they overwrite this
        // address.
        block.writable = 0;
    }
}

void Memory::note_in_journals(const Block& block, Word index) {
    for (Journal* each = journal; each != nullptr && block.serial < each->older_blocks;
         each = each->outer) {
        each->overwritten.try_emplace({block.tag, index * word_bytes}, block.cells[index]);
    }
}

void Memory::dispute_changes(Journal& noted, std::uint32_t dispute, Changes changes) {
    for (const auto& [place, before] : noted.overwritten) {
        const auto [tag, offset] = place;
        Block& block = blocks_[slot_of({0, tag})];
        if (block.tag != tag || !block.live) continue;
        const Value now = block.cells[offset / word_bytes];
        if (now == before) continue;
        put(block, offset, word_bytes,
            monitor_.uncertainties.disputed(changes == Changes::Keep ? now : before, all_bits,
                                            dispute));
    }
    noted.overwritten.clear();
}

bool Memory::are_interchangeable(Value first, Value second) const {
    const auto is_readable = [&](Value address) {
        const Block* block = find(address);
        if (block == nullptr || !block->live || address.uncertainty_index() != 0) return false;
        const auto straddler = straddling_.lower_bound({block->tag, 0});
        if (straddler != straddling_.end() && straddler->first.first == block->tag) return false;
        const Storage kind = block->origin.kind;
        return kind == Storage::Heap || kind == Storage::Literal || kind == Storage::Predefined;
    };
    if (first.bits != second.bits || !is_readable(first) || !is_readable(second)) return false;
    const Block& one = *find(first);
    const Block& other = *find(second);
    return one.origin.kind == other.origin.kind && one.size == other.size &&
           std::equal(one.cells.get(), one.cells.get() + cells_for(one.size), other.cells.get());
}

void Memory::mark_interchangeable(Value address, std::uint32_t dispute) {
    Block& block = blocks_[slot_of(address)];
    block.swap_dispute = dispute;
    block.writable = 0;
}

/// Loads through an address that may point to any of several elements. Only the bits in which the
/// elements differ are disputed.
Value Memory::read_candidates(Value address, Word width, Word inside) {
    // These reads burn no fuel, so their number is capped.
    constexpr Word most_candidates = 256;
    const Uncertainty uncertainty = monitor_.uncertainties.of_offset(address);
    const auto [stride, before, after] = uncertainty.candidates.value_or(Candidates{});
    const Value ours{address.bits, address.block()};
    const Block& block = check_access(ours, inside, Access::Read);
    const Value value = read(block, ours.bits, width);
    if (before + after >= most_candidates)
        return monitor_.uncertainties.disputed(value, low_bytes(width), uncertainty.dispute);
    Word differing = 0;
    for (Word index = 0; index <= before + after; ++index) {
        const Word offset = ours.bits + (index - before) * stride;
        differing |= offset < block.size
                         ? monitor_.uncertainties.differing_bits(value, read(block, offset, width))
                         : low_bytes(width);
    }
    return monitor_.uncertainties.disputed(value, differing, uncertainty.dispute);
}

Value Memory::load(Value address, Word width, Word inside) {
    if (address.uncertainty_index() != 0 && monitor_.uncertainties.of_offset(address).candidates)
        return read_candidates(address, width, inside);
    return read(check_access(address, inside, Access::Read), address.bits, width);
}

void Memory::store(Value address, Word width, Value value) {
    put(check_access(address, width, Access::Write), address.bits, width, value);
}

void Memory::copy(Value to, Value from, Word size) {
    const Block& source = check_access(from, size, Access::Read);
    Block& target = check_access(to, size, Access::Write);
    // Each piece is a whole address, or stays within a cell of the source.
    const auto piece_at = [&](Word offset, Word end) {
        Word width = word_bytes - offset % word_bytes;
        const auto next = straddling_.lower_bound({source.tag, offset});
        if (next != straddling_.end() && next->first.first == source.tag) {
            const Word distance = next->first.second - offset;
            width = distance == 0 ? word_bytes : std::min(width, distance);
        }
        return std::min(width, end - offset);
    };
    const bool overlaps = &source == &target && to.bits > from.bits && to.bits - from.bits < size;
    std::vector<std::pair<Word, Value>> held;
    for (Word done = 0; done < size;) {
        const Word width = piece_at(from.bits + done, from.bits + size);
        const Value piece = read(source, from.bits + done, width);
        if (overlaps) {
            held.emplace_back(width, piece);
        } else {
            put(target, to.bits + done, width, piece);
        }
        done += width;
    }
    Word offset = to.bits;
    for (const auto& [width, piece] : held) {
        put(target, offset, width, piece);
        offset += width;
    }
}

void Memory::fill(Value address, Word size, Value byte) {
    constexpr Word each_byte = 0x0101'0101'0101'0101;
    Block& block = check_access(address, size, Access::Write);
    Uncertainty uncertainty = shift_bytes(monitor_.uncertainties.of(byte), 0, byte_bits);
    uncertainty.unknown *= each_byte;
    uncertainty.disputed *= each_byte;
    const Value word =
        monitor_.uncertainties.make((byte.bits & byte_bits) * each_byte, uncertainty);
    for (Word offset = address.bits, end = offset + size; offset < end;) {
        const Word width = std::min(word_bytes - offset % word_bytes, end - offset);
        put(block, offset, width, word);
        offset += width;
    }
}

void Memory::write(Value address, std::string_view bytes) {
    Block& block = check_access(address, bytes.size(), Access::Write);
    for (Word done = 0; done < bytes.size();) {
        const Word offset = address.bits + done;
        const Word width = std::min(word_bytes - offset % word_bytes, bytes.size() - done);
        Word word = 0;
        for (Word index = 0; index < width; ++index) {
            word |= Word{static_cast<unsigned char>(bytes[done + index])} << (8 * index);
        }
        put(block, offset, width, {word, 0});
        done += width;
    }
}

std::string Memory::literal_text(Value address) const {
    const Block& block = blocks_[slot_of(address)];
    std::string text;
    for (Word offset = address.bits; offset < block.size; ++offset) {
        const Word byte = block.cells[offset / word_bytes].bits >> (8 * (offset % word_bytes));
        if ((byte & byte_bits) == 0) break;
        text += static_cast<char>(byte);
    }
    return text;
}

Span Memory::last_writer(const Block& block, std::uint32_t word) const {
    return writers_.at(block.tag)[word];
}

}  // namespace pmc::oracle
