// The native backend without an assembler or linker. An image is machine code that runs inside an
// existing process.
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

/// An image is position-independent and holds no pointers, so its bytes can be sent to another
/// process.
struct Image {
    std::string bytes;
};

/// Encodes the same instructions that `assembly` prints. Fails where the assembler would, and
/// throws the same Rejection. Call this on a deep stack, or each call will start a thread to get
/// one.
std::variant<Image, BuildFailed> encode(const syntax::Program& program,
                                        const Fault* fault = nullptr);

/// Runs images one after another, on the caller's stack and with no system call of its own. The
/// code can do anything to the process, so use this in a child. Images are single-threaded.
class ImageRunner {
  public:
    /// Returns the address of a library function, or of the variable `stdin`, `stdout` or `stderr`.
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

    /// Replaces the loaded image with a copy of this one. Throws UserError if the image is
    /// truncated or too large, or if the resolver returns null.
    void load(std::string_view image, const Resolver& resolve);

    /// Calls `main`. Call this once for each `load`.
    End run(int argc, char** argv);

    /// Makes `run` return Stopped. Call this from a function that the running image has called,
    /// such as a stand-in for `exit`. Like a ±C exception, it skips the destructors of the frames
    /// in between.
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
