#include "gdi/holders/edge_heap.hpp"

namespace gdi {

void EdgeHeap::clear_changes() {
    changed_ = false;
    clear_for_reuse(tail_);
    clear_for_reuse(patches_);
    clear_for_reuse(patch_bytes_);
}

bool EdgeHeap::worth_loading() {
    constexpr uint64_t kBytesWorthOneGet = 2048;
    return ++records_wanted_ * kBytesWorthOneGet >= stored_size();
}

Status EdgeHeap::check_room(const VertexHeader& header, uint32_t units) {
    if (uint64_t{header.heap_units} + units < kMaxHeapUnits) return {};
    return error(GDI_ERROR_RESOURCE, "the edges that start at one vertex have at most {} bytes of properties",
                 uint64_t{kMaxHeapUnits} * kHeapUnit);
}

uint32_t EdgeHeap::add(VertexHeader& header, Bytes identity, Bytes properties) {
    changed_ = true;
    const uint32_t record = header.heap_units + 1;
    append_heap_record(tail_, identity, properties);
    header.heap_units = tail_unit_ + static_cast<uint32_t>(tail_.size() / kHeapUnit);
    return record;
}

void EdgeHeap::add_encoded(VertexHeader& header, Bytes records) {
    changed_ = true;
    append(tail_, records);
    header.heap_units = tail_unit_ + static_cast<uint32_t>(tail_.size() / kHeapUnit);
}

void EdgeHeap::overwrite(VertexHeader& header, uint32_t record, uint32_t old_units, Bytes identity, Bytes properties) {
    changed_ = true;
    const size_t start = patch_bytes_.size();
    append_heap_record(patch_bytes_, identity, properties);
    patches_.push_back({uint64_t{record - 1} * kHeapUnit, start, patch_bytes_.size() - start});
    header.heap_waste += old_units - static_cast<uint32_t>(patches_.back().size / kHeapUnit);
}

void EdgeHeap::discard(VertexHeader& header, uint32_t units) {
    changed_ = true;
    header.heap_waste += units;
    if (header.heap_waste == header.heap_units) start_over(header);
}

void EdgeHeap::start_over(VertexHeader& header) {
    header.heap_units = header.heap_waste = tail_unit_ = 0;
    tail_.clear();
    patches_.clear();
}

bool EdgeHeap::is_wasteful(const VertexHeader& header) {
    constexpr uint32_t kNegligibleUnits = 32;
    const uint64_t list_units = uint64_t{header.slots} * sizeof(Entry) / kHeapUnit;
    return header.heap_waste >
           std::max<uint64_t>({header.heap_units - header.heap_waste, list_units, kNegligibleUnits});
}

void EdgeHeap::copy_to(Buffer& whole) const {
    const Bytes kept = stored_.stored().first(size_t{tail_unit_} * kHeapUnit);
    whole.assign(kept.begin(), kept.end());
    for (const Patch& patch : patches_) {
        copy_bytes(whole.data() + patch.heap_offset, Bytes(patch_bytes_).subspan(patch.start, patch.size));
    }
    append(whole, tail_);
}

void EdgeHeap::compact(VertexHeader& header, EdgeList& list) {
    Buffer old;
    copy_to(old);
    changed_ = true;
    start_over(header);
    for (Slot slot = 0; slot < header.slots; ++slot) {
        const Entry entry = *list.find(slot);
        if (!entry.is_origin() || !entry.is_heavy()) continue;
        const Records records = heap_record_at(old.data() + entry.record_offset());
        list.set(slot, entry.with(entry.label(), add(header, records.bytes(), {})));
    }
}

void EdgeHeap::put_changes(const Stream& stream) const {
    for (const Patch& patch : patches_) {
        stream.put(patch.heap_offset, Bytes(patch_bytes_).subspan(patch.start, patch.size));
    }
    stream.put(uint64_t{tail_unit_} * kHeapUnit, tail_);
}

}  // namespace gdi
