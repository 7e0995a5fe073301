// Recursive doubling and halving of a run of blocks.
//
// Distances count round the group, as in Bruck's allgather, so any number of ranks takes ceil(log2) steps.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/group.hpp"

namespace gdi::collectives {

// Each rank's own block is in place beforehand.
void doubling_allgather(const Group& group, MutableBytes all, const Blocks& blocks);

// Leaves each rank's own block reduced, and partial results in the others.
void halving_reduce_scatter(const Group& group, MutableBytes values, const Blocks& blocks, Reduction reduction);

// Rabenseifner's allreduce, the two in turn: a rank sends less than twice the vector, however many ranks there are.
void blockwise_allreduce(const Group& group, MutableBytes values, Reduction reduction);

}  // namespace gdi::collectives
