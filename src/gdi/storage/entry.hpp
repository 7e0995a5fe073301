// One end of an edge, in a slot of that vertex's edge list. Slots never move; a free one links to the next.
//
//   first word:   [ label, high : 8 | origin : 1 | orientation : 3 | neighbour : 52 ]
//   second word:  [ label, low  : 8 |          heap : 28           |   twin : 28    ]
//
// 1. `twin` is the slot of the edge's other entry, in the neighbour's list. A loop has both entries in one list.
// 2. A lightweight edge has at most one label and no property, and its two entries are all there is of it.
// 3. A heavyweight edge also has a record in its origin's heap: a 32-bit size and a list of records, padded to whole
//    units. `heap` is that record's unit + 1 at the origin, and 1 at the target.
// 4. At the target, "heavy" and "several labels" mean no more than "ask the origin".
#pragma once

#include <cstdint>

#include "bgdl/pointer.hpp"
#include "gdi.h"
#include "gdi/storage/records.hpp"

namespace gdi {

using Slot = uint32_t;
inline constexpr Slot kNoSlot = (1U << 28) - 1;
inline constexpr uint32_t kHeapUnit = 8;
inline constexpr uint32_t kMaxHeapUnits = (1U << 28) - 1;

// An edge goes by its origin's entry.
struct EdgeName {
    bgdl::Pointer origin;
    Slot slot = 0;

    auto operator<=>(const EdgeName&) const = default;
};

class Entry {
public:
    // In the first word.
    static constexpr unsigned kOrientationShift = bgdl::Pointer::kBits;
    static constexpr unsigned kOriginShift = 55;

    Entry() = default;
    constexpr Entry(bool is_origin, bool directed, bgdl::Pointer neighbour, Slot twin, LabelId label = LabelId::none,
                    uint32_t heap = 0)
        : first_(uint64_t{number(label)} >> 8 << 56 | static_cast<uint64_t>(is_origin) << kOriginShift |
                 uint64_t{orientation_of(is_origin, directed)} << kOrientationShift | neighbour.bits()),
          second_(uint64_t{number(label)} << 56 | uint64_t{heap} << 28 | twin) {}

    static constexpr Entry free_before(Slot next) {
        Entry entry;
        entry.second_ = next;
        return entry;
    }
    static constexpr unsigned orientation_of(bool is_origin, bool directed) {
        if (!directed) return GDI_EDGE_UNDIRECTED;
        return is_origin ? GDI_EDGE_OUTGOING : GDI_EDGE_INCOMING;
    }

    // One of the GDI_EDGE_ bits, or 0 for a free slot.
    constexpr unsigned orientation() const { return (first_ >> kOrientationShift) & 7; }
    constexpr bool is_free() const { return orientation() == 0; }
    constexpr bool is_origin() const { return ((first_ >> kOriginShift) & 1) != 0; }
    constexpr bool directed() const { return orientation() != GDI_EDGE_UNDIRECTED; }
    constexpr bgdl::Pointer neighbour() const { return bgdl::Pointer::from_bits(first_); }
    constexpr Slot twin() const { return second_ & kNoSlot; }
    constexpr Slot next_free() const { return twin(); }
    constexpr LabelId label() const { return static_cast<LabelId>(first_ >> 56 << 8 | second_ >> 56); }
    constexpr uint32_t heap() const { return (second_ >> 28) & kMaxHeapUnits; }
    constexpr bool is_heavy() const { return heap() != 0; }
    // Only at a heavy origin: in bytes from the start of the heap.
    constexpr uint64_t record_offset() const { return uint64_t{heap() - 1} * kHeapUnit; }

    // Whether this entry of `owner` has one of these orientations. Of a loop's two entries, only one does.
    constexpr bool faces(bgdl::Pointer owner, unsigned orientations) const {
        if ((orientation() & orientations) == 0) return false;
        if (neighbour() != owner) [[likely]]
            return true;
        return is_origin() || (orientation_of(true, directed()) & orientations) == 0;
    }
    // For the entry in `slot` of `owner`. It has no branch, since a list mixes the two kinds at random.
    constexpr EdgeName edge(bgdl::Pointer owner, Slot slot) const {
        const uint64_t own = 0 - uint64_t{is_origin()};
        return {bgdl::Pointer::from_bits((owner.bits() & own) | (first_ & ~own)),
                static_cast<Slot>((slot & own) | (twin() & ~own))};
    }
    constexpr Entry with(LabelId new_label, uint32_t new_heap) const {
        return {is_origin(), directed(), neighbour(), twin(), new_label, new_heap};
    }
    constexpr bool operator==(const Entry&) const = default;

private:
    uint64_t first_ = 0;
    uint64_t second_ = 0;
};
static_assert(sizeof(Entry) == 16);

// How an edge with these labels and properties is stored.
struct EdgeWeight {
    LabelId label = LabelId::none;
    bool heavy = false;

    void add(Records records) {
        for (const Record record : records) {
            if (record.key.is_label()) label = label == LabelId::none ? record.key.label() : LabelId::several;
            heavy = heavy || !record.key.is_label() || label == LabelId::several;
        }
    }
};

constexpr uint32_t heap_units_for(uint64_t records_size) {
    return static_cast<uint32_t>(divide_up(sizeof(uint32_t) + records_size, kHeapUnit));
}

// Writes a heap record into heap_units_for(both sizes) units of zeros.
inline void encode_heap_record(std::byte* to, Bytes identity, Bytes properties) {
    const auto size = static_cast<uint32_t>(identity.size() + properties.size());
    store(to, size);
    copy_bytes(to + sizeof size, identity);
    copy_bytes(to + sizeof size + identity.size(), properties);
}

inline void append_heap_record(Buffer& heap, Bytes identity, Bytes properties) {
    const size_t at = heap.size();
    heap.resize(at + size_t{heap_units_for(identity.size() + properties.size())} * kHeapUnit);
    encode_heap_record(heap.data() + at, identity, properties);
}

// The list inside the heap record that starts here.
inline Records heap_record_at(const std::byte* start) {
    return Bytes(start + sizeof(uint32_t), load<uint32_t>(start));
}

}  // namespace gdi
