// The memory μ. As in CompCert, it is a set of separate blocks, and an address is a block and an
// offset. A block's bytes are stored in cells of one Value each, so an aligned access copies one
// cell. That fast path is in line here, and memory.cpp has all the rest.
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

#include "oracle/memory/value.hpp"
#include "oracle/monitor.hpp"

namespace pmc::oracle {

enum class Storage : std::uint8_t {
    Global,
    Local,
    Heap,
    Literal,
    /// The variables `stdin`, `stdout` and `stderr`, `argv`, and the environment.
    Predefined,
    // The remaining kinds are opaque: the program can hold their addresses, but not read or write
    // them.
    Function,
    LibcFunction,
    Stream,
    VariadicArguments
};

struct Origin {
    Storage kind = Storage::Predefined;
    /// The block's position among the globals, heap blocks, callees or streams.
    std::uint32_t index = 0;
    std::string_view name;
    Span span;
};

struct FreeCells {
    std::size_t count;
    void operator()(Value* cells) const { std::allocator<Value>().deallocate(cells, count); }
};

struct Block {
    /// The tag of the addresses in this block. A later block in the same slot gets another tag.
    std::uint64_t tag = 0;
    /// Aligned words below these offsets can be read, or written, with no further check.
    std::uint32_t readable = 0;
    std::uint32_t writable = 0;
    std::unique_ptr<Value[], FreeCells> cells;
    std::uint32_t size = 0;
    bool live = false;
    Origin origin;
    Span released_at;
    /// The number of blocks that were allocated before this one.
    std::uint64_t serial = 0;
    /// Set if the block is interchangeable with another: both have the same contents, and another
    /// `qsort` could have swapped their addresses. Loads cannot tell them apart, so only stores and
    /// address comparisons are disputed.
    std::optional<std::uint32_t> swap_dispute;

    /// `malloc(0)` may give NULL.
    [[nodiscard]] bool may_be_null() const { return origin.kind == Storage::Heap && size == 0; }
};

/// An undo log for a comparator. It keeps the old value of each word that is overwritten in a block
/// whose serial number is below `older_blocks`.
struct Journal {
    std::uint64_t older_blocks = 0;
    /// The old values, keyed by block and offset.
    std::map<std::pair<std::uint64_t, Word>, Value> overwritten;
    /// The journal of the enclosing comparator call, if any.
    Journal* outer = nullptr;
};

class Memory {
  public:
    Memory(Monitor& monitor, bool record_writers);

    /// The statement that is recorded as the writer of each store.
    Span writer;
    /// If this is not null, stores are logged in it.
    Journal* journal = nullptr;

    Value allocate(const Origin& origin, Word size, Value fill = Value::unknown(Cause::Unwritten));
    /// Allocates a block that holds the text and a terminating 0.
    Value allocate_text(const Origin& origin, std::string_view text);
    Value allocate_opaque(const Origin& origin) { return allocate(origin, 1); }
    Value hold_arguments(const Origin& origin, std::span<const Value> arguments);
    /// Reads the argument that the cursor of `va_arg` points to.
    Value variadic_argument(Value cursor);
    void release(Value address, Span where);

    [[gnu::always_inline]] Value load(Value address, Term& site) {
        const Block& block = blocks_[slot_of(address)];
        if (block.tag == address.tag && address.bits < block.readable &&
            address.bits % word_bytes == 0) [[likely]] {
            return copy_of(block.cells[address.bits / word_bytes]);
        }
        monitor_.site = &site;
        return load(copy_of(address), word_bytes, 1);
    }
    [[gnu::always_inline]] void store(Value address, Value value, Term& site) {
        const Block& block = blocks_[slot_of(address)];
        if (block.tag == address.tag && address.bits < block.writable &&
            address.bits % word_bytes == 0 && journal == nullptr) [[likely]] {
            Value& cell = block.cells[address.bits / word_bytes];
            // Otherwise a cache miss starts only when this is the oldest store, and holds up all
            // others.
            __builtin_prefetch(&cell, 1);
            cell = copy_of(value);
            return;
        }
        monitor_.site = &site;
        store(copy_of(address), word_bytes, copy_of(value));
    }
    /// Reads a live variable, without any check.
    [[nodiscard]] Value variable(Value address) const {
        return copy_of(blocks_[slot_of(address)].cells[0]);
    }

    /// Reads `width` bytes, of which the first `inside` must lie in the block.
    Value load(Value address, Word width, Word inside);
    void store(Value address, Word width, Value value);
    /// Copies like `memmove`. An address that is copied whole stays an address.
    void copy(Value to, Value from, Word size);
    /// Fills `size` bytes with the low byte of `byte`.
    void fill(Value address, Word size, Value byte);
    void write(Value address, std::string_view bytes);

    enum class Changes : std::uint8_t { Keep, Undo };
    /// Disputes each word of the journal that has changed, and empties the journal.
    void dispute_changes(Journal& noted, std::uint32_t dispute, Changes changes);
    [[nodiscard]] std::uint64_t blocks_made() const { return blocks_made_; }

    /// Whether the two addresses have the same offset, in blocks of the same kind and contents.
    [[nodiscard]] bool are_interchangeable(Value first, Value second) const;
    void mark_interchangeable(Value address, std::uint32_t dispute);

    enum class Access : std::uint8_t { Read, Write };
    /// Ends the run unless `size` bytes at the address allow the access.
    Block& check_access(Value address, Word size, Access access);

    /// Returns the address's block. Null if the value is a number, or the block's slot has been
    /// reused.
    [[nodiscard]] const Block* find(Value address) const {
        const Block& block = blocks_[slot_of(address)];
        return address.is_address() && block.tag == address.block() ? &block : nullptr;
    }
    [[nodiscard]] const std::vector<Block>& blocks() const { return blocks_; }
    /// Reads a string literal from the address up to its terminator.
    [[nodiscard]] std::string literal_text(Value address) const;
    [[nodiscard]] Span last_writer(const Block& block, std::uint32_t word) const;

    /// Describes a block for a message, such as "the local `x`".
    [[nodiscard]] static std::string describe(const Block& block);
    [[nodiscard]] static std::vector<Note> history(const Block& block);

  private:
    static constexpr unsigned slot_width = 23;
    static std::size_t slot_of(Value address) {
        return (address.tag >> Value::index_width) & ((std::size_t{1} << slot_width) - 1);
    }

    /// A queue that delays the reuse of released slots, as AddressSanitizer's quarantine does. A
    /// use after a recent release can then say where the block was allocated and released.
    struct Quarantine {
        std::vector<std::uint32_t> slots;
        std::size_t oldest = 0;
    };

    Block& take_slot();
    [[noreturn]] void reject_access(Value address, Word size, Access access) const;
    Value read(const Block& block, Word offset, Word width);
    Value read_candidates(Value address, Word width, Word inside);
    void note_in_journals(const Block& block, Word index);
    void put(Block& block, Word offset, Word width, Value value);
    void merge(Value& cell, Word mask, Word bits, const Uncertainty& uncertainty);

    Monitor& monitor_;
    bool record_writers_;
    std::vector<Block> blocks_;
    Quarantine quarantine_;
    std::vector<std::uint32_t> free_slots_;
    Word live_bytes_ = 0;
    std::uint64_t blocks_made_ = 0;
    /// The addresses that were stored unaligned, keyed by block and offset. The two cells that each
    /// one overlaps hold unknown bits there.
    std::map<std::pair<std::uint64_t, Word>, Value> straddling_;
    /// For each block's tag, the statement that last wrote each word.
    std::unordered_map<std::uint64_t, std::vector<Span>> writers_;
};

}  // namespace pmc::oracle
