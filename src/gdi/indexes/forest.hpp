// One B+ tree on each rank, which any rank reads and changes one-sidedly. A tree's lock word and root lie in a small
// window, and its other nodes are extents of the pool.
//
// 1. A writer holds the tree's write lock, and no other tree's. It waits for nothing else meanwhile, so waiting for a
//    tree is safe even for a transaction that holds vertices.
// 2. A reader takes no lock, and checks afterwards that the tree's version has not changed. Until then the nodes'
//    checksums keep it from following garbage. After a writer has got in its way it reads again under a shared lock.
//    So every scan sees its tree at one moment.
// 3. An inner cell names the child with the keys from its own up to the next cell's. The first also gets all below.
// 4. A node is freed when it is empty, and never merged. So removing cells needs no space, and cannot fail.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "bgdl/pool.hpp"
#include "gdi/indexes/cell.hpp"

namespace gdi::indexes {

struct Node {
    // 0 for a leaf.
    uint32_t level = 0;
    std::vector<Cell> cells;

    // The children, from `first` to before `second`, that may have cells in the range.
    std::pair<size_t, size_t> children_in(const Range& range) const;
};

// Where a node is: in the pool, or the root of a rank's tree.
struct NodePlace {
    Rank tree{};
    std::optional<bgdl::Pointer> pointer;
};

class Forest {
public:
    // Collective. The trees start empty.
    static Status create(bgdl::Pool& pool, fabric::Exchange& exchange, std::unique_ptr<Forest>& forest);

    // Applies all of the deltas, which are sorted and for distinct cells, or fails with GDI_ERROR_NO_MEMORY and
    // applies none.
    Status update(Rank tree, std::span<const Delta> deltas);

    // Calls visit(tree, cell) for each cell in any of the ranges, once. The trees are read side by side, a level a
    // trip.
    using Visit = std::function<void(Rank, const Cell&)>;
    void scan(std::span<const Rank> trees, std::span<const Range> ranges, const Visit& visit) const;
    // Roughly how many cells this rank's tree has in the range.
    double estimate(const Range& range) const;

    // These are for this rank's tree, while no other rank uses it.
    std::vector<bgdl::Extent> extents() const;
    void clear();

private:
    friend class TreeUpdate;
    class Scan;

    Forest(bgdl::Pool& pool, std::unique_ptr<fabric::Window> window, uint32_t node_size);

    size_t capacity() const;
    bgdl::Extent extent_at(bgdl::Pointer pointer) const { return {pointer, pool_.order_for(node_size_)}; }
    bgdl::Lock lock_of(Rank tree) const { return {*window_, tree, 0}; }
    // One round trip. A node whose copy is not whole comes back empty, and makes the result false for its place.
    std::vector<bool> read(std::span<const NodePlace> places, std::vector<Node>& nodes) const;
    // Posted.
    void write(const NodePlace& place, const Node& node) const;

    bgdl::Pool& pool_;
    std::unique_ptr<fabric::Window> window_;
    uint32_t node_size_;
};

}  // namespace gdi::indexes
