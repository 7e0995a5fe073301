// A transaction's view of one vertex's heap, which holds the records of the heavyweight edges that start there.
// A record that grows moves to the end, and the heap is rewritten once it is mostly waste.
#pragma once

#include "gdi/holders/edge_list.hpp"

namespace gdi {

class EdgeHeap {
public:
    void reset(uint32_t stored_units) {
        stored_.reset();
        stored_units_ = tail_unit_ = stored_units;
        records_wanted_ = 0;
        if (changed_) clear_changes();
    }

    bool changed() const { return changed_; }
    uint64_t stored_size() const { return uint64_t{stored_units_} * kHeapUnit; }
    // All of the stored heap, if it has been read.
    Part& stored() { return stored_; }

    // Counts a record that is wanted, and returns whether by now one read of the whole heap is the better buy.
    bool worth_loading();

    static Status check_room(const VertexHeader& header, uint32_t units);
    // These keep the header's account of the heap. Records are named as Entry::heap() names them.
    uint32_t add(VertexHeader& header, Bytes identity, Bytes properties);
    // Adds whole heap records, end to end.
    void add_encoded(VertexHeader& header, Bytes records);
    // The new record takes at most `old_units`.
    void overwrite(VertexHeader& header, uint32_t record, uint32_t old_units, Bytes identity, Bytes properties);
    void discard(VertexHeader& header, uint32_t units);

    // Rewriting reads the list too, so the waste must have paid for both.
    static bool is_wasteful(const VertexHeader& header);
    // Needs the stored heap and the list loaded.
    void compact(VertexHeader& header, EdgeList& list);

    // Copies the heap as it is now. Needs the stored heap loaded.
    void copy_to(Buffer& whole) const;
    // Posts the changes to a stream that holds the stored heap.
    void put_changes(const Stream& stream) const;

private:
    struct Patch {
        uint64_t heap_offset;
        size_t start;
        size_t size;
    };

    [[gnu::noinline]] void clear_changes();
    void start_over(VertexHeader& header);

    Part stored_;
    uint32_t stored_units_ = 0;
    uint32_t records_wanted_ = 0;
    bool changed_ = false;
    // The tail replaces everything from this unit on.
    uint32_t tail_unit_ = 0;
    Buffer tail_;
    std::vector<Patch> patches_;
    Buffer patch_bytes_;
};

}  // namespace gdi
