#include "languages/clight/oracle/memory.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "languages/clight/oracle/operators.hpp"
#include "languages/common/oracle/recorder.hpp"
#include "support/text/text.hpp"

namespace pmc::languages::clight {

Memory::Memory(const Unit& unit) : unit_(&unit), segments_(1) {
    std::vector<Block> globals;
    std::uint32_t size = 0;
    for (const Symbol& global : unit.globals) {
        globals.push_back({&global, size, Block::EscapeScope::AllThreads});
        size += global.type->size;
    }
    globals_ = std::make_shared<const std::vector<Block>>(std::move(globals));
    segments_.front().cells.resize(size, {Cell::Mark::Plain});
}

void Memory::allocate(std::uint32_t segment, const Symbol& symbol) {
    // Native code with padding and spills must still fit an ordinary stack.
    constexpr std::size_t most_bytes = std::size_t{2} << 20;
    Segment& stack = segments_[segment];
    if (stack.cells.size() + symbol.type->size > most_bytes)
        throw Stuck{Outcome::Limit, {"a thread's variables take more than 2 MiB"}};
    stack.blocks.push_back({&symbol, static_cast<std::uint32_t>(stack.cells.size())});
    stack.cells.resize(stack.cells.size() + symbol.type->size);
}

void Memory::release(std::uint32_t segment) {
    Segment& stack = segments_[segment];
    stack.cells.resize(stack.blocks.back().start);
    stack.blocks.pop_back();
}

const Symbol& Memory::symbol(Pointer pointer) const {
    return pointer.segment == Pointer::functions ? unit_->functions[pointer.block].symbol
                                                 : *block(pointer).symbol;
}

std::string Memory::name_of(Pointer pointer) const {
    const Symbol& named = symbol(pointer);
    const std::string name =
        named.name.empty() ? fmt::format("${}", named.index) : std::string(named.name);
    return pointer.offset == 0 ? name : fmt::format("{}{:+}", name, pointer.offset);
}

Pointer Memory::checked(Value address, const Type& type) const {
    require_defined(address, "dereferenced");
    if (!address.is(Value::Kind::Pointer))
        undefined(address.word() == 0 ? "a null pointer is dereferenced"
                                      : "a pointer to no object is dereferenced");
    const Pointer place = address.pointer();
    const Symbol& object = symbol(place);
    if (place.offset < 0 || address.word() + type.size > object.type->size)
        undefined(fmt::format("an access of {} at offset {} lies outside '{}', which has {}",
                              counted(type.size, "byte"), place.offset, object.name,
                              counted(object.type->size, "byte")));
    if (address.word() % type.alignment != 0)
        undefined(fmt::format("{} is not aligned for a '{}'", name_of(place), spelled(type)));
    return place;
}

Value Memory::read(Pointer place, const Type& type, std::span<const Store> buffer) const {
    const Cell* const stored = &segments_[place.segment].cells[cell_of(place)];
    if (buffer.empty()) return decoded(stored, type);
    Cells seen;
    std::copy_n(stored, type.size, seen.begin());
    for (const Store& store : buffer) {
        if (!store.overlaps(place, type.size)) continue;
        const Cells newer = encoded(store.value, *store.type);
        for (std::uint32_t index = 0; index < type.size; ++index) {
            const auto within =
                static_cast<std::uint32_t>(place.offset - store.place.offset) + index;
            if (within < store.type->size) seen[index] = newer[within];
        }
    }
    return decoded(seen.data(), type);
}

void Memory::write(const Store& store) {
    std::copy_n(encoded(store.value, *store.type).begin(), store.type->size,
                &segments_[store.place.segment].cells[cell_of(store.place)]);
}

Block* Memory::private_block(Value value) {
    const Pointer target = value.pointer();
    if (!value.is(Value::Kind::Pointer) || target.segment == Pointer::functions ||
        is_shared(target))
        return nullptr;
    return &segments_[target.segment].blocks[target.block];
}

void Memory::track_escape(const Store& store) {
    Block* const target = private_block(store.value);
    if (target == nullptr) return;
    if (is_shared(store.place)) return share(store.value);
    const std::uint32_t first_of_its_call = store.value.pointer().block - target->symbol->index;
    if (store.place.block < first_of_its_call) target->escape = Block::EscapeScope::OwnThread;
}

void Memory::share(Value value) {
    for (std::vector<Value> reached{value}; !reached.empty();) {
        const Value next = reached.back();
        reached.pop_back();
        Block* const target = private_block(next);
        if (target == nullptr) continue;
        target->escape = Block::EscapeScope::AllThreads;
        const Cell* const cells = &segments_[next.pointer().segment].cells[target->start];
        for (std::uint32_t offset = 0; offset < target->symbol->type->size; offset += pointer_size)
            reached.push_back(pointer_at(cells + offset));
    }
}

std::size_t Memory::invalidate_pointers(Pointer freed) {
    std::size_t scanned = 0;
    for (Segment& segment : segments_) {
        if (!is_shared(freed) && &segment != &segments_[freed.segment]) continue;
        scanned += segment.cells.size();
        for (Cell& cell : segment.cells) {
            if (pointer_at(&cell).points_into(freed))
                std::fill_n(&cell, pointer_size, Cell{Cell::Mark::Dangling});
        }
    }
    return scanned;
}

void Memory::add_to(Fingerprint& hash) const {
    for (const Segment& segment : segments_) {
        hash.add_bytes(std::as_bytes(std::span(segment.cells)));
        for (const Block& each : segment.blocks) hash.add(static_cast<std::uint64_t>(each.escape));
    }
}

}  // namespace pmc::languages::clight
