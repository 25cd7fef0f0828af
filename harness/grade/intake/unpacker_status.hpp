// The exit statuses of the unpacker, main_unpacker.cpp.
#pragma once

namespace pmc::harness::grade {

/// After a failure, the unpacker's standard error completes the sentence "the archive cannot be
/// unpacked: ...".
enum class UnpackerStatus : int {
    Done = 0,
    Unreadable = 10,
    OverLimit = 11,
    MachineFault = 12,
    /// A zip with a compression that libarchive lacks, such as Deflate64.
    UnknownZipMethod = 13
};

}  // namespace pmc::harness::grade
