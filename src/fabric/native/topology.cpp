#include "fabric/native/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <numeric>

namespace gdi::fabric {

void Topology::Destroy::operator()(hwloc_topology* topology) const {
    hwloc_topology_destroy(topology);
}

Topology::Topology() {
    hwloc_topology_t loading = nullptr;
    if (hwloc_topology_init(&loading) != 0) return;
    topology_.reset(loading);
    // These would visit every core, wake GPUs or connect to displays. The kernel's files tell all that we need.
    for (const char* component : {"x86", "pci", "gl", "opencl", "cuda", "nvml", "rsmi", "levelzero"}) {
        hwloc_topology_set_components(loading, HWLOC_TOPOLOGY_COMPONENTS_FLAG_BLACKLIST, component);
    }
    // Slurm may confine each rank to its own cores, and all must still see the same host.
    hwloc_topology_set_flags(loading, HWLOC_TOPOLOGY_FLAG_INCLUDE_DISALLOWED);
    hwloc_topology_set_io_types_filter(loading, HWLOC_TYPE_FILTER_KEEP_IMPORTANT);
    if (hwloc_topology_load(loading) != 0) topology_.reset();
}

hwloc_obj* Topology::find(const Card& card) const {
    if (!topology_) return nullptr;
    if (const auto& pci = card.pci) {
        hwloc_obj* found =
            hwloc_get_pcidev_by_busid(topology_.get(), pci->domain, pci->bus, pci->device, pci->function);
        if (found != nullptr) return found;
    }
    for (hwloc_obj* device = nullptr; (device = hwloc_get_next_osdev(topology_.get(), device)) != nullptr;) {
        if (device->name == nullptr || device->name != card.name) continue;
        return device->parent->type == HWLOC_OBJ_PCI_DEVICE ? device->parent : device;
    }
    return nullptr;
}

bool Topology::same_card(const Card& one, const Card& other) const {
    const hwloc_obj* found = find(one);
    return found != nullptr && found == find(other);
}

// The depth of the smallest part of the host that holds both the card and all the cores.
int Topology::nearness(const Card& card, const CpuSet& cpus) const {
    hwloc_obj* part = find(card);
    if (part == nullptr) return 0;
    part = hwloc_get_non_io_ancestor_obj(topology_.get(), part);
    while (part->parent != nullptr && hwloc_bitmap_isincluded(cpus.get(), part->cpuset) == 0) part = part->parent;
    return part->depth;
}

std::vector<size_t> Topology::nearest(std::span<const Card> cards, const CpuSet& cpus) const {
    std::vector<size_t> found;
    int best = 0;
    for (size_t card = 0; card < cards.size(); ++card) {
        const int near = nearness(cards[card], cpus);
        if (near > best) found.clear();
        best = std::max(best, near);
        if (near == best) found.push_back(card);
    }
    return found;
}

std::vector<size_t> Topology::share_out(std::span<const Card> cards, std::span<const CpuSet> ranks) const {
    std::vector<std::vector<size_t>> choices;
    for (const CpuSet& cpus : ranks) choices.push_back(nearest(cards, cpus));

    // Those with the least choice go first, and the others fill in around them.
    std::vector<size_t> order(ranks.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](size_t rank) { return choices[rank].size(); });

    std::vector<size_t> users(cards.size());
    std::vector<size_t> chosen(ranks.size());
    for (const size_t rank : order) {
        chosen[rank] = *std::ranges::min_element(choices[rank], {}, [&](size_t card) { return users[card]; });
        ++users[chosen[rank]];
    }
    return chosen;
}

}  // namespace gdi::fabric
