// A run of bytes spread over a few extents: a vertex's edge list, or its heap. It grows by further extents, so what is
// stored never moves.
#pragma once

#include <algorithm>

#include "gdi/storage/primary_block.hpp"

namespace gdi {

class Stream {
public:
    Stream(const bgdl::Pool& pool, std::span<const bgdl::Extent> segments) : pool_(pool), segments_(segments) {}

    // `directory` is the section of a vertex with this header.
    static Stream list_of(const bgdl::Pool& pool, const VertexHeader& header, Bytes directory) {
        return {pool, {reinterpret_cast<const bgdl::Extent*>(directory.data()), header.list_segments}};
    }
    static Stream heap_of(const bgdl::Pool& pool, const VertexHeader& header, Bytes directory) {
        return {pool,
                {reinterpret_cast<const bgdl::Extent*>(directory.data()) + header.list_segments, header.heap_segments}};
    }

    std::span<const bgdl::Extent> segments() const { return segments_; }
    uint64_t capacity() const {
        uint64_t total = 0;
        for (const bgdl::Extent segment : segments_) total += pool_.size_of(segment);
        return total;
    }

    // Calls visit(extent, offset in it, bytes before this piece, size) for each piece of the range.
    template <class Visit>
    void for_each_piece(uint64_t offset, uint64_t size, Visit&& visit) const {
        uint64_t done = 0;
        for (const bgdl::Extent segment : segments_) {
            if (done == size) return;
            const uint64_t length = pool_.size_of(segment);
            if (offset >= length) {
                offset -= length;
                continue;
            }
            const uint64_t piece = std::min(length - offset, size - done);
            visit(segment, offset, done, piece);
            done += piece;
            offset = 0;
        }
    }

    // Asks for the first lines of each piece. The processor runs ahead by itself from there.
    void prefetch(uint64_t offset, uint64_t size, uint64_t lines) const {
        for_each_piece(offset, size, [&](bgdl::Extent segment, uint64_t at, uint64_t, uint64_t piece) {
            const uint64_t end = at + std::min(piece, lines * 64);
            for (; at < end; at += 64) pool_.prefetch(segment.first(), at);
        });
    }

    // Posted.
    void get(uint64_t offset, MutableBytes into) const {
        for_each_piece(offset, into.size(), [&](bgdl::Extent segment, uint64_t at, uint64_t done, uint64_t size) {
            pool_.get(segment.first(), at, into.subspan(done, size));
        });
    }
    void put(uint64_t offset, Bytes from) const {
        for_each_piece(offset, from.size(), [&](bgdl::Extent segment, uint64_t at, uint64_t done, uint64_t size) {
            pool_.put(segment.first(), at, from.subspan(done, size));
        });
    }

private:
    const bgdl::Pool& pool_;
    std::span<const bgdl::Extent> segments_;
};

}  // namespace gdi
