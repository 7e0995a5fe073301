// Recursive doubling: in step k a rank hears from the one at distance 2^k, and so from twice as many as before.
#pragma once

#include "collectives/context.hpp"

namespace gdi::collectives {

// Hensgen, Finkel and Manber's barrier.
void dissemination_barrier(Context& context);

// For at most Mailbox::kSmallPayload bytes.
void doubling_allreduce(Context& context, MutableBytes values, Reduction reduction);

void doubling_inclusive_scan(Context& context, MutableBytes values, Reduction reduction);
void doubling_exclusive_scan(Context& context, MutableBytes values, Reduction reduction);

}  // namespace gdi::collectives
