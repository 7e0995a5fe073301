// The two-dimensional partition (Buluç and Madduri, "Parallel breadth-first search on distributed memory systems",
// SC 2011). The ranks form a grid that is as square as their number allows. An arc lies in the grid row of its target's
// owner and the grid column of its source's, so values travel only down columns, to the arcs, and along rows, back to
// the owners. A rank thus talks to about 2 sqrt(P) others, and a hub's edges are spread over sqrt(P).
#pragma once

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// For each of some numbered items, a list.
template <class T>
struct Lists {
    Array<uint64_t> starts;
    Array<T> values;

    std::span<const T> operator[](Index item) const {
        return {values.data() + starts[item], starts[item + 1] - starts[item]};
    }
};

class Grid {
public:
    // Collective.
    explicit Grid(const Projection& projection);

    // Ghosts of the vertices at which this rank's arcs start, and end.
    const Halo& sources() const { return sources_; }
    const Halo& targets() const { return targets_; }
    std::span<const Index> sources_of(Index target) const { return by_target_[target]; }
    std::span<const Index> targets_of(Index source) const { return by_source_[source]; }
    // Where a vertex of this rank is a source, and its number there.
    std::span<const Home> copies_of(Index vertex) const { return copies_[vertex]; }

private:
    void find_copies(const Projection& projection);

    Halo sources_;
    Halo targets_;
    Lists<Index> by_target_;
    Lists<Index> by_source_;
    Lists<Home> copies_;
};

}  // namespace gdi::analytics
