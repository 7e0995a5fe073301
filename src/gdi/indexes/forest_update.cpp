// Changing one tree. The new nodes are worked out privately, and written only when all have their space.
#include <algorithm>
#include <new>

#include "gdi/indexes/forest.hpp"

namespace gdi::indexes {

class TreeUpdate {
public:
    TreeUpdate(Forest& forest, Rank tree) : forest_(forest), tree_(tree) {}

    Status prepare(std::span<const Delta> deltas) {
        const NodePlace place{tree_, {}};
        Node root = std::move(read({&place, 1}).front());
        bool changed = false;
        GDI_TRY(apply(root, deltas, changed));
        while (root.cells.size() > forest_.capacity()) {
            Node parent{root.level + 1, {}};
            GDI_TRY(store(root, root.cells.front(), std::nullopt, parent.cells));
            root = std::move(parent);
        }
        while (root.level > 0 && root.cells.size() == 1) root = take_out(child_of(root.cells.front()));
        if (root.cells.empty()) root.level = 0;
        if (changed) writes_.emplace_back(place, std::move(root));
        return {};
    }

    void write() const {
        for (const auto& [place, node] : writes_) forest_.write(place, node);
        forest_.pool_.job().await();
    }

    void release_unused(bool written) const {
        for (const bgdl::Extent extent : written ? retired_ : acquired_) forest_.pool_.release(extent);
    }

private:
    static bgdl::Pointer child_of(const Cell& cell) { return bgdl::Pointer::from_bits(cell.payload()); }

    std::vector<Node> read(std::span<const NodePlace> places) const {
        std::vector<Node> nodes;
        const std::vector<bool> whole = forest_.read(places, nodes);
        if (std::ranges::find(whole, false) == whole.end()) return nodes;
        forest_.pool_.job().fail(error(GDI_ERROR_INTERN, "an index of rank {} is damaged", number(tree_)));
    }

    // Afterwards the node may have any number of cells.
    Status apply(Node& node, std::span<const Delta> deltas, bool& changed) {
        if (node.level > 0) return apply_below(node, deltas, changed);
        std::vector<Cell> merged;
        merged.reserve(node.cells.size() + deltas.size());
        auto old = node.cells.begin();
        for (const Delta& delta : deltas) {
            while (old != node.cells.end() && *old < delta.cell) merged.push_back(*old++);
            int64_t count = delta.change;
            if (old != node.cells.end() && *old == delta.cell) count += static_cast<int64_t>((old++)->payload());
            if (count > 0) merged.push_back(delta.cell.with_payload(static_cast<uint64_t>(count)));
        }
        merged.insert(merged.end(), old, node.cells.end());
        node.cells = std::move(merged);
        changed = true;
        return {};
    }

    Status apply_below(Node& node, std::span<const Delta> deltas, bool& changed) {
        std::vector<std::span<const Delta>> shares(node.cells.size());
        std::vector<NodePlace> places;
        for (size_t i = 0; i < node.cells.size(); ++i) {
            auto end = deltas.end();
            if (i + 1 < node.cells.size()) end = std::ranges::lower_bound(deltas, node.cells[i + 1], {}, &Delta::cell);
            shares[i] = {deltas.begin(), end};
            deltas = {end, deltas.end()};
            if (!shares[i].empty()) places.push_back({tree_, child_of(node.cells[i])});
        }
        std::vector<Node> children = read(places);

        std::vector<Cell> cells;
        auto child = children.begin();
        for (size_t i = 0; i < node.cells.size(); ++i) {
            bool child_changed = false;
            if (!shares[i].empty()) GDI_TRY(apply(*child++, shares[i], child_changed));
            const size_t before = cells.size();
            if (child_changed) {
                GDI_TRY(store(child[-1], node.cells[i], child_of(node.cells[i]), cells));
            } else {
                cells.push_back(node.cells[i]);
            }
            changed = changed || cells.size() != before + 1;
        }
        node.cells = std::move(cells);
        return {};
    }

    // Stores the cells in as many nodes as they need, the first at `home`, and appends the cells that name these.
    Status store(const Node& node, Cell separator, std::optional<bgdl::Pointer> home, std::vector<Cell>& parent) {
        const size_t size = node.cells.size();
        const size_t capacity = forest_.capacity();
        if (size == 0) retired_.push_back(forest_.extent_at(*home));
        // A bulk build leaves some room, so that the first inserts do not all split.
        const size_t pieces = divide_up(size, size <= capacity ? capacity : capacity * 7 / 8);
        for (size_t piece = 0; piece < pieces; ++piece) {
            const auto first = node.cells.begin() + static_cast<ptrdiff_t>(size * piece / pieces);
            const auto last = node.cells.begin() + static_cast<ptrdiff_t>(size * (piece + 1) / pieces);
            if (piece > 0 || !home) {
                bgdl::Extent extent;
                GDI_TRY(forest_.pool_.acquire(tree_, forest_.pool_.order_for(forest_.node_size_), extent));
                acquired_.push_back(extent);
                home = extent.first();
            }
            parent.push_back((piece == 0 ? separator : *first).with_payload(home->bits()));
            writes_.emplace_back(NodePlace{tree_, home}, Node{node.level, {first, last}});
        }
        return {};
    }

    // Frees a node, and returns it as this update has left it.
    Node take_out(bgdl::Pointer pointer) {
        retired_.push_back(forest_.extent_at(pointer));
        const auto pending =
            std::ranges::find_if(writes_, [&](const auto& write) { return write.first.pointer == pointer; });
        if (pending == writes_.end()) return std::move(read(std::array{NodePlace{tree_, pointer}}).front());
        Node node = std::move(pending->second);
        writes_.erase(pending);
        return node;
    }

    Forest& forest_;
    Rank tree_;
    std::vector<std::pair<NodePlace, Node>> writes_;
    std::vector<bgdl::Extent> acquired_;
    std::vector<bgdl::Extent> retired_;
};

namespace {

// Returns the tree's version.
bgdl::Version lock_tree(fabric::Job& job, const bgdl::Lock& lock) {
    bgdl::LockWord word;
    for (fabric::Waiter waiter(job);; waiter.pause()) {
        lock.read(word);
        job.await();
        // A failed attempt tells the current word, so the next can follow at once.
        while (!word.has_writer() && word.readers() == 0) {
            const bgdl::Version version = word.version();
            lock.try_write(version, false, word);
            job.await();
            if (bgdl::Lock::granted(version, false, word)) return version;
        }
    }
}

}  // namespace

Status Forest::update(Rank tree, std::span<const Delta> deltas) {
    if (deltas.empty()) return {};
    const bgdl::Lock lock = lock_of(tree);
    const bgdl::Version version = lock_tree(pool_.job(), lock);
    TreeUpdate update(*this, tree);
    Status status;
    try {
        status = update.prepare(deltas);
        if (status.ok()) update.write();
    } catch (const std::bad_alloc&) {
        pool_.job().fail(error(GDI_ERROR_NO_MEMORY, "rank {} ran out of memory while it changed an index",
                               number(pool_.job().rank())));
    }
    lock.end_write(version, status.ok() ? version + 1 : version);
    update.release_unused(status.ok());
    return status;
}

}  // namespace gdi::indexes
