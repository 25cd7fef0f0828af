// μ: blocks of bytes, kept as words so that an aligned access is one copy.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "oracle/judge.hpp"
#include "oracle/memory/value.hpp"

namespace pmc::oracle {

enum class Storage : std::uint8_t {
    Global,
    Local,
    Heap,
    Literal,
    /// The streams' variables, `argv` and the environment.
    Predefined,
    // The program can hold the addresses of these, and cannot look inside.
    Function,
    LibraryFunction,
    Stream,
    FurtherArguments
};

struct Origin {
    Storage kind = Storage::Predefined;
    /// Among the globals, heap blocks, callees or streams.
    std::uint32_t index = 0;
    std::string_view name;
    Span span;
};

struct Block {
    /// What its addresses have as their tag. A later block in the same slot has another.
    std::uint64_t tag = 0;
    /// Aligned words below these offsets can be read, or written, with no further check.
    std::uint32_t readable = 0;
    std::uint32_t writable = 0;
    std::unique_ptr<Value[]> cells;
    std::uint32_t size = 0;
    bool live = false;
    Origin origin;
    Span death;
    /// How many blocks were made before it.
    std::uint64_t birth = 0;
    /// Set if another block holds the same, and the library could have swapped their addresses.
    /// Loads cannot tell such twins apart. Stores and comparisons of their addresses can.
    std::optional<std::uint32_t> twin_dispute;

    /// `malloc(0)` may give NULL.
    [[nodiscard]] bool may_be_null() const { return origin.kind == Storage::Heap && size == 0; }
};

/// The words that stores have overwritten, in the blocks that are older than a call.
struct Journal {
    std::uint64_t older_blocks = 0;
    /// By block and offset.
    std::map<std::pair<std::uint64_t, Word>, Value> overwritten;
    /// That of a call around this one.
    Journal* outer = nullptr;
};

class Memory {
  public:
    Memory(Judge& judge, bool record_writers);

    /// The statement that stores are credited to.
    Span writer;
    /// If there is one, stores are noted in it.
    Journal* journal = nullptr;

    Value allocate(const Origin& origin, Word size, Value fill = Value::unknown(Cause::Unwritten));
    /// Adds the terminator.
    Value allocate_text(const Origin& origin, std::string_view text);
    Value allocate_opaque(const Origin& origin) { return allocate(origin, 1); }
    Value hold_arguments(const Origin& origin, std::span<const Value> arguments);
    /// What `va_arg` reads.
    Value further_argument(Value cursor);
    void release(Value address, Span where);

    Value load(Value address, Term& site) {
        const Block& block = blocks_[slot_of(address)];
        if (block.tag == address.tag && address.bits < block.readable &&
            address.bits % word_bytes == 0) [[likely]] {
            return block.cells[address.bits / word_bytes];
        }
        judge_.site = &site;
        return load(address, word_bytes, 1);
    }
    void store(Value address, Value value, Term& site) {
        const Block& block = blocks_[slot_of(address)];
        if (block.tag == address.tag && address.bits < block.writable &&
            address.bits % word_bytes == 0 && journal == nullptr) [[likely]] {
            block.cells[address.bits / word_bytes] = value;
            return;
        }
        judge_.site = &site;
        store(address, word_bytes, value);
    }
    /// The word of a live variable.
    [[nodiscard]] Value variable(Value address) const { return blocks_[slot_of(address)].cells[0]; }

    /// Reads `width` bytes, of which the first `inside` must lie in the block.
    Value load(Value address, Word width, Word inside);
    void store(Value address, Word width, Value value);
    /// As memmove. Addresses that are copied whole stay addresses.
    void copy(Value to, Value from, Word size);
    /// Repeats the low byte of the value.
    void fill(Value address, Word size, Value byte);
    void write(Value address, std::string_view bytes);

    enum class Changes : std::uint8_t { Keep, Undo };
    /// Disputes each word of the journal that has changed, and empties the journal.
    void dispute_changes(Journal& noted, std::uint32_t dispute, Changes changes);
    [[nodiscard]] std::uint64_t blocks_made() const { return blocks_made_; }

    /// Whether they are the same offset in two blocks of one kind that hold the same.
    [[nodiscard]] bool are_twins(Value first, Value second) const;
    void mark_as_twin(Value address, std::uint32_t dispute);

    enum class Access : std::uint8_t { Read, Write };
    /// Ends the run unless `size` bytes at the address allow the access.
    Block& reach(Value address, Word size, Access access);

    /// Null if it is no address, or its block died so long ago that the slot has another.
    [[nodiscard]] const Block* find(Value address) const {
        const Block& block = blocks_[slot_of(address)];
        return address.is_address() && block.tag == address.block() ? &block : nullptr;
    }
    [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
    /// The bytes from an address in a literal, up to the terminator.
    [[nodiscard]] std::string literal_text(Value address) const;
    [[nodiscard]] Span last_writer(const Block& block, std::uint32_t word) const;

    /// Such as "the local `x`".
    [[nodiscard]] static std::string describe(const Block& block);
    [[nodiscard]] static std::vector<Note> history(const Block& block);

  private:
    static constexpr unsigned slot_width = 23;
    static std::size_t slot_of(Value address) {
        return (address.tag >> Value::shade_width) & ((std::size_t{1} << slot_width) - 1);
    }

    /// Dead slots wait their turn, so that a recent death can still be explained.
    struct Graveyard {
        std::vector<std::uint32_t> slots;
        std::size_t oldest = 0;
    };

    Block& take_slot();
    [[noreturn]] void refuse(Value address, Word size, Access access) const;
    Value read(const Block& block, Word offset, Word width);
    Value read_candidates(Value address, Word width, Word inside);
    void note_in_journals(const Block& block, Word index);
    void put(Block& block, Word offset, Word width, Value value);
    void merge(Value& cell, Word mask, Word bits, const Shade& shade);

    Judge& judge_;
    bool record_writers_;
    std::vector<Block> blocks_;
    Graveyard graveyard_;
    std::vector<std::uint32_t> free_slots_;
    Word live_bytes_ = 0;
    std::uint64_t blocks_made_ = 0;
    /// By block and offset: the addresses that lie across two cells, which hold unknown bits.
    std::map<std::pair<std::uint64_t, Word>, Value> straddling_;
    std::unordered_map<std::uint64_t, std::vector<Span>> writers_;
};

}  // namespace pmc::oracle
