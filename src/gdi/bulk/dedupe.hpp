// Options::dedupe.
#pragma once

#include "gdi/bulk/staging.hpp"

namespace gdi::bulk {

// Collective. Drops the staged edges that repeat an earlier or a stored one, and moves the rest to their origins.
void drop_repeated_edges(Staging& staging);

}  // namespace gdi::bulk
