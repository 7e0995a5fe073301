#include "gdi/storage/local_vertex.hpp"

namespace gdi {

Bytes LocalVertex::view(bgdl::Extent extent, uint64_t size, Buffer& copy) const {
    if (extent.first().rank() == pointer_.rank()) return {pool_.local(extent.first().block()), size};
    copy.resize(size);
    pool_.get(extent.first(), 0, copy);
    pool_.job().await();
    return copy;
}

Bytes LocalVertex::spilled(Section section) {
    if ((fetched_ & (1U << section)) == 0) {
        views_[section] = view(block().spill(section).extent, header().size_of(section), copies_[section]);
        fetched_ |= 1U << section;
    }
    return views_[section];
}

Bytes LocalVertex::whole_heap() {
    constexpr size_t kHeap = kSections.size();
    if ((fetched_ & (1U << kHeap)) != 0) return views_[kHeap];
    const uint64_t size = uint64_t{header().heap_units} * kHeapUnit;
    const Stream stream = heap();
    if (size <= pool_.size_of(stream.segments().front())) {
        views_[kHeap] = view(stream.segments().front(), size, copies_[kHeap]);
    } else {
        copies_[kHeap].resize(size);
        stream.get(0, copies_[kHeap]);
        pool_.job().await();
        views_[kHeap] = copies_[kHeap];
    }
    fetched_ |= 1U << kHeap;
    return views_[kHeap];
}

Entry LocalVertex::entry_at(Slot slot) {
    if (header().list_is_inline()) return block().inline_list()[slot];
    Entry entry;
    list().get(uint64_t{slot} * sizeof entry, mutable_bytes_of(entry));
    pool_.job().await();
    return entry;
}

Records LocalVertex::edge_records(Entry entry) {
    if (entry.is_heavy()) return heap_record_at(whole_heap().data() + entry.record_offset());
    return label_record(entry.label(), label_record_);
}

}  // namespace gdi
