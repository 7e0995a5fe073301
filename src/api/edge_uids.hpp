// The usual listing of a vertex's edges: from its stored list, without a constraint.
#pragma once

#include <span>

#include "gdi/storage/entry.hpp"

namespace gdi::api {

// Writes the UIDs of the entries that Entry::faces() accepts, as far as they fit, and nothing after them. Returns
// how many there are.
size_t copy_edge_uids(std::span<const Entry> list, bgdl::Pointer owner, unsigned orientations, uint64_t uid_tag,
                      std::span<GDI_Edge_uid> uids);

inline GDI_Edge_uid edge_uid(uint64_t uid_tag, EdgeName edge) {
    return {{uid_tag | edge.origin.bits(), edge.slot}};
}

}  // namespace gdi::api
