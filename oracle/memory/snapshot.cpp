#include "oracle/memory/snapshot.hpp"

#include <algorithm>
#include <string>

namespace pmc::oracle {
namespace {

std::optional<Region> region_of(const Run& run, const Block& block) {
    if (!block.live || block.swap_dispute || block.may_be_null()) return std::nullopt;
    switch (block.origin.kind) {
    case Storage::Global: return Region{Region::Kind::Global, block.origin.index};
    case Storage::Heap:
        if (run.first_disputed_block && block.origin.index >= *run.first_disputed_block)
            return std::nullopt;
        return Region{Region::Kind::Heap, block.origin.index};
    case Storage::Function: return Region{Region::Kind::Function, block.origin.index};
    default: return std::nullopt;
    }
}

std::optional<MemoryWord> observe_word(const Run& run, Region region, std::uint32_t index,
                                       Value value) {
    const Uncertainty& uncertainty = run.monitor.uncertainties.of_offset(value);
    if (uncertainty.disputed != 0 || uncertainty.unknown == all_bits) return std::nullopt;
    MemoryWord word{.region = region,
                    .index = index,
                    .value = as_signed(value.bits),
                    .known_bits = ~uncertainty.unknown};
    if (value.is_address()) {
        const Block* target = run.memory.find(value);
        word.target = target != nullptr ? region_of(run, *target) : std::nullopt;
        if (!word.target) return std::nullopt;
    }
    return word;
}

std::string name_of_word(const Run& run, const Block& block, std::uint32_t index) {
    if (block.origin.kind == Storage::Global) return std::string(block.origin.name);
    const std::string word = "word " + std::to_string(index);
    if (!run.program.source || block.origin.span.nowhere()) {
        return word + " of heap block " + std::to_string(block.origin.index);
    }
    return word + " of the block allocated on line " +
           std::to_string(run.program.source->line_of(block.origin.span));
}

}  // namespace

std::optional<std::vector<MemoryWord>> snapshot(const Run& run,
                                                std::vector<Provenance::Written>* writers) {
    std::vector<std::pair<Region, const Block*>> observed;
    for (const Block& block : run.memory.blocks()) {
        const auto region = region_of(run, block);
        if (region && region->kind != Region::Kind::Function)
            observed.emplace_back(*region, &block);
    }
    std::ranges::sort(observed, {}, [](const auto& entry) {
        return std::pair(entry.first.kind, entry.first.index);
    });

    constexpr std::size_t usual_words = 32;
    std::vector<MemoryWord> words;
    words.reserve(usual_words);
    for (const auto& [region, block] : observed) {
        for (std::uint32_t index = 0; index * word_bytes < block->size; ++index) {
            const auto word = observe_word(run, region, index, block->cells[index]);
            if (!word) continue;
            if (words.size() == limits::observed_words) {
                if (writers != nullptr) writers->clear();
                return std::nullopt;
            }
            words.push_back(*word);
            if (writers != nullptr) {
                writers->push_back(
                    {name_of_word(run, *block, index), run.memory.last_writer(*block, index)});
            }
        }
    }
    return words;
}

}  // namespace pmc::oracle
