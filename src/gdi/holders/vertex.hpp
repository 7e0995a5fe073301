// A transaction's copy of one vertex.
#pragma once

#include "gdi/holders/edge_heap.hpp"
#include "gdi/holders/guard.hpp"

namespace gdi {

struct Vertex : Element {
    Vertex() : Element(true) {}

    // False while the block is unread, or was found vacant.
    bool present = false;
    // `header.first_free` has been taken, and its stored entry, which names the next free slot, is not read yet.
    bool first_free_taken = false;
    // The transaction has done nothing with it but clear the slots of a deleted neighbour's edges. Any later version
    // would serve as well, for as long as that neighbour is unchanged.
    bool bystander = false;
    // Scratch, for taking each vertex of a list once.
    bool selected = false;
    bgdl::Pointer pointer;
    Guard guard;
    // As it will be written.
    VertexHeader header;
    // The primary block as it was read.
    std::vector<uint64_t> block;
    Part directory;
    // Of the sections that `header` calls spilled.
    std::array<Spill, kSections.size()> spills;
    EdgeList list;
    EdgeHeap heap;
    // Where that stored entry arrives.
    Entry taken_entry;

    void reset(uint32_t new_index, bgdl::Pointer address, const bgdl::Pool& pool);
    // Takes up what `block` holds, which was judged a vertex.
    void open_stored();
    void open_new(Serial serial, bgdl::Version version);

    MutableBytes block_bytes() { return std::as_writable_bytes(std::span(block)); }
    PrimaryBlock stored_block() const { return PrimaryBlock(reinterpret_cast<const std::byte*>(block.data())); }
    const VertexHeader& stored_header() const { return stored_block().header(); }
    Part& part(Section section) {
        if (section == kDirectory) return directory;
        return section == kIdentity ? identity : properties;
    }

    // These need the properties loaded, unless only the identity is used.
    Attributes attributes() const { return {identity.now(), properties.now(), &header.degrees}; }
    Attributes stored_attributes() const { return {identity.stored(), properties.stored(), &stored_header().degrees}; }

    // These need the directory loaded.
    Stream list_stream(const bgdl::Pool& pool) const { return Stream::list_of(pool, header, directory.now()); }
    Stream heap_stream(const bgdl::Pool& pool) const { return Stream::heap_of(pool, header, directory.now()); }
    void get_taken_entry(const bgdl::Pool& pool) {
        list_stream(pool).get(header.first_free * sizeof(Entry), mutable_bytes_of(taken_entry));
    }
    // A hint, which needs nothing loaded. It waits for the address to be translated, so a guess does not pay.
    void prefetch_slots(const bgdl::Pool& pool, Slot first, uint32_t count, uint32_t lines) const {
        if (header.list_is_inline() || !directory.loaded()) return;
        list_stream(pool).prefetch(uint64_t{first} * sizeof(Entry), uint64_t{count} * sizeof(Entry), lines);
    }
    // Once that entry has arrived and can be trusted.
    void pass_taken_entry() {
        header.first_free = taken_entry.next_free();
        first_free_taken = false;
    }

    // Calls visit(slot, entry) for each entry that Entry::faces() accepts. The list must be loaded.
    template <class Visit>
    void for_each_edge(unsigned orientations, Visit&& visit) const {
        list.for_each([&, self = pointer](Slot slot, Entry entry) {
            if (entry.faces(self, orientations)) visit(slot, entry);
        });
    }
};

inline constexpr unsigned kAnyOrientation = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED;

}  // namespace gdi
