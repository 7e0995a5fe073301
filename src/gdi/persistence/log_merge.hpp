// Reads the logs of a job that did not close its database, and decides which commits stand.
//
// A commit stands if those before it in its log do, and those of other ranks that it builds on. A record is written
// before anybody can build on it, so the death of processes loses none. After a loss of power, logs that were synced
// periodically may each lack an end, and whatever built on that goes too. In a log that was synced at each commit,
// such a lack is damage.
#pragma once

#include "collectives/communicator.hpp"
#include "durability/manifest.hpp"
#include "gdi/persistence/patches.hpp"
#include "gdi/persistence/recovery.hpp"

namespace gdi::persistence {

// Collective, with the same result everywhere. Each step of a commit that stands goes to the keeper of its vertex.
Status merge_logs(collectives::Communicator& communicator, durability::Folder& folder,
                  const durability::Manifest& manifest, Patches& patches, Recovery& recovery);

}  // namespace gdi::persistence
