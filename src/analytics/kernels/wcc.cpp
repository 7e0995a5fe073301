// Connected components by sampling, hooking and shortcutting (Shiloach and Vishkin, "An O(log n) parallel connectivity
// algorithm", 1982; the sampling follows Slota, Rajamanickam and Madduri, IPDPS 2014).
//
// Most graphs have one giant component. A short breadth-first search from a hub finds most or all of it, the core,
// while skipping most of its edges. The other vertices form trees. In each round every root hooks itself to the lowest
// root that its tree borders on, and all trees are flattened. That takes O(log n) rounds, however long the paths are.
#include "analytics/kernels/wcc.hpp"

#include "analytics/kernels/bfs.hpp"
#include "analytics/projection/id_order.hpp"
#include "analytics/projection/numbering.hpp"

namespace gdi::analytics {
namespace {

constexpr uint64_t kCoreDepth = 24;

// A parent is the key of its Home, plus one. The core is below all, and so is never hooked.
constexpr uint64_t kCore = 0;

// The parents of some vertices, wherever those lie. Each is asked only once by each rank.
class Parents {
public:
    // Collective. None of the vertices' parents may be the core.
    Parents(const Projection& projection, std::span<const Index> vertices, const Array<uint64_t>& parents)
        : vertices_(vertices) {
        Array<uint64_t> keys(vertices.size());
        std::ranges::transform(vertices, keys.begin(), [&](Index vertex) { return parents[vertex] - 1; });
        Numbering numbering = number_keys(keys);
        ghosts_ = std::move(numbering.numbers);
        halo_ = Halo(projection.communicator(), std::move(numbering.distinct));
    }

    // Collective. Lowers each parent's value to offer(vertex), for each of its children.
    template <class Offer>
    void lower(uint64_t* values, Offer offer) const {
        Array<uint64_t> offers(halo_.size(), UINT64_MAX);
        for (size_t i = 0; i < vertices_.size(); ++i) {
            offers[ghosts_[i]] = std::min(offers[ghosts_[i]], offer(vertices_[i]));
        }
        halo_.push(offers.data(), values, Least());
    }

    // Collective. Gives each vertex its parent's value, and says whether that changed any on this rank.
    bool inherit(uint64_t* values) const {
        Array<uint64_t> inherited(halo_.size());
        halo_.pull(values, inherited.data());
        bool changed = false;
        for (size_t i = 0; i < vertices_.size(); ++i) {
            changed |= std::exchange(values[vertices_[i]], inherited[ghosts_[i]]) != inherited[ghosts_[i]];
        }
        return changed;
    }

private:
    std::span<const Index> vertices_;
    Array<uint32_t> ghosts_;
    Halo halo_;
};

class Forest {
public:
    explicit Forest(const Projection& projection) : projection_(projection), parents_(projection.columns()) {
        for (Index vertex = 0; vertex < projection.size(); ++vertex) {
            parents_[vertex] = projection.home(vertex).key() + 1;
        }
    }

    void find_core() {
        BfsOptions options{.source = find_hub(), .max_depth = kCoreDepth, .direction = Direction::any};
        visit_levels(projection_, options, [&](uint64_t, std::span<const Index> level) {
            for (const Index vertex : level) parents_[vertex] = kCore;
        });
        for (Index vertex = 0; vertex < projection_.linked(); ++vertex) {
            if (parents_[vertex] != kCore) outside_.push_back(vertex);
        }
    }

    // All trees must be flat. Returns whether any was hooked.
    bool hook() {
        projection_.pull(parents_.data());
        bool hooked = false;
        Parents(projection_, outside_, parents_).lower(parents_.data(), [&](Index vertex) {
            uint64_t lowest = parents_[vertex];
            for (const Index other : projection_.neighbours(vertex, Direction::any)) {
                lowest = std::min(lowest, parents_[other]);
            }
            hooked |= lowest != parents_[vertex];
            return lowest;
        });
        return anywhere(hooked);
    }

    void flatten() {
        do {
            std::erase_if(outside_, [&](Index vertex) { return parents_[vertex] == kCore; });
        } while (anywhere(Parents(projection_, outside_, parents_).inherit(parents_.data())));
    }

    void name_components(std::span<uint64_t> components) const {
        const std::span<const uint64_t> ordinals = projection_.id_order().ordinals();
        uint64_t core = UINT64_MAX;
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            if (parents_[vertex] == kCore) core = std::min(core, ordinals[vertex]);
        }
        core = projection_.communicator().allreduce(core, collectives::Op::min);
        for (Index vertex = 0; vertex < projection_.size(); ++vertex) {
            components[vertex] = parents_[vertex] == kCore ? core : ordinals[vertex];
        }
        const Parents roots(projection_, outside_, parents_);
        roots.lower(components.data(), [&](Index vertex) { return ordinals[vertex]; });
        roots.inherit(components.data());
    }

private:
    bool anywhere(bool here) const {
        return projection_.communicator().allreduce<uint8_t>(here ? 1 : 0, collectives::Op::max) != 0;
    }

    // Each rank's first vertex has about the most edges there.
    Home find_hub() const {
        uint64_t bid = 0;
        if (projection_.size() > 0) {
            bid = (projection_.degree(0, Direction::any) + 1) * kMaxRanks + number(projection_.communicator().rank());
        }
        return {static_cast<Rank>(projection_.communicator().allreduce(bid, collectives::Op::max) % kMaxRanks), 0};
    }

    const Projection& projection_;
    Array<uint64_t> parents_;
    // This rank's vertices that may have edges and are not known to belong to the core.
    std::vector<Index> outside_;
};

}  // namespace

void wcc(const Projection& projection, std::span<uint64_t> components) {
    if (projection.total_vertices() == 0) return;
    Forest forest(projection);
    forest.find_core();
    while (forest.hook()) forest.flatten();
    forest.name_components(components);
}

}  // namespace gdi::analytics
