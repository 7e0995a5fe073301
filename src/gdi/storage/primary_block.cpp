#include "gdi/storage/primary_block.hpp"

namespace gdi {

size_t encode_primary_block(const VertexHeader& header, const std::array<Bytes, 3>& contents, bgdl::Pointer address,
                            uint64_t salt, std::byte* block) {
    copy_bytes(block + bgdl::Stamp::kOffset, bytes_of(header).subspan(bgdl::Stamp::kOffset));
    const auto encode = [&](Section section) {
        const Bytes content = contents[section];
        std::byte* start = block + header.offset_of(section);
        if (content.size() % 8 != 0) store<uint64_t>(start + content.size() / 8 * 8, 0);
        copy_bytes(start, content);
    };
    encode(kIdentity);
    encode(kProperties);
    encode(kDirectory);
    store(block + offsetof(VertexHeader, checksum), PrimaryBlock(block).checksum(address, salt));
    return header.used_size();
}

}  // namespace gdi
