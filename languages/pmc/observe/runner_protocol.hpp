// pmc-runner reads jobs from its input, runs each image, and prints the transcript that
// transcript.hpp describes, under the tag that is its one argument.
#pragma once

#include <cstdint>

namespace pmc::languages::plus_minus_c {

/// The image's bytes follow this struct, and then the MemoryWords to print. The raw layout is safe
/// because pmc and pmc-runner come from the same build.
struct RunnerJob {
    std::uint64_t image_bytes = 0;
    std::uint64_t watched_words = 0;
};

}  // namespace pmc::languages::plus_minus_c
