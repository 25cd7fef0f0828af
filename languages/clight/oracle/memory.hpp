// The memory that all threads share. Each variable is a block of cells, in the segment of the
// globals or in the stack segment of its thread.
//
// The memory also does a dynamic escape analysis: it tracks how far pointers to each local have
// spread. An access to a block that no other thread can reach needs no scheduling choice, and
// freeing a block that has not escaped from its call needs no scan of memory for dangling pointers.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "languages/clight/oracle/cells.hpp"
#include "languages/clight/oracle/fingerprint.hpp"
#include "languages/clight/syntax/tree.hpp"

namespace pmc::languages::clight {

struct Block {
    /// How far pointers to the block may have spread.
    enum class EscapeScope : std::uint8_t { OwnCall, OwnThread, AllThreads };
    const Symbol* symbol = nullptr;
    /// The index of the block's first cell in its segment.
    std::uint32_t start = 0;
    EscapeScope escape = EscapeScope::OwnCall;
};

/// One write, which may wait in a store buffer.
struct Store {
    Pointer place;
    const Type* type = nullptr;
    Value value;

    [[nodiscard]] bool overlaps(Pointer other, std::uint32_t size) const {
        return place.shares_block_with(other) && place.offset < std::int64_t{other.offset} + size &&
               other.offset < std::int64_t{place.offset} + type->size;
    }
};

class Memory {
  public:
    explicit Memory(const Unit& unit);

    void add_stack() { segments_.emplace_back(); }
    /// `allocate` pushes a block on a stack segment, and `release` pops one.
    void allocate(std::uint32_t segment, const Symbol& symbol);
    void release(std::uint32_t segment);

    [[nodiscard]] const Block& block(Pointer pointer) const {
        return (pointer.segment == Pointer::globals
                    ? *globals_
                    : segments_[pointer.segment].blocks)[pointer.block];
    }
    [[nodiscard]] bool is_shared(Pointer pointer) const {
        return block(pointer).escape == Block::EscapeScope::AllThreads;
    }
    /// The variable or function that the pointer points into.
    [[nodiscard]] const Symbol& symbol(Pointer pointer) const;
    /// The pointer as a trace shows it, such as "a+4".
    [[nodiscard]] std::string name_of(Pointer pointer) const;

    /// Returns the address as a pointer. Throws Stuck unless an access of this type is in bounds
    /// and aligned there.
    [[nodiscard]] Pointer checked(Value address, const Type& type) const;
    /// Reads a value as a thread with this store buffer sees it: buffered writes hide the memory.
    [[nodiscard]] Value read(Pointer place, const Type& type, std::span<const Store> buffer) const;
    void write(const Store& store);

    /// If the store writes a pointer, widens the escape scope of its target. Call this before the
    /// write.
    void track_escape(const Store& store);
    /// Marks the block that `value` points to as shared, with every block that is reachable from
    /// it.
    void share(Value value);
    /// Turns the stored pointers to a freed block into Dangling values. Returns the number of cells
    /// that it scanned.
    std::size_t invalidate_pointers(Pointer freed);

    void add_to(Fingerprint& hash) const;

  private:
    struct Segment {
        std::vector<Cell> cells;
        std::vector<Block> blocks;
    };

    /// The block that `value` points to, or null unless that is a local which only its own thread
    /// can reach.
    Block* private_block(Value value);
    [[nodiscard]] std::size_t cell_of(Pointer place) const {
        return block(place).start + static_cast<std::size_t>(place.offset);
    }

    const Unit* unit_;
    /// The blocks of the globals never change, so all copies of the memory share them.
    std::shared_ptr<const std::vector<Block>> globals_;
    std::vector<Segment> segments_;
};

}  // namespace pmc::languages::clight
