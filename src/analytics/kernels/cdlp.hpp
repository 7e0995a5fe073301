// Community detection by label propagation, as LDBC Graphalytics defines it.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// Collective. Sets the community of each of this rank's vertices, which is an ordinal (see IdOrder). Returns the number
// of iterations, which is lower than asked for if one changed nothing.
uint64_t cdlp(const Projection& projection, uint64_t max_iterations, std::span<uint64_t> communities);

}  // namespace gdi::analytics
