// Direction-optimising breadth-first search (Beamer, Asanović and Patterson, SC 2012).
//
// While the frontier is small, its vertices push along their edges. Once it has a fair share of the edges that are
// left, each unseen vertex instead looks for a seen neighbour and stops at the first, which skips most edges. Any seen
// neighbour will do: had it been seen before the latest level, the vertex would have been seen too.
#include "analytics/kernels/bfs.hpp"

#include "analytics/projection/grid.hpp"

namespace gdi::analytics {
namespace {

// Pulling is thought to read one in this many of the arcs that are left.
constexpr uint64_t kPullAdvantage = 16;

using Level = std::vector<Index>;

bool any_in(std::span<const Index> items, const Bitmap& set) {
    for (const Index item : items) {
        if (set.has(item)) return true;
    }
    return false;
}

// What both partitions share. Their push() and pull() are collective, and add this rank's part of the next level.
class Steps {
public:
    Steps(const Projection& projection, Index seen_size)
        : projection_(projection), seen_(seen_size), found_(projection.communicator()) {}

    void claim(Index vertex, Level& next) {
        if (seen_.claim(vertex)) next.push_back(vertex);
    }

protected:
    void report(Home vertex) { found_.to(vertex.rank).push_back(vertex.index); }
    void claim_reported(Level& next) {
        for (const Index vertex : found_.deliver().values) claim(vertex, next);
    }

    const Projection& projection_;
    // Exact for this rank's vertices. A ghost may have been seen and not be marked.
    Bitmap seen_;

private:
    Post<Index> found_;
};

class VertexSteps : public Steps {
public:
    VertexSteps(const Projection& projection, Direction direction)
        : Steps(projection, projection.columns()), direction_(direction) {}

    void push(const Level& frontier, Level& next) {
        for (const Index vertex : frontier) {
            for (const Index neighbour : projection_.neighbours(vertex, direction_)) {
                if (!seen_.claim(neighbour)) continue;
                if (neighbour < projection_.size()) {
                    next.push_back(neighbour);
                } else {
                    report(projection_.home(neighbour));
                }
            }
        }
        claim_reported(next);
    }

    void pull(Level& next) {
        projection_.halo().pull(seen_, seen_, projection_.size());
        const Direction back = reverse(direction_);
        seen_.for_each_missing(projection_.linked(), [&](Index vertex) {
            if (any_in(projection_.neighbours(vertex, back), seen_)) next.push_back(vertex);
        });
        for (const Index vertex : next) seen_.add(vertex);
    }

private:
    Direction direction_;
};

class GridSteps : public Steps {
public:
    explicit GridSteps(const Projection& projection)
        : Steps(projection, projection.size()),
          grid_(projection.grid()),
          seen_sources_(grid_.sources().size()),
          seen_targets_(grid_.targets().size()),
          expanded_(projection.communicator()) {}

    void push(const Level& frontier, Level& next) {
        for (const Index vertex : frontier) {
            for (const Home copy : grid_.copies_of(vertex)) expanded_.to(copy.rank).push_back(copy.index);
        }
        for (const Index source : expanded_.deliver().values) {
            for (const Index target : grid_.targets_of(source)) {
                if (seen_targets_.claim(target)) report(grid_.targets().home(target));
            }
        }
        claim_reported(next);
    }

    void pull(Level& next) {
        grid_.sources().pull(seen_, seen_sources_, 0);
        grid_.targets().pull(seen_, seen_targets_, 0);
        seen_targets_.for_each_missing(grid_.targets().size(), [&](Index target) {
            if (any_in(grid_.sources_of(target), seen_sources_)) report(grid_.targets().home(target));
        });
        claim_reported(next);
    }

private:
    const Grid& grid_;
    Bitmap seen_sources_;
    Bitmap seen_targets_;
    Post<Index> expanded_;
};

// Of all ranks together.
struct LevelSize {
    uint64_t vertices;
    uint64_t leaving;
    uint64_t arriving;
};

LevelSize measure_level(const Projection& projection, const Level& level, Direction direction) {
    std::array<uint64_t, 3> sums{level.size(), 0, 0};
    for (const Index vertex : level) {
        sums[1] += projection.degree(vertex, direction);
        sums[2] += projection.degree(vertex, reverse(direction));
    }
    projection.communicator().allreduce(std::span(sums), collectives::Op::sum);
    return {sums[0], sums[1], sums[2]};
}

template <class PartitionSteps>
BfsSummary search(const Projection& projection, PartitionSteps steps, const BfsOptions& options,
                  const LevelVisitor& visit) {
    Level frontier;
    Level next;
    frontier.reserve(projection.linked());
    next.reserve(projection.linked());
    if (options.source.rank == projection.communicator().rank()) steps.claim(options.source.index, frontier);

    BfsSummary summary;
    uint64_t arcs_left = projection.total_arcs(options.direction);
    for (uint64_t depth = 0;; ++depth) {
        const LevelSize size = measure_level(projection, frontier, options.direction);
        if (size.vertices == 0) return summary;
        visit(depth, frontier);
        summary = {summary.reached + size.vertices, depth};
        if (depth == options.max_depth) return summary;

        arcs_left -= size.arriving;
        next.clear();
        // A pull also costs a little for every vertex, so a long thin tail is pushed.
        if (size.leaving * kPullAdvantage > arcs_left + 4 * projection.total_vertices()) {
            steps.pull(next);
        } else {
            steps.push(frontier, next);
        }
        frontier.swap(next);
    }
}

}  // namespace

BfsSummary visit_levels(const Projection& projection, const BfsOptions& options, const LevelVisitor& visit) {
    if (options.partition == Partition::by_edge) return search(projection, GridSteps(projection), options, visit);
    return search(projection, VertexSteps(projection, options.direction), options, visit);
}

BfsSummary bfs(const Projection& projection, const BfsOptions& options, std::span<int64_t> depths) {
    std::ranges::fill(depths, kUnreached);
    return visit_levels(projection, options, [&](uint64_t depth, std::span<const Index> level) {
        for (const Index vertex : level) depths[vertex] = static_cast<int64_t>(depth);
    });
}

}  // namespace gdi::analytics
