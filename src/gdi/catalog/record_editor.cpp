#include "gdi/catalog/record_editor.hpp"

namespace gdi {
namespace {

bool has_heap_record(Entry entry) {
    return entry.is_origin() && entry.is_heavy();
}

Records stored_record(Vertex& vertex, Entry entry) {
    return heap_record_at(vertex.heap.stored().stored().data() + entry.record_offset());
}

}  // namespace

bool RecordEditor::selects(LocalVertex& vertex) {
    bool found = concerns(vertex.section(change_.key().is_identity() ? kIdentity : kProperties));
    if (found || (!change_.key().is_label() && vertex.header().heap_units == 0)) return found;
    vertex.for_each_entry([&](Slot, Entry entry) {
        found = found || (has_heap_record(entry) ? concerns(vertex.edge_records(entry)) : concerns(entry));
    });
    return found;
}

Status RecordEditor::edit(Vertex& vertex) {
    if (Part& part = vertex.part_for(change_.key()); concerns(part.now())) {
        GDI_TRY(change_.apply(part.now(), records_));
        part.edit() = records_;
    }
    bool heap_changes = false;
    for (Slot slot = 0; slot < vertex.header.slots; ++slot) {
        const Entry entry = *vertex.list.find(slot);
        if (has_heap_record(entry)) {
            heap_changes = heap_changes || concerns(stored_record(vertex, entry));
        } else if (!entry.is_free() && concerns(entry)) {
            vertex.list.set(slot, entry.with(LabelId::none, entry.heap()));
        }
    }
    return heap_changes ? rewrite_heap(vertex) : Status();
}

// The new heap has no waste, so one that only loses data never grows.
Status RecordEditor::rewrite_heap(Vertex& vertex) {
    VertexHeader& header = vertex.header;
    vertex.heap.discard(header, header.heap_units - header.heap_waste);
    for (Slot slot = 0; slot < header.slots; ++slot) {
        const Entry entry = *vertex.list.find(slot);
        if (!has_heap_record(entry)) continue;
        GDI_TRY(change_.apply(stored_record(vertex, entry), records_));
        EdgeWeight weight;
        weight.add(Bytes(records_));
        if (weight.heavy) GDI_TRY(EdgeHeap::check_room(header, heap_units_for(records_.size())));
        vertex.list.set(slot, entry.with(weight.label, weight.heavy ? vertex.heap.add(header, records_, {}) : 0));
    }
    return {};
}

}  // namespace gdi
