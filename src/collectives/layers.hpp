// Collectives that cross the network once for each host: first among the ranks of a host, then among the leaders, then
// within each host again. On one host, or with one rank on each, all ranks form a single layer.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/group.hpp"

namespace gdi::collectives {

void layered_barrier(Context& context);
void layered_broadcast(Context& context, MutableBytes data, Rank root);
// Only the root's values change.
void layered_reduce(Context& context, MutableBytes values, Reduction reduction, Rank root);
void layered_allreduce(Context& context, MutableBytes values, Reduction reduction);
// Each rank's own block is in place beforehand. `blocks` must not lie in table 1 or 2.
void layered_allgather(Context& context, MutableBytes all, const Blocks& blocks);

}  // namespace gdi::collectives
