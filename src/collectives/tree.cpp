#include "collectives/tree.hpp"

namespace gdi::collectives {
namespace {

// A rank's place in the tree. Its subtree is the `span` ranks from itself on, and its children lie at each power of
// two below that.
struct TreeNode {
    TreeNode(const Group& group, uint32_t root) {
        const uint32_t place = group.before(root);
        const uint32_t to_parent = place & -place;
        is_root = place == 0;
        parent = group.before(to_parent);
        span = is_root ? group.size() : std::min(to_parent, group.size() - place);
    }

    bool is_root;
    uint32_t parent;
    uint32_t span;
};

}  // namespace

void tree_broadcast(const Group& group, MutableBytes data, uint32_t root) {
    const TreeNode node(group, root);
    if (!node.is_root) group.receive(node.parent, {data});
    // The farthest child heads the deepest subtree.
    for (uint32_t distance = std::bit_floor(node.span - 1); distance > 0; distance /= 2) {
        group.send(group.after(distance), {data});
    }
}

void tree_reduce(const Group& group, MutableBytes values, Reduction reduction, uint32_t root) {
    const TreeNode node(group, root);
    for (uint32_t distance = 1; distance < node.span; distance *= 2) {
        group.receive(group.after(distance), {values}, reduction);
    }
    if (!node.is_root) group.send(node.parent, {values});
}

bool has_children(const Group& group, uint32_t root) {
    return TreeNode(group, root).span > 1;
}

void tree_gather(const Group& group, Bytes mine, MutableBytes all, const Blocks& blocks, uint32_t root) {
    const TreeNode node(group, root);
    const uint32_t me = group.place();
    if (node.is_root && mine.data() != blocks.of(all, me).data()) copy_bytes(blocks.of(all, me).data(), mine);
    const MutableBytes below =
        node.is_root ? MutableBytes() : group.context().scratch(blocks.size_of_run(me, node.span) - mine.size());
    MutableBytes unfilled = below;
    for (uint32_t distance = 1; distance < node.span; distance *= 2) {
        const uint32_t child = group.after(distance);
        const uint32_t count = std::min(distance, node.span - distance);
        if (node.is_root) {
            group.receive(child, blocks.run(all, child, count));
        } else {
            const uint64_t size = blocks.size_of_run(child, count);
            group.receive(child, {unfilled.first(size)});
            unfilled = unfilled.subspan(size);
        }
    }
    if (!node.is_root) group.send(node.parent, {mine, below});
}

}  // namespace gdi::collectives
