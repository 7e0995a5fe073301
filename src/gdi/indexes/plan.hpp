// Which ranges of an index hold everything that can match a constraint.
#pragma once

#include "gdi/constraints/constraint.hpp"
#include "gdi/indexes/index_set.hpp"

namespace gdi::indexes {

// Each subconstraint gives the range of its most selective condition that the index can look up. If one has none, or
// there is no constraint, the ranges cover the whole index, which must have trees.
std::vector<Range> plan_ranges(const Index& index, Subject subject, const Catalog& catalog,
                               const Constraint* constraint);

}  // namespace gdi::indexes
