#include "gdi/bulk/staging.hpp"

namespace gdi::bulk {

Owner Staging::create_vertex(const StagedVertex& row, Directory::Id id) {
    bgdl::Primary primary;
    if (trouble.ok()) trouble = database.pool().acquire(database.job().rank(), primary);
    if (!trouble.ok()) return Owner::nobody;
    const uint32_t block = primary.pointer.block();
    if (block >= new_vertices.size()) new_vertices.resize(size_t{block} + 1);
    new_vertices[block] = &row;
    ++report.vertices;

    const Owner owner = owner_at(primary.pointer);
    if (id.bytes.empty()) return owner;
    directory->enter(id, row.identity(), owner);
    if (row.space) directory->enter(id, *row.space, owner);
    return owner;
}

void Staging::release_blocks() {
    bgdl::Pool& pool = database.pool();
    for (uint32_t block = 0; block < new_vertices.size(); ++block) {
        if (new_vertices[block] == nullptr) continue;
        const auto stamp = gdi::load<bgdl::Stamp>(pool.local(block) + bgdl::Stamp::kOffset);
        pool.release(bgdl::Primary{bgdl::Pointer(database.job().rank(), block), stamp.version()});
    }
    new_vertices.clear();
}

}  // namespace gdi::bulk
