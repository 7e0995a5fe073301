// Breadth-first search, and with a limit on its depth the k-hop neighbourhood.
#pragma once

#include <functional>

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

inline constexpr int64_t kUnreached = INT64_MAX;

struct BfsOptions {
    Home source{};
    uint64_t max_depth = UINT64_MAX;
    Partition partition = Partition::by_vertex;
    // Partition::by_edge knows only Direction::out.
    Direction direction = Direction::out;
};

struct BfsSummary {
    // The source included.
    uint64_t reached = 0;
    uint64_t depth = 0;
};

// Collective. Sets the number of edges on a shortest path from the source to each of this rank's vertices.
BfsSummary bfs(const Projection& projection, const BfsOptions& options, std::span<int64_t> depths);

// The same, but calls visit(depth, this rank's vertices at that depth).
using LevelVisitor = std::function<void(uint64_t, std::span<const Index>)>;
BfsSummary visit_levels(const Projection& projection, const BfsOptions& options, const LevelVisitor& visit);

}  // namespace gdi::analytics
