// The first half of opening: every vertex's row, with what the logs say of it, goes to the rank where it will live.
#pragma once

#include "durability/manifest.hpp"
#include "gdi/bulk/row_store.hpp"
#include "gdi/database/database.hpp"
#include "gdi/persistence/patches.hpp"

namespace gdi::persistence {

// Its body is the row, whose head has been checked.
struct PlacedRow {
    uint64_t size;
    // Its primary block, once it has arrived.
    bgdl::Pointer pointer;

    size_t body_size() const { return size; }
};

// Collective, with the same result everywhere. It uses up the patches.
Status place_rows(Database& database, durability::Folder& folder, const durability::Manifest& manifest,
                  Patches& patches, bulk::RowStore<PlacedRow>& rows);

}  // namespace gdi::persistence
