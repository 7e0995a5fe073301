// The arithmetic of reductions.
//
// Every operator is commutative to the last bit, NaN and the sign of zero included, so two ranks that swap their
// values and combine them hold the same result.
#pragma once

#include "collectives/types.hpp"

namespace gdi::collectives {

size_t width_of(NumberType type);

// into[i] = into[i] op with[i]. Neither need be aligned.
void combine(MutableBytes into, const std::byte* with, Reduction reduction);

void fill_with_identity(MutableBytes values, Reduction reduction);

}  // namespace gdi::collectives
