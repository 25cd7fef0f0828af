// Loads an image into one executable mapping, with the data just below `origin_` and the code from
// `origin_` on. Loading resolves the imports and relocates the globals that point into the text.
#include <sys/mman.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <system_error>

#include "backends/native/image.hpp"
#include "backends/native/image_format.hpp"
#include "support/error.hpp"

namespace pmc::backends::native {
namespace {

// The size of the data area, and also of the code area. It costs only address space, because pages
// are committed as they are touched. Data and code never share a page, since each store to such a
// page would flush the processor's pipeline.
constexpr std::size_t image_room = std::size_t{64} << 20;

/// What the image's entry routine returns.
struct EntryResult {
    std::int64_t value;
    const char* exception;
};

/// This byte's address takes the place of an exception's name when the image is stopped.
constexpr char stop_marker = 0;

template <typename T>
T read_as(const void* bytes) {
    T value;
    std::memcpy(&value, bytes, sizeof value);
    return value;
}

/// Makes the processor drop the instructions that it has already decoded. Without this, some AMD
/// processors run parts of the previous image after `memcpy` has replaced it.
void discard_stale_instructions() {
    unsigned leaf = 0;
    asm volatile("cpuid" : "+a"(leaf) : : "rbx", "rcx", "rdx", "memory");
}

}  // namespace

ImageRunner::ImageRunner() {
    void* const memory = mmap(nullptr, 2 * image_room, PROT_READ | PROT_WRITE | PROT_EXEC,
                              MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED) {
        throw UserError("cannot map memory for compiled code: " +
                        std::generic_category().message(errno));
    }
    // A huge page would make the first touch clear two megabytes.
    madvise(memory, 2 * image_room, MADV_NOHUGEPAGE);
    origin_ = static_cast<std::byte*>(memory) + image_room;
}

ImageRunner::~ImageRunner() { munmap(origin_ - image_room, 2 * image_room); }

void ImageRunner::load(std::string_view image, const Resolver& resolve) {
    if (image.size() < sizeof(ImageHeader)) throw UserError("a compiled image is cut short");
    const auto header = read_as<ImageHeader>(image.data());
    const DataLayout layout(header);
    image.remove_prefix(sizeof header);
    if (image.size() != layout.size + header.code_bytes) {
        throw UserError("a compiled image does not have the size that its header gives");
    }
    if (layout.size > image_room || header.code_bytes > image_room) {
        throw UserError("the program is too large to run in memory");
    }

    std::byte* const data = origin_ - layout.size;
    std::memcpy(data, image.data(), image.size());
    discard_stale_instructions();
    globals_ = data + layout.globals;
    function_offsets_ = data + layout.functions;
    entry_ = header.entry;
    uncaught_ = header.uncaught;

    const char* next_name = image.data() + layout.import_names;
    for (std::size_t index = 0; index < header.import_count; ++index) {
        const std::string_view name = next_name;
        next_name += name.size() + 1;
        const void* const address = resolve(name);
        if (address == nullptr) throw UserError("the C library has no " + std::string(name));
        std::memcpy(data + layout.imports + index * DataLayout::word, &address, sizeof address);
    }
    for (std::size_t index = 0; index < header.text_pointer_count; ++index) {
        *global(read_as<std::uint32_t>(data + layout.text_pointers + index * DataLayout::number)) +=
            reinterpret_cast<std::int64_t>(data + layout.text);
    }
}

ImageRunner::End ImageRunner::run(int argc, char** argv) {
    using Entry = EntryResult (*)(std::int64_t argc, char** argv);
    const EntryResult result = reinterpret_cast<Entry>(origin_ + entry_)(argc, argv);
    if (result.exception == nullptr) return Returned{result.value};
    if (result.exception == &stop_marker) return Stopped{result.value};
    return Uncaught{result.exception, result.value};
}

// Leaves the image as an uncaught exception does, with the value in %rax and the name in %rdx.
void ImageRunner::stop(std::int64_t value) const {
    asm volatile("jmp *%0" : : "r"(origin_ + uncaught_), "a"(value), "d"(&stop_marker) : "memory");
    std::abort();
}

std::int64_t* ImageRunner::global(std::size_t index) const {
    return reinterpret_cast<std::int64_t*>(globals_) + index;
}

const void* ImageRunner::function(std::size_t index) const {
    return origin_ + read_as<std::uint32_t>(function_offsets_ + index * DataLayout::number);
}

}  // namespace pmc::backends::native
