// Recursive doubling: in step k a rank hears from the one at distance 2^k, and so from twice as many as before.
#pragma once

#include "collectives/group.hpp"

namespace gdi::collectives {

// Hensgen, Finkel and Manber's barrier.
void dissemination_barrier(const Group& group);

// For at most Context::segment_size() bytes.
void doubling_allreduce(const Group& group, MutableBytes values, Reduction reduction);

void doubling_inclusive_scan(const Group& group, MutableBytes values, Reduction reduction);
void doubling_exclusive_scan(const Group& group, MutableBytes values, Reduction reduction);

}  // namespace gdi::collectives
