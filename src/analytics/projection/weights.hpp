// Edge weights: reading them from a property, and saying which edge has a wrong one.
#pragma once

#include "analytics/projection/edge_facts.hpp"
#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// Collective. An edge without exactly one number gets a NaN.
Status gather_weights(Database& database, std::span<const uint32_t> blocks, PropertyId property,
                      EdgeFacts<double>& weights);

// Collective. Names the first edge, in the order of IDs, whose weight is missing, negative or not finite.
Status check_weights(const Projection& projection);

}  // namespace gdi::analytics
