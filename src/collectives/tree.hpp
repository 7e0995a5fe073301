// Collectives with a root, along a binomial tree. The root is a place in the group.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/group.hpp"

namespace gdi::collectives {

// These two take one segment of a pipeline.
void tree_broadcast(const Group& group, MutableBytes data, uint32_t root);
// Leaves partial results in the values of every rank that has children.
void tree_reduce(const Group& group, MutableBytes values, Reduction reduction, uint32_t root);
// Whether tree_reduce() writes to this rank's values.
bool has_children(const Group& group, uint32_t root);

// Only the root uses `all`, where `mine` may be in place already. The others use the scratch memory.
void tree_gather(const Group& group, Bytes mine, MutableBytes all, const Blocks& blocks, uint32_t root);

}  // namespace gdi::collectives
