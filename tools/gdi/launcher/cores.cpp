#include "launcher/cores.hpp"

#include <cstdlib>

#include "launcher/posix.hpp"

namespace gdi::launcher {

Cores::Cores() {
    load_topology();
    const CpuSet allowed(hwloc_bitmap_alloc());
    if (hwloc_get_cpubind(topology(), allowed.get(), HWLOC_CPUBIND_PROCESS) != 0) return;
    const int depth = hwloc_get_type_or_below_depth(topology(), HWLOC_OBJ_CORE);
    for (hwloc_obj_t core = nullptr; (core = hwloc_get_next_obj_by_depth(topology(), depth, core)) != nullptr;) {
        CpuSet usable(hwloc_bitmap_alloc());
        hwloc_bitmap_and(usable.get(), core->cpuset, allowed.get());
        if (hwloc_bitmap_iszero(usable.get()) == 0) cores_.push_back(std::move(usable));
    }
}

void Cores::load_topology() {
    // The plugins look for GPUs and displays, and loading them takes longer than all the rest of a launch.
    setenv("HWLOC_PLUGINS_PATH", "", 1);
    hwloc_topology_t loading = nullptr;
    checked(hwloc_topology_init(&loading), "start hwloc");
    topology_.reset(loading);
    // This component visits every core in turn, which is slow when they are busy, and adds nothing that we use.
    hwloc_topology_set_components(loading, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, "x86");
    checked(hwloc_topology_load(loading), "find this host's cores");
}

void Cores::bind(Rank rank, uint32_t ranks) const {
    if (cores_.size() < ranks) return;
    const size_t first = cores_.size() * number(rank) / ranks;
    const size_t end = cores_.size() * (number(rank) + 1) / ranks;
    const CpuSet share(hwloc_bitmap_alloc());
    for (size_t core = first; core < end; ++core) hwloc_bitmap_or(share.get(), share.get(), cores_[core].get());
    // An unbound rank is only slower.
    hwloc_set_cpubind(topology(), share.get(), HWLOC_CPUBIND_PROCESS);
}

}  // namespace gdi::launcher
