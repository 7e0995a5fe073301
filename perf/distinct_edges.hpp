// The generator's edges as an undirected graph has them: without loops and repeats, the lower end first.
#pragma once

#include <algorithm>
#include <vector>

#include "gdi/bulk/kronecker.hpp"

namespace perf {

struct Ends {
    uint32_t low;
    uint32_t high;
};

// The order is random.
inline std::vector<Ends> distinct_edges(uint32_t scale) {
    const gdi::bulk::KroneckerEdges generated(scale, 1);
    std::vector<uint64_t> keys;
    keys.reserve(uint64_t{16} << scale);
    for (uint64_t i = 0; i < uint64_t{16} << scale; ++i) {
        const auto [origin, target] = generated(i);
        if (origin != target) keys.push_back(std::min(origin, target) << 32 | std::max(origin, target));
    }
    std::ranges::sort(keys);
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
    std::vector<Ends> edges(keys.size());
    gdi::Random random(1);
    for (size_t i = 0; i < keys.size(); ++i) {
        edges[i] = {static_cast<uint32_t>(keys[i] >> 32), static_cast<uint32_t>(keys[i])};
        std::swap(edges[i], edges[random.below(i + 1)]);
    }
    return edges;
}

}  // namespace perf
