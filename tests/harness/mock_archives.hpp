// Writes archives byte by byte, so that a test can include entries that no archiver would write.
#pragma once

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <cstdint>
#include <numeric>
#include <string>
#include <vector>

namespace pmc::tests {

struct Packed {
    std::string name;
    /// The file's contents or, for a link in a tar, the link's target.
    std::string contents;
    /// As in a tar's header: '1' is a hard link, '2' a symbolic one, '3' a device and '6' a pipe.
    char type = '0';
};

inline std::string little_endian(std::size_t number, int bytes) {
    std::string text;
    for (; bytes > 0; --bytes, number >>= 8) text += static_cast<char>(number & 0xFF);
    return text;
}

inline std::uint32_t crc32_of(const std::string& bytes) {
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return crc.checksum();
}

/// Returns a zip as Windows writes it. Bit 0 of `flags` marks the files as encrypted.
inline std::string zip_of(const std::vector<Packed>& files, unsigned flags = 0) {
    std::string body;
    std::string directory;
    for (const Packed& file : files) {
        const std::string size = little_endian(file.contents.size(), 4);
        const std::string fields =
            fmt::format("{}{}{}{}{}{}{}{}", little_endian(20, 2), little_endian(flags, 4),
                        little_endian(0x58210000, 4), little_endian(crc32_of(file.contents), 4),
                        size, size, little_endian(file.name.size(), 2), little_endian(0, 2));
        directory += fmt::format("PK\1\2{}{}{}{}{}", little_endian(20, 2), fields,
                                 std::string(10, '\0'), little_endian(body.size(), 4), file.name);
        body += fmt::format("PK\3\4{}{}{}", fields, file.name, file.contents);
    }
    const std::string count = little_endian(files.size(), 2);
    return body + directory + "PK\5\6" + little_endian(0, 4) + count + count +
           little_endian(directory.size(), 4) + little_endian(body.size(), 6);
}

inline std::string tar_of(const std::vector<Packed>& files) {
    constexpr std::size_t block = 512;
    std::string tar;
    for (const Packed& file : files) {
        const bool is_plain = file.type == '0';
        std::string header(block, '\0');
        const auto put = [&](std::size_t place, const std::string& text) {
            header.replace(place, text.size(), text);
        };
        put(0, file.name);
        put(100, "0000644");
        put(124, fmt::format("{:011o}", is_plain ? file.contents.size() : 0));
        put(136, "14000000000");
        put(148, std::string(8, ' ') + file.type + (is_plain ? "" : file.contents));
        put(257, "ustar");
        put(263, "00");
        put(148, fmt::format("{:07o}", std::accumulate(header.begin(), header.end(), 0)));
        tar += header;
        if (is_plain) tar += file.contents;
        tar.append((block - tar.size() % block) % block, '\0');
    }
    return tar.append(2 * block, '\0');
}

/// RAR 4, without compression.
inline std::string rar_of(const std::vector<Packed>& files) {
    const auto block = [](char kind, unsigned flags, const std::string& fields) {
        const std::string header =
            kind + little_endian(flags, 2) + little_endian(7 + fields.size(), 2) + fields;
        return little_endian(crc32_of(header), 2) + header;
    };
    std::string rar = std::string("Rar!\x1A\7") + '\0' + block('\x73', 0, std::string(6, '\0'));
    for (const Packed& file : files) {
        const std::string size = little_endian(file.contents.size(), 4);
        rar += block(
            '\x74', 0x8000,
            fmt::format("{}{}\2{}{}\x14\x30{}{}{}", size, size,
                        little_endian(crc32_of(file.contents), 4), little_endian(0x58210000, 4),
                        little_endian(file.name.size(), 2), little_endian(0x20, 4), file.name));
        rar += file.contents;
    }
    return rar + block('\x7B', 0x4000, "");
}

}  // namespace pmc::tests
