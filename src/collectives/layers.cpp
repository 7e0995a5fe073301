#include "collectives/layers.hpp"

#include "collectives/blockwise.hpp"
#include "collectives/combine.hpp"
#include "collectives/doubling.hpp"
#include "collectives/tree.hpp"

namespace gdi::collectives {
namespace {

constexpr uint32_t kLeader = 0;
// Above this, sending the whole vector in every step costs more than twice the steps.
constexpr uint64_t kLargestDoubled = Layout::kSmallestRing / 4;

void broadcast_in(const Group& group, MutableBytes data, uint32_t root) {
    group.context().for_segments(data, [&](MutableBytes segment) { tree_broadcast(group, segment, root); });
}

void allreduce_in(const Group& group, MutableBytes values, Reduction reduction) {
    // Two ranks send as much either way.
    const uint64_t most = group.size() == 2 ? group.context().segment_size() : kLargestDoubled;
    if (values.size() <= most) return doubling_allreduce(group, values, reduction);
    blockwise_allreduce(group, values, reduction);
}

void reduce_to_leader(const Group& host, MutableBytes values, Reduction reduction) {
    if (values.size() <= kLargestDoubled) return tree_reduce(host, values, reduction, kLeader);
    const uint64_t width = width_of(reduction.type);
    const Blocks blocks = Blocks::even(host.context().table(0, host.size()), values.size() / width, width);
    halving_reduce_scatter(host, values, blocks, reduction);
    tree_gather(host, blocks.of(values, host.place()), values, blocks, kLeader);
}

// The trees of a call with a root, in the order in which data from the root passes through this rank. On the root's
// host it reaches the leader and leaves from there; on the others it comes in through the leader.
class Trees {
public:
    struct Tree {
        Group group;
        uint32_t root;
    };

    Trees(Context& context, Rank root) {
        if (!context.hosts().layered()) {
            add(Group::everyone(context), number(root));
            return;
        }
        const Group host = Group::host(context);
        const Group leaders = Group::leaders(context);
        const uint32_t roots_host = context.job().host_of(root);
        if (leaders.place() == roots_host) {
            // A root that leads its host serves the network first, since that takes longer.
            const uint32_t place = place_on_host(context, root);
            if (place != kLeader) add(host, place);
            if (host.place() == kLeader) add(leaders, roots_host);
            if (place == kLeader) add(host, place);
        } else {
            if (host.place() == kLeader) add(leaders, roots_host);
            add(host, kLeader);
        }
    }

    size_t size() const { return size_; }
    const Tree& operator[](size_t which) const { return *trees_[which]; }

private:
    void add(const Group& group, uint32_t root) { trees_[size_++].emplace(Tree{group, root}); }

    std::array<std::optional<Tree>, 2> trees_;
    size_t size_ = 0;
};

// A leader's part of an allgather, where the blocks travel sorted by host.
void allgather_as_leader(const Group& host, MutableBytes all, const Blocks& blocks, const Blocks& on_host) {
    Context& context = host.context();
    const fabric::Job& job = context.job();
    const Group leaders = Group::leaders(context);
    const std::span<uint64_t> starts = context.table(2, leaders.size());
    std::ranges::fill(starts, 0);
    for (uint32_t rank = 0; rank < job.size(); ++rank) starts[job.host_of(Rank{rank}) + 1] += blocks.size_of(rank);
    const Blocks by_host = Blocks::summed(starts);

    const bool sorted = context.hosts().in_blocks;
    const MutableBytes packed = sorted ? all : context.scratch(all.size());
    tree_gather(host, blocks.of(all, context.rank()), by_host.of(packed, leaders.place()), on_host, kLeader);
    doubling_allgather(leaders, packed, by_host);
    for (uint32_t rank = 0; rank < job.size() && !sorted; ++rank) {
        uint64_t& next = starts[job.host_of(Rank{rank})];
        copy_bytes(blocks.of(all, rank).data(), packed.subspan(next, blocks.size_of(rank)));
        next += blocks.size_of(rank);
    }
}

}  // namespace

void layered_barrier(Context& context) {
    if (!context.hosts().layered()) return dissemination_barrier(Group::everyone(context));
    const Group host = Group::host(context);
    tree_reduce(host, {}, {}, kLeader);
    if (host.place() == kLeader) dissemination_barrier(Group::leaders(context));
    tree_broadcast(host, {}, kLeader);
}

void layered_broadcast(Context& context, MutableBytes data, Rank root) {
    const Trees trees(context, root);
    context.for_segments(data, [&](MutableBytes segment) {
        for (size_t i = 0; i < trees.size(); ++i) tree_broadcast(trees[i].group, segment, trees[i].root);
    });
}

void layered_reduce(Context& context, MutableBytes values, Reduction reduction, Rank root) {
    const Trees trees(context, root);
    bool combines = false;
    for (size_t i = 0; i < trees.size(); ++i) combines |= has_children(trees[i].group, trees[i].root);
    context.for_segments(values, [&](MutableBytes segment) {
        MutableBytes partial = segment;
        if (combines && context.job().rank() != root) {
            partial = context.scratch(segment.size());
            copy_bytes(partial.data(), segment);
        }
        for (size_t i = trees.size(); i-- > 0;) tree_reduce(trees[i].group, partial, reduction, trees[i].root);
    });
}

void layered_allreduce(Context& context, MutableBytes values, Reduction reduction) {
    if (!context.hosts().layered()) return allreduce_in(Group::everyone(context), values, reduction);
    const Group host = Group::host(context);
    reduce_to_leader(host, values, reduction);
    if (host.place() == kLeader) allreduce_in(Group::leaders(context), values, reduction);
    broadcast_in(host, values, kLeader);
}

void layered_allgather(Context& context, MutableBytes all, const Blocks& blocks) {
    if (!context.hosts().layered()) return doubling_allgather(Group::everyone(context), all, blocks);
    const Group host = Group::host(context);
    const std::span<uint64_t> sizes = context.table(1, host.size());
    sizes[0] = 0;
    for (uint32_t place = 0; place < host.size(); ++place) {
        sizes[place + 1] = blocks.size_of(number(context.hosts().here[place]));
    }
    const Blocks on_host = Blocks::summed(sizes);
    if (host.place() == kLeader) {
        allgather_as_leader(host, all, blocks, on_host);
    } else {
        tree_gather(host, blocks.of(all, context.rank()), {}, on_host, kLeader);
    }
    broadcast_in(host, all, kLeader);
}

}  // namespace gdi::collectives
