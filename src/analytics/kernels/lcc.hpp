// The local clustering coefficient, as LDBC Graphalytics defines it.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

struct LccSummary {
    // Sets of three vertices of which each two are joined, in whichever direction.
    uint64_t triangles = 0;
    // Over all vertices.
    double mean = 0;
};

// Collective. Sets for each of this rank's vertices the share of the ordered pairs of its neighbours in which an edge
// leads from the first to the second, or 0 if there is no pair. Loops and repeated edges do not count.
LccSummary lcc(const Projection& projection, std::span<double> coefficients);

}  // namespace gdi::analytics
