// Where a host's network cards sit among its cores, as hwloc sees it.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fabric/native/cpu_set.hpp"

struct hwloc_obj;
struct hwloc_topology;

namespace gdi::fabric {

struct PciAddress {
    unsigned domain;
    unsigned bus;
    unsigned device;
    unsigned function;
};

// It is found by its address or, failing that, by the kernel's name for it (mlx5_0, eth0).
struct Card {
    std::string name;
    std::optional<PciAddress> pci = {};
};

// Reading it takes tens of milliseconds on a large host, so only a choice between cards is worth one.
// Where hwloc fails, or does not know a card, that card is equally far from every core.
class Topology {
public:
    Topology();

    // For each rank, the index of its card: one of the nearest to its cores, and of those the least used.
    // The ranks of a host all get the same answer. There must be a card.
    std::vector<size_t> share_out(std::span<const Card> cards, std::span<const CpuSet> ranks) const;
    // Whether both are on one PCI function, as hsn0 and cxi0 are.
    bool same_card(const Card& one, const Card& other) const;

private:
    struct Destroy {
        void operator()(hwloc_topology* topology) const;
    };

    hwloc_obj* find(const Card& card) const;
    std::vector<size_t> nearest(std::span<const Card> cards, const CpuSet& cpus) const;
    int nearness(const Card& card, const CpuSet& cpus) const;

    std::unique_ptr<hwloc_topology, Destroy> topology_;
};

}  // namespace gdi::fabric
