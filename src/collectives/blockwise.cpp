#include "collectives/blockwise.hpp"

#include "collectives/combine.hpp"

namespace gdi::collectives {

// Before each step a rank holds the `distance` blocks from its own on.
void doubling_allgather(const Group& group, MutableBytes all, const Blocks& blocks) {
    for (uint32_t distance = 1; distance < group.size(); distance *= 2) {
        const uint32_t count = std::min(distance, group.size() - distance);
        const uint32_t ahead = group.after(distance);
        group.send_and_receive(group.before(distance), blocks.run<Bytes>(all, group.place(), count), ahead,
                               blocks.run(all, ahead, count));
    }
}

// The allgather backwards. After each step a rank answers for the `distance` blocks from its own on.
void halving_reduce_scatter(const Group& group, MutableBytes values, const Blocks& blocks, Reduction reduction) {
    for (uint32_t distance = std::bit_floor(group.size() - 1); distance > 0; distance /= 2) {
        const uint32_t count = std::min(distance, group.size() - distance);
        const uint32_t ahead = group.after(distance);
        group.send_and_receive(ahead, blocks.run<Bytes>(values, ahead, count), group.before(distance),
                               blocks.run(values, group.place(), count), reduction);
    }
}

void blockwise_allreduce(const Group& group, MutableBytes values, Reduction reduction) {
    const uint64_t width = width_of(reduction.type);
    const Blocks blocks = Blocks::even(group.context().table(0, group.size()), values.size() / width, width);
    halving_reduce_scatter(group, values, blocks, reduction);
    doubling_allgather(group, values, blocks);
}

}  // namespace gdi::collectives
