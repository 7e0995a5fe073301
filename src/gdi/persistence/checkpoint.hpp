// Writes this rank's vertices to its file of a checkpoint.
#pragma once

#include "durability/manifest.hpp"
#include "gdi/database/database.hpp"

namespace gdi::persistence {

// Collective, while nobody else uses the database. The result is this rank's own. The file is synced.
Status write_checkpoint(Database& database, durability::Folder& folder, const durability::FileId& id, uint64_t& size);

}  // namespace gdi::persistence
