// The edges of one rank's vertices, in compressed sparse rows. A row has three parts,
//
//   [ outgoing | undirected | incoming ]
//
// so that the edges along which one can leave, those along which one can arrive, and all edges each lie together. An
// arc is one place in a row. Every edge has two, one at each end, even if it is a loop.
#pragma once

#include "analytics/projection/halo.hpp"

namespace gdi::analytics {

// Undirected edges belong to all three.
enum class Direction : uint8_t { out, in, any };

constexpr Direction reverse(Direction direction) {
    if (direction == Direction::any) return direction;
    return direction == Direction::out ? Direction::in : Direction::out;
}

struct Adjacency {
    struct Row {
        uint64_t start;
        // From the start.
        uint32_t undirected;
        uint32_t incoming;
    };
    struct Arcs {
        uint64_t first;
        uint64_t last;

        uint64_t size() const { return last - first; }
    };

    // One for each vertex, and one for the end.
    Array<Row> rows;
    Array<Index> neighbours;
    // Empty, or one for each arc.
    Array<double> weights;

    Arcs arcs(Index vertex, Direction direction) const {
        const Row& row = rows[vertex];
        return {row.start + (direction == Direction::in ? row.undirected : 0),
                direction == Direction::out ? row.start + row.incoming : rows[vertex + 1].start};
    }
};

}  // namespace gdi::analytics
