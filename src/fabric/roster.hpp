// Which ranks share a host.
#pragma once

#include <algorithm>
#include <vector>

#include "base/bytes.hpp"
#include "fabric/rank.hpp"

namespace gdi::fabric {

struct Roster {
    Rank rank = {};
    uint32_t size = 1;
    std::vector<Rank> on_host;           // ascending, and including `rank`
    std::vector<uint32_t> hosts = {};    // by rank; empty in a job on one host
    std::vector<Buffer> processes = {};  // the handle of each rank of `on_host`

    bool one_host() const { return on_host.size() == size; }
    bool is_on_host(Rank other) const { return std::binary_search(on_host.begin(), on_host.end(), other); }
    // Where a rank of this host stands in `on_host`.
    uint32_t place_of(Rank other) const {
        return static_cast<uint32_t>(std::lower_bound(on_host.begin(), on_host.end(), other) - on_host.begin());
    }
    // Round the ring of all ranks.
    Rank ahead(uint32_t distance) const { return Rank{(number(rank) + distance) % size}; }
};

}  // namespace gdi::fabric
