#include "collectives/hosts.hpp"

#include <algorithm>

namespace gdi::collectives {

Hosts::Hosts(const fabric::Job& job) {
    const uint32_t mine = job.host_of(job.rank());
    std::vector<uint32_t> ranks_on;
    for (uint32_t rank = 0; rank < job.size(); ++rank) {
        const uint32_t host = job.host_of(Rank{rank});
        if (host == leaders.size()) {
            leaders.push_back(Rank{rank});
            ranks_on.push_back(0);
        }
        if (host == mine) here.push_back(Rank{rank});
        most_ranks = std::max(most_ranks, ++ranks_on[host]);
        in_blocks = in_blocks && host + 1 == leaders.size();
    }
}

}  // namespace gdi::collectives
