// The second half of opening: the rows become vertices, with pointers in place of serial numbers, and IDs in the table.
#pragma once

#include "gdi/persistence/placement.hpp"
#include "gdi/persistence/serial_directory.hpp"

namespace gdi::persistence {

// Collective, with the same result everywhere. It uses up the rows, and fills the directory. Every vertex gets version
// zero: versions order the commits of one set of logs, and mean nothing beyond it.
Status assemble(Database& database, const durability::Folder& folder, bulk::RowStore<PlacedRow>& rows,
                SerialDirectory& directory);

}  // namespace gdi::persistence
