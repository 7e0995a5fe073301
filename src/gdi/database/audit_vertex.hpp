// The part of the audit that one vertex can answer alone. Nothing stored is followed before it has been checked.
#pragma once

#include <vector>

#include "gdi/database/database.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi {

// GDI_ERROR_INTERN, for a block of the pool.
Status block_damage(bgdl::Pointer block, std::string_view what);

class VertexAudit {
public:
    explicit VertexAudit(const Database& database) : database_(database), pool_(database.pool()) {}

    // Once this has succeeded, every call of `vertex` is safe.
    Status check(LocalVertex& vertex);
    // Those of the vertex that passed last.
    std::span<const bgdl::Extent> extents() const { return extents_; }

private:
    // In heap units.
    struct Range {
        uint64_t first;
        uint64_t end;
    };

    Status check_block(const LocalVertex& vertex) const;
    Status check_spill(LocalVertex& vertex, Section section);
    Status check_streams(LocalVertex& vertex);
    Status note_extents(std::span<const bgdl::Extent> extents, uint64_t least_size);
    Status check_sections(LocalVertex& vertex);
    Status check_records(Bytes list);
    Status check_record(const Record& record);
    void read_list(LocalVertex& vertex);
    Status check_entries(const VertexHeader& header) const;
    Status check_free_slots(const VertexHeader& header) const;
    Status check_heap(LocalVertex& vertex);
    Status damage(std::string_view what) const { return block_damage(pointer_, what); }

    const Database& database_;
    const bgdl::Pool& pool_;
    bgdl::Pointer pointer_;
    std::vector<bgdl::Extent> extents_;
    std::vector<Entry> entries_;
    std::vector<uint16_t> single_keys_;
    std::vector<Range> heap_records_;
};

}  // namespace gdi
