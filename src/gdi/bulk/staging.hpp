// What one rank has gathered of a load. None of it is in the database yet, but each new vertex has its primary block,
// so that edges can point to it.
#pragma once

#include <memory>
#include <unordered_map>

#include "gdi/bulk/directory.hpp"
#include "gdi/bulk/loader.hpp"
#include "gdi/bulk/row_store.hpp"

namespace gdi::bulk {

// Its body is the identity and then the properties.
struct StagedVertex {
    Position position;
    uint32_t identity_size;
    uint32_t properties_size;
    std::optional<IdSpace> space;
    bool must_not_shadow = false;

    size_t body_size() const { return size_t{identity_size} + properties_size; }
    Bytes identity() const { return body_of(*this).first(identity_size); }
    Bytes properties() const { return body_of(*this).subspan(identity_size); }
};

// Its body is the records of a heavyweight edge.
struct StagedEdge {
    static constexpr uint32_t kMaxSize = (1U << 30) - 1;

    bgdl::Pointer origin;
    bgdl::Pointer target;
    Position position;
    uint32_t size : 30;
    uint32_t directed : 1;
    uint32_t dropped : 1;
    LabelId label;
    uint16_t source;

    size_t body_size() const { return size; }
    // The end whose rank sees all edges that this one may repeat.
    bgdl::Pointer judge() const { return directed != 0 || mix(origin.bits()) < mix(target.bits()) ? origin : target; }
};
static_assert(sizeof(StagedEdge) == 32);

struct Staging {
    Staging(Database& of, Options how) : database(of), options(std::move(how)) {}

    // Acquires the block, and enters the ID if there is one. A full pool shows in `trouble`.
    Owner create_vertex(const StagedVertex& row, Directory::Id id);
    // Null unless a vertex is to be made in this block.
    const StagedVertex* new_vertex(uint32_t block) const {
        return block < new_vertices.size() ? new_vertices[block] : nullptr;
    }
    void release_blocks();

    Database& database;
    Options options;
    // Why this rank cannot go on. It still takes part in the round, at whose end all hear of it.
    Status trouble;
    // The counts of what was added are this rank's alone until the end.
    Report report;

    std::unique_ptr<Directory> directory = std::make_unique<Directory>(options.unlabelled_never_win);
    RowStore<StagedVertex> vertex_rows;
    // By block.
    std::vector<const StagedVertex*> new_vertices;
    std::unordered_map<uint32_t, Buffer> added_properties;
    // Each edge is at the rank of its origin, or of its judge() if edges are to be deduplicated.
    RowStore<StagedEdge> edges;
    uint16_t edge_sources = 0;
    // The least that the edges fed by this rank take in the pool.
    uint64_t edge_bytes = 0;
};

}  // namespace gdi::bulk
