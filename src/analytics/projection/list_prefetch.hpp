// A pass over all edge lists jumps to a new page for nearly every vertex, which the processor cannot foresee.
#pragma once

#include "base/prefetch.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::analytics {

// For a pass that is about to read blocks[at]. Starts loading the headers and lists that it will read soon after.
inline void prefetch_lists(const bgdl::Pool& pool, std::span<const uint32_t> blocks, size_t at) {
    constexpr size_t kHeadersAhead = 24;
    constexpr size_t kListsAhead = 8;
    constexpr uint64_t kLine = 64;
    constexpr uint64_t kMostBytes = 512;
    if (at + kHeadersAhead >= blocks.size()) return;
    const std::byte* header = pool.local(blocks[at + kHeadersAhead]);
    prefetch_line(header);
    prefetch_line(header + kLine);

    const PrimaryBlock block(pool.local(blocks[at + kListsAhead]));
    if (block.header().list_is_inline() || block.header().is_spilled(kDirectory)) return;
    const bgdl::Extent first = Stream::list_of(pool, block.header(), block.inline_section(kDirectory)).segments()[0];
    if (first.first().rank() != pool.job().rank()) return;
    const std::byte* list = pool.local(first.first().block());
    const uint64_t size = std::min(uint64_t{block.header().slots} * sizeof(Entry), kMostBytes);
    for (uint64_t offset = 0; offset < size; offset += kLine) prefetch_line(list + offset);
}

}  // namespace gdi::analytics
