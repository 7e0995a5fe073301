// Collectives with a root, along a binomial tree. Broadcast and reduce pipeline long data in segments.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/context.hpp"

namespace gdi::collectives {

void tree_broadcast(Context& context, MutableBytes data, Rank root);
void tree_reduce(Context& context, MutableBytes values, Reduction reduction, Rank root);
// Only the root uses `all`.
void tree_gather(Context& context, Bytes mine, MutableBytes all, const Blocks& blocks, Rank root);

}  // namespace gdi::collectives
