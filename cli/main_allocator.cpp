// The `new` and `delete` of pmc and pmc-diff: a cache of small blocks in front of malloc.
//
// A campaign makes and frees some thousands of small blocks for each program. glibc caches only
// seven of a size, and merges and splits the others again and again. Here each thread keeps what
// one large program needs. Every block comes from malloc, so any thread may free it, and `free` may
// too.

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

/// A block of class n holds 16 n + 8 bytes. Those are the sizes that malloc gives without waste.
constexpr std::size_t size_class_of(std::size_t bytes) { return (bytes + 7) / 16; }
constexpr std::size_t bytes_of(std::size_t size_class) { return 16 * size_class + 8; }

constexpr std::size_t class_count = 65;
constexpr std::size_t most_cached_bytes = std::size_t{2} << 20;

struct FreeBlock {
    FreeBlock* next;
};

/// Has no constructor or destructor, so that using it costs no check.
struct Cache {
    enum class State : std::uint8_t { Unused, Open, Closed };

    std::array<FreeBlock*, class_count> free_lists;
    /// How many more bytes may be kept. It is zero unless the cache is open.
    std::size_t room;
    State state;
};

constinit thread_local Cache cache{};

/// Keeps the cache open until its thread ends.
struct OpenCache {
    OpenCache() {
        cache.state = Cache::State::Open;
        cache.room = most_cached_bytes;
    }
    OpenCache(const OpenCache&) = delete;
    OpenCache& operator=(const OpenCache&) = delete;
    ~OpenCache() {
        for (FreeBlock* block : cache.free_lists) {
            while (block != nullptr) {
                FreeBlock* const next = block->next;
                std::free(block);
                block = next;
            }
        }
        cache = {.state = Cache::State::Closed};
    }
};

[[gnu::noinline]] void* allocate_uncached(std::size_t bytes) {
    if (cache.state == Cache::State::Unused) thread_local const OpenCache open;
    void* const block = std::malloc(bytes);
    if (block == nullptr) throw std::bad_alloc();
    return block;
}

}  // namespace

void* operator new(std::size_t bytes) {
    if (bytes > bytes_of(class_count - 1)) return allocate_uncached(bytes);
    const std::size_t size_class = size_class_of(bytes);
    FreeBlock* const block = cache.free_lists[size_class];
    if (block == nullptr) return allocate_uncached(bytes_of(size_class));
    cache.free_lists[size_class] = block->next;
    __builtin_prefetch(block->next);
    cache.room += bytes_of(size_class);
    return block;
}

void operator delete(void* block) noexcept { std::free(block); }

void operator delete(void* block, std::size_t bytes) noexcept {
    const std::size_t size_class = size_class_of(bytes);
    if (block == nullptr || size_class >= class_count || cache.room < bytes_of(size_class)) {
        std::free(block);
        return;
    }
    cache.free_lists[size_class] = new (block) FreeBlock{cache.free_lists[size_class]};
    cache.room -= bytes_of(size_class);
}
