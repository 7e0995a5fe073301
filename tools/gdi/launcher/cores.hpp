// Shares out the cores that this process may use.
#pragma once

#include <hwloc.h>

#include <memory>
#include <vector>

#include "fabric/rank.hpp"

namespace gdi::launcher {

class Cores {
public:
    // Changes this process's environment. Throws Failure.
    Cores();

    hwloc_topology_t topology() const { return topology_.get(); }

    // Binds the calling process to this rank's share: adjacent whole cores, as many as can be spared, so that its
    // helper threads have room. With fewer cores than ranks, placement is left to the kernel.
    void bind(Rank rank, uint32_t ranks) const;

private:
    struct Release {
        void operator()(hwloc_topology* topology) const { hwloc_topology_destroy(topology); }
        void operator()(hwloc_bitmap_s* set) const { hwloc_bitmap_free(set); }
    };
    using CpuSet = std::unique_ptr<hwloc_bitmap_s, Release>;

    void load_topology();

    std::unique_ptr<hwloc_topology, Release> topology_;
    std::vector<CpuSet> cores_;
};

}  // namespace gdi::launcher
