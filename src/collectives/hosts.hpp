// How a job's ranks are spread over its hosts. A host's lowest rank is its leader.
#pragma once

#include <vector>

#include "fabric/job.hpp"

namespace gdi::collectives {

struct Hosts {
    explicit Hosts(const fabric::Job& job);

    uint32_t count() const { return static_cast<uint32_t>(leaders.size()); }
    // Whether some messages cross the network and some need not.
    bool layered() const { return count() > 1 && most_ranks > 1; }

    std::vector<Rank> here;     // ascending
    std::vector<Rank> leaders;  // by host
    uint32_t most_ranks = 0;    // on any host
    bool in_blocks = true;      // each host's ranks are neighbours
};

}  // namespace gdi::collectives
