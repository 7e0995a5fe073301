// Reading the trees.
#include <algorithm>
#include <cmath>
#include <utility>

#include "gdi/indexes/forest.hpp"

namespace gdi::indexes {
namespace {

// Bounds the copies that are in memory at once.
constexpr size_t kNodesPerTrip = 1024;

bool in_any(std::span<const Range> ranges, const Cell& cell) {
    return std::ranges::any_of(ranges, [&](const Range& range) { return range.first <= cell && cell <= range.last; });
}

}  // namespace

class Forest::Scan {
public:
    Scan(const Forest& forest, std::span<const Range> ranges)
        : forest_(forest), job_(forest.pool_.job()), ranges_(ranges) {}

    void run(std::span<const Rank> ranks, const Visit& visit) {
        std::vector<Tree> trees(ranks.size());
        for (size_t i = 0; i < trees.size(); ++i) {
            trees[i].rank = ranks[i];
            forest_.lock_of(ranks[i]).read(trees[i].before);
        }
        job_.await();
        descend(trees);
        for (Tree& tree : trees) forest_.lock_of(tree.rank).read(tree.after);
        job_.await();
        for (Tree& tree : trees) {
            if (tree.before.has_writer() || !tree.after.rests_at(tree.before.version())) read_under_lock(tree);
            if (tree.torn) job_.fail(error(GDI_ERROR_INTERN, "an index of rank {} is damaged", number(tree.rank)));
            for (const Cell& cell : tree.found) visit(tree.rank, cell);
        }
    }

private:
    struct Tree {
        Rank rank{};
        bgdl::LockWord before;
        bgdl::LockWord after;
        bool torn = false;
        std::vector<Cell> found;
    };
    struct Step {
        Tree* tree;
        NodePlace place;
        // Any, for a root.
        uint32_t level;
    };

    void descend(std::span<Tree> trees) {
        std::vector<Step> steps;
        for (Tree& tree : trees) steps.push_back({&tree, {tree.rank, {}}, 0});
        std::vector<Step> next;
        std::vector<NodePlace> places;
        std::vector<Node> nodes;
        for (; !steps.empty(); steps = std::exchange(next, {})) {
            for (size_t done = 0; done < steps.size(); done += kNodesPerTrip) {
                const auto batch = std::span(steps).subspan(done, std::min(kNodesPerTrip, steps.size() - done));
                places.clear();
                for (const Step& step : batch) places.push_back(step.place);
                const std::vector<bool> whole = forest_.read(places, nodes);
                for (size_t i = 0; i < batch.size(); ++i) {
                    Tree& tree = *batch[i].tree;
                    tree.torn = tree.torn || !whole[i] || (batch[i].place.pointer && nodes[i].level != batch[i].level);
                    if (!tree.torn) enter(tree, nodes[i], next);
                }
            }
        }
    }

    void enter(Tree& tree, const Node& node, std::vector<Step>& next) const {
        if (node.level == 0) {
            std::ranges::copy_if(node.cells, std::back_inserter(tree.found),
                                 [&](const Cell& cell) { return in_any(ranges_, cell); });
            return;
        }
        std::vector<bool> wanted(node.cells.size());
        for (const Range& range : ranges_) {
            const auto [first, end] = node.children_in(range);
            for (size_t i = first; i < end; ++i) wanted[i] = true;
        }
        for (size_t i = 0; i < wanted.size(); ++i) {
            if (!wanted[i]) continue;
            const auto child = bgdl::Pointer::from_bits(node.cells[i].payload());
            // A freed node may have become a value that only looks like one.
            tree.torn = tree.torn || !forest_.pool_.contains(forest_.extent_at(child));
            if (!tree.torn) next.push_back({&tree, {tree.rank, child}, node.level - 1});
        }
    }

    void read_under_lock(Tree& tree) {
        const bgdl::Lock lock = forest_.lock_of(tree.rank);
        bgdl::LockWord granted;
        fabric::Waiter waiter(job_);
        for (;; waiter.pause()) {
            lock.share(granted);
            job_.await();
            if (granted.readers() < bgdl::LockWord::kMaxReaders) break;
            lock.end_share(granted);
        }
        for (bgdl::LockWord word = granted; word.has_writer();) {
            waiter.pause();
            lock.read(word);
            job_.await();
        }
        tree.torn = false;
        tree.found.clear();
        try {
            descend({&tree, 1});
        } catch (const std::bad_alloc&) {
            lock.end_share(granted);
            throw;
        }
        lock.end_share(granted);
    }

    const Forest& forest_;
    fabric::Job& job_;
    std::span<const Range> ranges_;
};

void Forest::scan(std::span<const Rank> trees, std::span<const Range> ranges, const Visit& visit) const {
    for (size_t done = 0; done < trees.size() && !ranges.empty(); done += kNodesPerTrip) {
        Scan(*this, ranges).run(trees.subspan(done, std::min(kNodesPerTrip, trees.size() - done)), visit);
    }
}

// Goes down while the range is within two nodes of a level, and takes the nodes below that to be half full.
double Forest::estimate(const Range& range) const {
    const Rank rank = pool_.job().rank();
    std::vector<NodePlace> places{{rank, {}}};
    std::vector<Node> nodes;
    for (uint32_t above = UINT32_MAX;;) {
        read(places, nodes);
        places.clear();
        const uint32_t level = nodes.front().level;
        size_t count = 0;
        for (const Node& node : nodes) {
            if (node.level != level || level >= above) return 0;
            if (level == 0) {
                for (const Cell& cell : node.cells) count += in_any({&range, 1}, cell) ? 1 : 0;
                continue;
            }
            for (auto [i, end] = node.children_in(range); i < end; ++i, ++count) {
                const auto child = bgdl::Pointer::from_bits(node.cells[i].payload());
                if (pool_.contains(extent_at(child))) places.push_back({rank, child});
            }
        }
        if (places.empty() || count > 2) {
            return static_cast<double>(count) * std::pow(static_cast<double>(capacity()) / 2, level);
        }
        above = level;
    }
}

}  // namespace gdi::indexes
