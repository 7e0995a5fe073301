#include "collectives/tree.hpp"

namespace gdi::collectives {
namespace {

// A rank's place in the tree. Its subtree is the `span` ranks from itself on, and its children lie at each power of
// two below that.
struct TreeNode {
    TreeNode(const Context& context, Rank root) {
        const uint32_t place = number(context.before(number(root)));
        const uint32_t to_parent = place & -place;
        is_root = place == 0;
        parent = context.before(to_parent);
        span = is_root ? context.size() : std::min(to_parent, context.size() - place);
    }

    bool is_root;
    Rank parent;
    uint32_t span;
};

}  // namespace

void tree_broadcast(Context& context, MutableBytes data, Rank root) {
    const TreeNode node(context, root);
    context.for_segments(data, [&](MutableBytes segment) {
        if (!node.is_root) context.receive(node.parent, {segment});
        // The farthest child heads the deepest subtree.
        for (uint32_t distance = std::bit_floor(node.span - 1); distance > 0; distance /= 2) {
            context.send(context.after(distance), {segment});
        }
    });
}

void tree_reduce(Context& context, MutableBytes values, Reduction reduction, Rank root) {
    const TreeNode node(context, root);
    context.for_segments(values, [&](MutableBytes segment) {
        MutableBytes partial = segment;
        if (!node.is_root && node.span > 1) {
            partial = context.scratch(segment.size());
            copy_bytes(partial.data(), segment);
        }
        for (uint32_t distance = 1; distance < node.span; distance *= 2) {
            context.receive(context.after(distance), {partial}, reduction);
        }
        if (!node.is_root) context.send(node.parent, {partial});
    });
}

void tree_gather(Context& context, Bytes mine, MutableBytes all, const Blocks& blocks, Rank root) {
    const TreeNode node(context, root);
    const Rank me = context.after(0);
    if (node.is_root) copy_bytes(blocks.of(all, me).data(), mine);
    Buffer below(node.is_root ? 0 : blocks.size_of_run(me, node.span) - mine.size());
    MutableBytes unfilled = below;
    for (uint32_t distance = 1; distance < node.span; distance *= 2) {
        const Rank child = context.after(distance);
        const uint32_t count = std::min(distance, node.span - distance);
        if (node.is_root) {
            context.receive(child, blocks.run(all, child, count));
        } else {
            const uint64_t size = blocks.size_of_run(child, count);
            context.receive(child, {unfilled.first(size)});
            unfilled = unfilled.subspan(size);
        }
    }
    if (!node.is_root) context.send(node.parent, {mine, below});
}

}  // namespace gdi::collectives
