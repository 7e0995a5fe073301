// Turns changed vertex holders back into blocks, in two steps: reserve() may fail and touches no stored data, and
// write() cannot fail. Locking is the caller's business.
#pragma once

#include "gdi/holders/vertex.hpp"

namespace gdi {

class VertexWriter {
public:
    // How a vertex's first extents for edges are sized: one that holds all, or two that leave less room to grow.
    enum class Fit : uint8_t { roomy, tight };

    VertexWriter(bgdl::Pool& pool, uint64_t salt, Fit fit = Fit::roomy)
        : pool_(pool), salt_(salt), fit_(fit), block_(pool.block_size()) {}

    static bool needs_directory(const Vertex& vertex) {
        return vertex.deleted || vertex.list.changed() || vertex.heap.changed();
    }
    // Decides the layout and acquires what it lacks. Once for each vertex. Fails with GDI_ERROR_NO_MEMORY.
    Status reserve(Vertex& vertex);
    // For a caller that cannot keep all its holders: when the same changes are now reserved again, in the same order,
    // they get the same extents, and cannot fail.
    void replay();
    // Posts the writes. Vertex::first_free_taken must have been dealt with. Afterwards the holder no
    // longer knows what was stored.
    void write(Vertex& vertex, bgdl::Version version);

    // One of these ends the work. They release the extents that are no longer needed, or those that were acquired.
    void keep();
    void undo();

private:
    bool keeps_its_extents(const Vertex& vertex) const;
    Status place(Vertex& vertex, Section section);
    void shrink(bgdl::Extent& extent, unsigned order);
    void unspill(Vertex& vertex, Section section);
    Status place_edges(Vertex& vertex);
    // Adds segments, or retires needless ones from the end.
    Status resize(std::vector<bgdl::Extent>& segments, uint64_t size, Rank rank);
    Status acquire(Rank rank, unsigned order, bgdl::Extent& extent);
    void retire_all(Vertex& vertex);
    void write_in_place(Vertex& vertex);
    void write_edges(Vertex& vertex);

    bgdl::Pool& pool_;
    uint64_t salt_;
    Fit fit_;
    // How many of `acquired_` a replay has handed out.
    std::optional<size_t> replayed_;
    std::vector<bgdl::Extent> acquired_;
    std::vector<bgdl::Extent> retired_;
    std::vector<bgdl::Extent> list_segments_;
    std::vector<bgdl::Extent> heap_segments_;
    std::vector<Entry> entries_;
    Buffer block_;
};

}  // namespace gdi
