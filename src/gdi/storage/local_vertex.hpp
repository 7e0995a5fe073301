// Reads this rank's vertices where they lie, without holders or checks. Only for times when nobody writes: inside a
// collective transaction or a collective write. Extents on other ranks are fetched.
#pragma once

#include "gdi/storage/stream.hpp"

namespace gdi {

class LocalVertex {
public:
    explicit LocalVertex(const bgdl::Pool& pool) : pool_(pool) {}

    // Returns whether this primary block holds a vertex. Views of the previous one end here.
    bool open(uint32_t block) {
        pointer_ = bgdl::Pointer(pool_.job().rank(), block);
        start_ = pool_.local(block);
        fetched_ = 0;
        return header().stamp.owned();
    }

    bgdl::Pointer pointer() const { return pointer_; }
    PrimaryBlock block() const { return PrimaryBlock(start_); }
    const VertexHeader& header() const { return block().header(); }

    Bytes section(Section section) {
        return header().is_spilled(section) ? spilled(section) : block().inline_section(section);
    }
    Attributes attributes() { return {section(kIdentity), section(kProperties), &header().degrees}; }
    Bytes id() { return Attributes{section(kIdentity), {}}.id(); }
    Stream list() { return Stream::list_of(pool_, header(), section(kDirectory)); }
    Stream heap() { return Stream::heap_of(pool_, header(), section(kDirectory)); }

    // Calls visit(slot, entry) for each slot in use, in order.
    template <class Visit>
    void for_each_entry(Visit&& visit) {
        const auto visit_all = [&](std::span<const Entry> entries, Slot slot) {
            for (const Entry entry : entries) {
                if (!entry.is_free()) visit(slot, entry);
                ++slot;
            }
        };
        if (header().list_is_inline()) return visit_all(block().inline_list(), 0);
        list().for_each_piece(0, uint64_t{header().slots} * sizeof(Entry),
                              [&](bgdl::Extent segment, uint64_t, uint64_t done, uint64_t size) {
                                  const Bytes piece = view(segment, size, list_piece_);
                                  visit_all({reinterpret_cast<const Entry*>(piece.data()), size / sizeof(Entry)},
                                            static_cast<Slot>(done / sizeof(Entry)));
                              });
    }

    Entry entry_at(Slot slot);
    // The labels and properties of the edge whose origin entry this is. Valid until the next call.
    Records edge_records(Entry entry);

private:
    // The first `size` bytes of an extent, copied into `copy` if it is another rank's.
    Bytes view(bgdl::Extent extent, uint64_t size, Buffer& copy) const;
    Bytes spilled(Section section);
    Bytes whole_heap();

    const bgdl::Pool& pool_;
    bgdl::Pointer pointer_;
    const std::byte* start_ = nullptr;
    // The sections, and then the heap; `fetched_` has a bit for each view that is current.
    std::array<Buffer, 4> copies_;
    std::array<Bytes, 4> views_;
    unsigned fetched_ = 0;
    Buffer list_piece_;
    uint32_t label_record_ = 0;
};

// Calls visit(LocalVertex&) for each vertex of this rank, in the order of their blocks.
template <class Visit>
void for_each_local_vertex(const bgdl::Pool& pool, Visit&& visit) {
    LocalVertex vertex(pool);
    const uint32_t primaries = pool.local_frontier().primaries;
    for (uint32_t block = 0; block < primaries; ++block) {
        if (vertex.open(block)) visit(vertex);
    }
}

}  // namespace gdi
