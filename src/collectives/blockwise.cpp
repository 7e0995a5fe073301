#include "collectives/blockwise.hpp"

#include "collectives/combine.hpp"

namespace gdi::collectives {

// Before each step a rank holds the `distance` blocks from its own on.
void doubling_allgather(Context& context, MutableBytes all, const Blocks& blocks) {
    for (uint32_t distance = 1; distance < context.size(); distance *= 2) {
        const uint32_t count = std::min(distance, context.size() - distance);
        const Rank ahead = context.after(distance);
        context.send_and_receive(context.before(distance), blocks.run<Bytes>(all, context.after(0), count), ahead,
                                 blocks.run(all, ahead, count));
    }
}

// The allgather backwards. After each step a rank answers for the `distance` blocks from its own on.
void halving_reduce_scatter(Context& context, MutableBytes values, const Blocks& blocks, Reduction reduction) {
    for (uint32_t distance = std::bit_floor(context.size() - 1); distance > 0; distance /= 2) {
        const uint32_t count = std::min(distance, context.size() - distance);
        const Rank ahead = context.after(distance);
        context.send_and_receive(ahead, blocks.run<Bytes>(values, ahead, count), context.before(distance),
                                 blocks.run(values, context.after(0), count), reduction);
    }
}

void blockwise_allreduce(Context& context, MutableBytes values, Reduction reduction) {
    const uint64_t width = width_of(reduction.type);
    const Blocks blocks = Blocks::even(context.table(0), values.size() / width, width);
    halving_reduce_scatter(context, values, blocks, reduction);
    doubling_allgather(context, values, blocks);
}

}  // namespace gdi::collectives
