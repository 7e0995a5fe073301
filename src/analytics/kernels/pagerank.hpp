// PageRank as LDBC Graphalytics defines it.
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

struct PageRankOptions {
    // From 0 to 1.
    double damping = 0.85;
    uint64_t max_iterations = 0;
    // Stops once an iteration has changed the scores by less than this in all, so never if it is 0.
    double tolerance = 0;
    Partition partition = Partition::by_vertex;
};

struct PageRankSummary {
    uint64_t iterations = 0;
    // The sum of the last iteration's absolute changes.
    double change = 0;
};

// Collective. Sets the score of each of this rank's vertices, the same to the last bit on any number of ranks.
PageRankSummary pagerank(const Projection& projection, const PageRankOptions& options, std::span<double> scores);

}  // namespace gdi::analytics
