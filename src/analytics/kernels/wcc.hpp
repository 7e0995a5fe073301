// Weakly connected components.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// Collective. Sets for each of this rank's vertices the lowest ordinal (see IdOrder) in its component.
void wcc(const Projection& projection, std::span<uint64_t> components);

}  // namespace gdi::analytics
