// The native backend without assembler and linker: machine code that runs inside a process.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <variant>

#include "backends/native/native.hpp"
#include "core/observation.hpp"

namespace pmc::backends::native {

/// Position-independent, and free of pointers: the bytes can go to another process as they are.
struct Image {
    std::string bytes;
};

/// The same instructions as `assembly` prints. Fails where the assembler would, and throws the same
/// Rejection. Call it on a deep stack, or each call starts a thread to get one.
std::variant<Image, BuildFailed> encode(const syntax::Program& program,
                                        const Fault* fault = nullptr);

/// Runs images one after another, on the caller's stack and with no system call of its own. The
/// code can do anything to the process, so use this in a child. Images are single-threaded.
class ImageRunner {
  public:
    /// The address of a library function, or of the variable `stdin`, `stdout` or `stderr`.
    using Resolver = std::function<void*(std::string_view name)>;

    struct Returned {
        std::int64_t value = 0;
    };
    struct Uncaught {
        /// Valid until the next `load`.
        std::string_view name;
        std::int64_t value = 0;
    };
    struct Stopped {
        std::int64_t value = 0;
    };
    using End = std::variant<Returned, Uncaught, Stopped>;

    /// Maps executable memory. Throws UserError if the system refuses.
    ImageRunner();
    ImageRunner(const ImageRunner&) = delete;
    ImageRunner& operator=(const ImageRunner&) = delete;
    ~ImageRunner();

    /// Replaces the last image with a copy of this one. Throws UserError if the bytes are cut
    /// short or too many, or if the resolver gives null.
    void load(std::string_view image, const Resolver& resolve);

    /// Calls `main`, once for each `load`.
    End run(int argc, char** argv);

    /// For a function that the running image has called, such as a stand-in for `exit`: makes `run`
    /// give Stopped. Like a ±C exception, it skips the destructors of the frames in between.
    [[noreturn]] void stop(std::int64_t value) const;

    /// The indices are those of syntax::Binding.
    [[nodiscard]] std::int64_t* global(std::size_t index) const;
    [[nodiscard]] const void* function(std::size_t index) const;

  private:
    /// The start of the code, and the end of the data.
    std::byte* origin_ = nullptr;
    std::byte* globals_ = nullptr;
    const std::byte* function_offsets_ = nullptr;
    std::uint32_t entry_ = 0;
    std::uint32_t uncaught_ = 0;
};

}  // namespace pmc::backends::native
