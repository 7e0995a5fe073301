// The usual listing of a vertex's edges: all of a stored list, into an array that has room for every slot.
#pragma once

#include <span>

#include "gdi/storage/entry.hpp"

namespace gdi::api {

// Writes the UIDs of the entries that Entry::faces() accepts, and nothing after them. Returns their number.
size_t copy_edge_uids(std::span<const Entry> list, bgdl::Pointer owner, unsigned orientations, uint64_t uid_tag,
                      GDI_Edge_uid* uids);

inline GDI_Edge_uid edge_uid(uint64_t uid_tag, EdgeName edge) {
    return {{uid_tag | edge.origin.bits(), edge.slot}};
}

}  // namespace gdi::api
