// Single-source shortest paths.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// Collective. The projection must have weights. Sets the least total weight of a path from the source to each of this
// rank's vertices, or infinity if there is none. Results are the same to the last bit on any number of ranks.
void sssp(const Projection& projection, Home source, std::span<double> distances);

}  // namespace gdi::analytics
