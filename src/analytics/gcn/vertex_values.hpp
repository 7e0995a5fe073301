// Reading a property of a projection's vertices, and saying which vertex has a wrong value.
#pragma once

#include <functional>

#include "analytics/projection/projection.hpp"

namespace gdi::analytics {

// Both are collective, and visit this rank's vertices in order. A visit's error reads on from "the vertex X". Of those
// of all ranks, they return that of the first vertex in the order of IDs.
Status check_vertices(const Projection& projection, const std::function<Status(Index)>& visit);
// Inside a collective transaction. Several values, or a vertex that has been deleted, are errors too.
Status read_vertex_values(const Projection& projection, const PropertyType& type,
                          const std::function<Status(Index, std::optional<Bytes>)>& visit);

}  // namespace gdi::analytics
