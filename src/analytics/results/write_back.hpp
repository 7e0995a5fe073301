// Stores a result as a property of the projection's vertices, in place of any value that they have. The write is all or
// nothing across ranks. It needs every transaction closed, and fails if one of the vertices has been deleted since.
#pragma once

#include <functional>

#include "analytics/projection/projection.hpp"
#include "analytics/results/values.hpp"

namespace gdi::analytics {

// Collective, with the same result everywhere. value_of(vertex) gives whole elements of the type's datatype.
Status write_property(const Projection& projection, const PropertyType& type,
                      const std::function<Bytes(Index)>& value_of);

// The same, into an int64, double or char property. If no type has this name, the write makes one.
Status write_result(const Projection& projection, const Values& values, std::string_view property);

}  // namespace gdi::analytics
