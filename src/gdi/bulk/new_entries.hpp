// The entries and heap records that this rank's vertices gain, in their final form and in the order of the blocks.
//
// A vertex's new slots follow its stored ones: first the edges that start there, then those that end there. So the
// origin knows its own slot at once, and learns the twin's from the target's answer.
#pragma once

#include "gdi/bulk/shuffle.hpp"
#include "gdi/bulk/staging.hpp"
#include "gdi/holders/vertex.hpp"

namespace gdi::bulk {

class NewEntries {
public:
    // Collective, with the same result everywhere. Uses up the staged edges, which must be at their origins.
    Status arrange(Staging& staging);

    bool has_any(uint32_t block) const { return growth_[block].next_at_target != 0; }
    // The holder is as stored.
    void add_to(Vertex& vertex) const;
    void release_through(uint32_t block);

private:
    struct Counts {
        uint64_t at_origin = 0;
        uint64_t at_target = 0;
        uint64_t heap_units = 0;
    };
    // All zero for a vertex that gains nothing.
    struct Growth {
        // Where slot 0 and heap unit 0 would be in the arrays. These wrap around.
        uint64_t list_base = 0;
        uint64_t heap_base = 0;
        Slot next_at_origin = 0;
        Slot next_at_target = 0;
        uint32_t next_unit = 0;
    };

    static std::vector<Counts> count(Staging& staging);
    Status lay_out(const bgdl::Pool& pool, std::span<const Counts> counts);
    void fill(Staging& staging);
    // Returns what Entry::heap() is for it.
    uint32_t add_heap_record(Growth& growth, Bytes records);
    Entry& entry_at(const Growth& growth, Slot slot) const { return entries_.data<Entry>()[growth.list_base + slot]; }

    std::vector<Growth> growth_;
    Pages entries_;
    Pages heaps_;
};

}  // namespace gdi::bulk
