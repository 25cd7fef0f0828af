#include "oracle/memory/memory.hpp"

#include <algorithm>

#include "oracle/limits.hpp"
#include "support/text/text.hpp"

namespace pmc::oracle {
namespace {

constexpr std::size_t remembered_deaths = 4096;
constexpr std::size_t usual_block_count = 96;

Word cells_for(Word size) { return (size + word_bytes - 1) / word_bytes; }
bool is_opaque(Storage kind) { return kind >= Storage::Function; }

/// Moves bytes toward the top, or toward the bottom if `bytes` is negative.
Word slide(Word word, int bytes) { return bytes >= 0 ? word << (8 * bytes) : word >> (8 * -bytes); }

Shade slide(const Shade& shade, int bytes, Word mask) {
    return {.unknown = slide(shade.unknown, bytes) & mask,
            .disputed = slide(shade.disputed, bytes) & mask,
            .dispute = shade.dispute,
            .cause = shade.cause};
}

}  // namespace

Memory::Memory(Judge& judge, bool record_writers) : judge_(judge), record_writers_(record_writers) {
    blocks_.reserve(usual_block_count);
    // Numbers have the slot 0, where nothing can be reached.
    blocks_.emplace_back();
}

Block& Memory::take_slot() {
    constexpr std::uint64_t generation = std::uint64_t{1} << (Value::shade_width + slot_width);
    while (!free_slots_.empty()) {
        Block& block = blocks_[free_slots_.back()];
        free_slots_.pop_back();
        // A slot that has used up its generations is retired, so that no tag ever comes back.
        if (block.tag + generation < block.tag) continue;
        block.tag += generation;
        return block;
    }
    if (blocks_.size() >> slot_width != 0) judge_.limit("the program made too many blocks");
    blocks_.push_back({.tag = blocks_.size() << Value::shade_width});
    return blocks_.back();
}

Value Memory::allocate(const Origin& origin, Word size, Value fill) {
    if (size > limits::memory_bytes ||
        live_bytes_ + size + limits::block_overhead > limits::memory_bytes) {
        judge_.limit("the program needs more than " + std::to_string(limits::memory_bytes >> 20) +
                     " MiB of memory");
    }
    live_bytes_ += size + limits::block_overhead;
    Block& block = take_slot();
    const Word count = cells_for(size);
    if (count > 1 || !block.cells)
        block.cells = std::make_unique<Value[]>(std::max<Word>(count, 1));
    std::fill_n(block.cells.get(), count, fill);
    block.size = static_cast<std::uint32_t>(size);
    block.live = true;
    block.origin = origin;
    block.birth = blocks_made_++;
    block.twin_dispute.reset();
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

Value Memory::further_argument(Value cursor) {
    judge_.require(judge_.shades.of_offset(cursor), all_bits, "`va_arg`");
    const Block* block = find(cursor);
    if (block == nullptr || block->origin.kind != Storage::FurtherArguments || !block->live ||
        cursor.bits % word_bytes != 0) {
        judge_.undefined("`va_arg` needs a variable that `va_start` set in a call that still runs");
    }
    if (cursor.bits >= block->size) judge_.undefined("`va_arg` reads past the last argument");
    return block->cells[cursor.bits / word_bytes];
}

void Memory::release(Value address, Span where) {
    const auto slot = static_cast<std::uint32_t>(slot_of(address));
    Block& block = blocks_[slot];
    block.live = false;
    block.readable = block.writable = 0;
    block.death = where;
    if (block.size > word_bytes) block.cells.reset();
    live_bytes_ -= block.size + limits::block_overhead;
    if (record_writers_) writers_.erase(block.tag);
    if (!straddling_.empty()) {
        straddling_.erase(straddling_.lower_bound({block.tag, 0}),
                          straddling_.lower_bound({block.tag, all_bits}));
    }
    if (graveyard_.slots.size() < remembered_deaths) {
        graveyard_.slots.push_back(slot);
    } else {
        free_slots_.push_back(std::exchange(graveyard_.slots[graveyard_.oldest], slot));
        graveyard_.oldest = (graveyard_.oldest + 1) % remembered_deaths;
    }
}

Block& Memory::reach(Value address, Word size, Access access) {
    if (address.shade() != 0)
        judge_.require(judge_.shades.of_offset(address), all_bits, "the address");
    Block& block = blocks_[slot_of(address)];
    if (block.tag != address.block() || !block.live || is_opaque(block.origin.kind) ||
        address.bits > block.size || size > block.size - address.bits ||
        (access == Access::Write && block.origin.kind == Storage::Literal)) {
        refuse(address, size, access);
    }
    if (access == Access::Write && block.twin_dispute)
        judge_.depend_on(*block.twin_dispute, "the block that a store changes");
    return block;
}

void Memory::refuse(Value address, Word size, Access access) const {
    constexpr std::string_view premise = "the address ∈ dom μ";
    const std::string verb = access == Access::Read ? "a load" : "a store";
    const std::string into = verb + (access == Access::Read ? " from " : " into ");
    if (!address.is_address()) {
        judge_.undefined(address.bits == 0 ? verb + " through a null pointer"
                                           : into + std::to_string(as_signed(address.bits)) +
                                                 ", which is a number and no address",
                         premise);
    }
    const Block* block = find(address);
    if (block == nullptr) {
        judge_.undefined(into + "a dead local or a block that was freed long before", premise);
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
    judge_.undefined(reason, premise, history(*block));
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
    case Storage::LibraryFunction: return "the function " + name;
    case Storage::Stream: return "a FILE";
    case Storage::FurtherArguments: return "the variable arguments of " + name;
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
    if (!block.live && !block.death.nowhere()) {
        notes.push_back({kind == Storage::Heap     ? "freed here"
                         : kind == Storage::Stream ? "closed here"
                                                   : "its scope ended here",
                         block.death});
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
    const Word bits = (slide(low.bits, -skew) | slide(high.bits, rest)) & mask;
    if (low.is_plain() && high.is_plain()) return {bits, 0};
    if (width == word_bytes && !straddling_.empty()) {
        const auto whole = straddling_.find({block.tag, offset});
        if (whole != straddling_.end()) return whole->second;
    }
    const Shade first = slide(judge_.shades.of(low), -skew, mask);
    const Shade second = slide(judge_.shades.of(high), rest, mask);
    return judge_.shades.make(bits, blend(first.unknown | second.unknown,
                                          first.disputed | second.disputed, first, second));
}

/// `bits` and `shade` lie within `mask`.
void Memory::merge(Value& cell, Word mask, Word bits, const Shade& shade) {
    const Shade kept = slide(judge_.shades.of(cell), 0, ~mask);
    cell = judge_.shades.make(
        (cell.bits & ~mask) | bits,
        blend(kept.unknown | shade.unknown, kept.disputed | shade.disputed, kept, shade));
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
    const Shade shade = judge_.shades.of(value);
    const auto put_part = [&](Value& cell, int bytes) {
        const Word mask = slide(low_bytes(width), bytes);
        merge(cell, mask, slide(value.bits, bytes) & mask, slide(shade, bytes, mask));
    };
    put_part(block.cells[index], skew);
    if (offset % word_bytes + width > word_bytes) {
        put_part(block.cells[index + 1], skew - static_cast<int>(word_bytes));
    }
    if (width == word_bytes && value.is_address()) {
        straddling_[{block.tag, offset}] = value;
        // From now on each store has to look for the addresses that it breaks.
        block.writable = 0;
    }
}

void Memory::note_in_journals(const Block& block, Word index) {
    for (Journal* each = journal; each != nullptr && block.birth < each->older_blocks;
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
            judge_.shades.disputed(changes == Changes::Keep ? now : before, all_bits, dispute));
    }
    noted.overwritten.clear();
}

bool Memory::are_twins(Value first, Value second) const {
    const auto is_readable = [&](Value address) {
        const Block* block = find(address);
        if (block == nullptr || !block->live || address.shade() != 0) return false;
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

void Memory::mark_as_twin(Value address, std::uint32_t dispute) {
    Block& block = blocks_[slot_of(address)];
    block.twin_dispute = dispute;
    block.writable = 0;
}

/// The bits on which all the candidates agree are certain.
Value Memory::read_candidates(Value address, Word width, Word inside) {
    // Reading more would cost time that no fuel pays for.
    constexpr Word most_candidates = 256;
    const Shade shade = judge_.shades.of_offset(address);
    const auto [stride, before, after] = shade.candidates.value_or(Candidates{});
    const Value ours{address.bits, address.block()};
    const Block& block = reach(ours, inside, Access::Read);
    const Value value = read(block, ours.bits, width);
    if (before + after >= most_candidates)
        return judge_.shades.disputed(value, low_bytes(width), shade.dispute);
    Word differing = 0;
    for (Word index = 0; index <= before + after; ++index) {
        const Word offset = ours.bits + (index - before) * stride;
        differing |= offset < block.size
                         ? judge_.shades.differing_bits(value, read(block, offset, width))
                         : low_bytes(width);
    }
    return judge_.shades.disputed(value, differing, shade.dispute);
}

Value Memory::load(Value address, Word width, Word inside) {
    if (address.shade() != 0 && judge_.shades.of_offset(address).candidates)
        return read_candidates(address, width, inside);
    return read(reach(address, inside, Access::Read), address.bits, width);
}

void Memory::store(Value address, Word width, Value value) {
    put(reach(address, width, Access::Write), address.bits, width, value);
}

void Memory::copy(Value to, Value from, Word size) {
    const Block& source = reach(from, size, Access::Read);
    Block& target = reach(to, size, Access::Write);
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
    Block& block = reach(address, size, Access::Write);
    Shade shade = slide(judge_.shades.of(byte), 0, byte_bits);
    shade.unknown *= each_byte;
    shade.disputed *= each_byte;
    const Value word = judge_.shades.make((byte.bits & byte_bits) * each_byte, shade);
    for (Word offset = address.bits, end = offset + size; offset < end;) {
        const Word width = std::min(word_bytes - offset % word_bytes, end - offset);
        put(block, offset, width, word);
        offset += width;
    }
}

void Memory::write(Value address, std::string_view bytes) {
    Block& block = reach(address, bytes.size(), Access::Write);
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
