// Recursive doubling and halving of a run of blocks.
//
// Distances count round the job, as in Bruck's allgather, so any number of ranks takes ceil(log2) steps.
#pragma once

#include "collectives/blocks.hpp"
#include "collectives/context.hpp"

namespace gdi::collectives {

// Each rank's own block is in place beforehand.
void doubling_allgather(Context& context, MutableBytes all, const Blocks& blocks);

// Leaves each rank's own block reduced, and partial results in the others.
void halving_reduce_scatter(Context& context, MutableBytes values, const Blocks& blocks, Reduction reduction);

// Rabenseifner's allreduce, the two in turn: a rank sends less than twice the vector, however many ranks there are.
void blockwise_allreduce(Context& context, MutableBytes values, Reduction reduction);

}  // namespace gdi::collectives
