// Bytes in order: from a file, and through decompression and conversion to UTF-8.
#pragma once

#include <memory>
#include <span>
#include <string>

#include "base/meter.hpp"
#include "base/status.hpp"
#include "formats/file.hpp"

namespace gdi::formats {

class Stream {
public:
    virtual ~Stream() = default;

    // Fills `to` unless the stream ends first. After a failure, the `got` bytes that came before it are good.
    virtual Status read(std::span<char> to, size_t& got) = 0;
};

enum class Compression : uint8_t { none, gzip, zstd };

// The file must outlive the stream. The meter is told each offset that is reached.
std::unique_ptr<Stream> file_stream(File& file, uint64_t offset, Meter meter);
std::unique_ptr<Stream> decompressed(std::unique_ptr<Stream> stream, Compression compression);
// The encoding must be a known one.
std::unique_ptr<Stream> converted(std::unique_ptr<Stream> stream, const std::string& encoding);
bool is_known_encoding(const std::string& encoding);

}  // namespace gdi::formats
