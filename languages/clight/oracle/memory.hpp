// The memory that all threads share: a block for each variable.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "languages/clight/oracle/cells.hpp"
#include "languages/clight/oracle/fingerprint.hpp"
#include "languages/clight/syntax/tree.hpp"

namespace pmc::languages::clight {

struct Block {
    /// Where pointers to it may be.
    enum class Reach : std::uint8_t { OwnCall, OwnThread, AllThreads };
    const Symbol* symbol = nullptr;
    /// Its first cell in its segment.
    std::uint32_t start = 0;
    Reach reach = Reach::OwnCall;
};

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
    /// Both act on the top of a stack.
    void allocate(std::uint32_t segment, const Symbol& symbol);
    void release(std::uint32_t segment);

    [[nodiscard]] const Block& block(Pointer pointer) const {
        return (pointer.segment == Pointer::globals
                    ? *globals_
                    : segments_[pointer.segment].blocks)[pointer.block];
    }
    [[nodiscard]] bool is_shared(Pointer pointer) const {
        return block(pointer).reach == Block::Reach::AllThreads;
    }
    /// The variable or function that it points into.
    [[nodiscard]] const Symbol& symbol(Pointer pointer) const;
    /// Such as "a+4".
    [[nodiscard]] std::string name_of(Pointer pointer) const;

    /// Throws Stuck unless a value of the type can lie there.
    [[nodiscard]] Pointer checked(Value address, const Type& type) const;
    /// As a thread with this buffer sees it.
    [[nodiscard]] Value read(Pointer place, const Type& type, std::span<const Store> buffer) const;
    void write(const Store& store);

    /// Notes how far a pointer has come, before it is stored.
    void follow(const Store& store);
    /// Any thread may now reach what it points to, and all that this points to.
    void share(Value value);
    /// Makes the pointers to a block dangle. Gives the cells that it looked at.
    std::size_t forget(Pointer freed);

    void add_to(Fingerprint& print) const;

  private:
    struct Segment {
        std::vector<Cell> cells;
        std::vector<Block> blocks;
    };

    /// Null unless it points to a local that only its thread can reach.
    Block* private_block(Value value);
    [[nodiscard]] std::size_t cell_of(Pointer place) const {
        return block(place).start + static_cast<std::size_t>(place.offset);
    }

    const Unit* unit_;
    /// They never change, so states share them.
    std::shared_ptr<const std::vector<Block>> globals_;
    std::vector<Segment> segments_;
};

}  // namespace pmc::languages::clight
