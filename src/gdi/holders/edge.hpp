// A transaction's copy of one edge. Its ends and direction go straight into the vertices' lists when they change. Its
// labels and properties stay here until the commit decides whether it is lightweight.
#pragma once

#include "gdi/holders/vertex.hpp"

namespace gdi {

struct Edge : Element {
    Edge() : Element(false) {}

    Vertex* origin = nullptr;
    Slot slot = 0;
    // As it stands in the origin's list.
    Entry entry;
    // What its record takes of the origin's heap.
    uint32_t heap_units = 0;
    // Means nothing if the edge was created.
    EdgeName stored_name;

    EdgeName name() const { return {origin->pointer, slot}; }
    bgdl::Pointer target() const { return entry.neighbour(); }
    Attributes attributes() const { return {identity.now(), properties.now()}; }
    Attributes stored_attributes() const { return {identity.stored(), properties.stored()}; }

    // The entry that belongs in the target's list.
    Entry twin_entry() const {
        return {false, entry.directed(), origin->pointer, slot, entry.label(), entry.is_heavy() ? 1U : 0U};
    }

    // Takes a copy of the stored labels and properties.
    void open(Records records) {
        for (const Record record : records) append(part_for(record.key).fetched(), record.whole);
        identity.load(identity.fetched());
        properties.load(properties.fetched());
    }
};

inline Attributes attributes_of(const Element& element) {
    return element.is_vertex ? static_cast<const Vertex&>(element).attributes()
                             : static_cast<const Edge&>(element).attributes();
}

}  // namespace gdi
