// Which parts of a stored vertex can have entries in the ID table.
#pragma once

#include "gdi/storage/local_vertex.hpp"

namespace gdi {

constexpr bool may_have_id_keys(Entry entry) {
    return entry.is_origin() && entry.is_heavy() && entry.label() != LabelId::none;
}

// Calls visit(records, is_vertex) for a vertex, and for each edge that starts there and so may have an ID.
template <class Visit>
void for_each_id_bearer(LocalVertex& vertex, Visit&& visit) {
    visit(Records(vertex.section(kIdentity)), true);
    if (vertex.header().heap_units == 0) return;
    vertex.for_each_entry([&](Slot, Entry entry) {
        if (may_have_id_keys(entry)) visit(vertex.edge_records(entry), false);
    });
}

}  // namespace gdi
