// Stand-ins for the columns of neighbours, while the edge lists are read and the ghosts are not yet known.
//
// If a table over all ranks' primary blocks is no larger than this rank's own edges, a ticket is a place in that table
// and costs one addition. Otherwise tickets are given out through a hash table.
#pragma once

#include "analytics/projection/halo.hpp"
#include "base/index_map.hpp"
#include "gdi/database/database.hpp"

namespace gdi::analytics {

class Tickets {
public:
    // For an edge that is left out.
    static constexpr Index kVoid = 0;

    // Collective.
    Tickets(Database& database, uint64_t arcs);

    Index issue(bgdl::Pointer neighbour) {
        if (starts_.empty()) return issue_hashed(neighbour);
        const Index ticket = starts_[number(neighbour.rank())] + neighbour.block();
        issued_[ticket] = Mark::yes;
        return ticket;
    }

    // Collective. `indices` has the number of the vertex in each local primary block, or kNoIndex, and `size` says how
    // many there are. Sets each ticket's column, which is kNoIndex for a vertex outside the projection.
    Status redeem(std::span<const Index> indices, Index size, Array<Index>& columns, Halo& halo) const;

private:
    // Not a character type, a store to which could change anything as far as the compiler knows.
    enum class Mark : uint8_t { no, yes };

    Index issue_hashed(bgdl::Pointer neighbour);
    size_t end() const { return starts_.empty() ? hashed_.size() + size_t{1} : issued_.size(); }
    template <class Visit>
    void for_each_issued(Visit&& visit) const;

    collectives::Communicator& communicator_;
    std::vector<Index> starts_;
    Array<Mark> issued_;
    IndexMap hashed_;
};

}  // namespace gdi::analytics
