#include <algorithm>

#include "base/flatten.hpp"
#include "gdi/transactions/edge_set.hpp"

namespace gdi {
namespace {

bool has_unsettled_records(const Edge& edge) {
    return !edge.deleted && (edge.identity.changed() || edge.properties.changed());
}

EdgeWeight weight_of(const Edge& edge) {
    EdgeWeight weight;
    weight.add(edge.identity.now());
    weight.add(edge.properties.now());
    return weight;
}

bool concerns_target(const Edge& edge, EdgeWeight weight) {
    return weight.label != edge.entry.label() || weight.heavy != edge.entry.is_heavy();
}

}  // namespace

Status EdgeSet::check_room(const Vertex& vertex, uint32_t slots) {
    if (vertex.header.slots + slots <= kNoSlot) return {};
    return error(GDI_ERROR_RESOURCE, "a vertex has at most {} edges", kNoSlot);
}

// Which slot is free after this one matters only to the next edge, or else to the commit, which reads it as it locks.
Status EdgeSet::take_slot(Vertex& vertex, Slot& slot) {
    VertexHeader& header = vertex.header;
    if (vertex.first_free_taken) {
        GDI_TRY(vertices_.load_section(vertex, kDirectory));
        vertex.get_taken_entry(database_.pool());
        GDI_TRY(vertices_.await_and_confirm(std::array{&vertex}));
        vertex.pass_taken_entry();
    }
    if (header.first_free == kNoSlot) {
        slot = header.slots++;
    } else {
        slot = header.first_free;
        const Entry* known = vertex.list.find(slot);
        if (known != nullptr && !known->is_free()) return mismatch();
        vertex.first_free_taken = true;
        if (known != nullptr) {
            vertex.taken_entry = *known;
            vertex.pass_taken_entry();
        }
    }
    vertex.prefetch_slots(database_.pool(), slot, 1, 1);
    vertex.list.set(slot, Entry::free_before(kNoSlot));
    return {};
}

void EdgeSet::rewrite(Vertex& vertex, Slot slot, Entry entry) {
    vertex.list.set(slot, entry);
    vertices_.touch(vertex);
}

void EdgeSet::enter(Vertex& vertex, Slot slot, Entry entry) {
    rewrite(vertex, slot, entry);
    ++vertex.header.degrees.facing(entry.orientation());
}

GDI_FLATTEN Status EdgeSet::leave(Vertex& vertex, Slot slot, unsigned orientation) {
    uint32_t& degree = vertex.header.degrees.facing(orientation);
    if (slot >= vertex.header.slots || degree == 0) return mismatch();
    --degree;
    vertex.prefetch_slots(database_.pool(), slot, 1, 1);
    vertex.list.vacate(slot);
    vertices_.touch(vertex);
    return {};
}

Status EdgeSet::leave_origin(Edge& edge) {
    GDI_TRY(leave(*edge.origin, edge.slot, edge.entry.orientation()));
    if (edge.entry.is_heavy()) edge.origin->heap.discard(edge.origin->header, edge.heap_units);
    edge.heap_units = 0;
    return {};
}

Status EdgeSet::hold_target(const Edge& edge, Vertex*& target) {
    GDI_TRY(vertices_.hold(edge.target(), target));
    return target != nullptr && edge.entry.twin() < target->header.slots ? Status() : mismatch();
}

GDI_FLATTEN Status EdgeSet::create(Vertex& origin, Vertex& target, bool directed, Edge*& edge) {
    GDI_TRY(check_room(origin, &origin == &target ? 2 : 1));
    GDI_TRY(check_room(target, 1));
    Slot slot = 0;
    Slot twin = 0;
    GDI_TRY(take_slot(origin, slot));
    GDI_TRY(take_slot(target, twin));
    edge = &add_holder(origin, slot);
    edge->created = true;
    edge->entry = Entry(true, directed, target.pointer, twin);
    edge->open({});
    enter(origin, slot, edge->entry);
    enter(target, twin, edge->twin_entry());
    touch(*edge);
    return {};
}

Status EdgeSet::remove(Edge& edge) {
    Vertex* target = nullptr;
    GDI_TRY(hold_target(edge, target));
    GDI_TRY(leave(*target, edge.entry.twin(), edge.twin_entry().orientation()));
    GDI_TRY(leave_origin(edge));
    edge.deleted = true;
    touch(edge);
    return {};
}

Status EdgeSet::detach(Vertex& vertex) {
    GDI_TRY(select(vertex, kAnyOrientation, nullptr, ends_));
    neighbour_pointers_.clear();
    for (const End& end : ends_) neighbour_pointers_.push_back(end.entry.neighbour());
    GDI_TRY(vertices_.hold_bystanders(neighbour_pointers_, neighbours_));

    // A lightweight edge that nobody holds is just a slot to clear at the neighbour.
    wanted_.clear();
    for (size_t i = 0; i < ends_.size(); ++i) {
        const auto [slot, entry] = ends_[i];
        const EdgeName name = entry.edge(vertex.pointer, slot);
        if (neighbours_[i] == nullptr) return mismatch();
        if (entry.is_heavy() || database_.tracks_edges() || find(name) != nullptr) {
            wanted_.push_back(name);
        } else if (neighbours_[i] != &vertex) {
            GDI_TRY(leave(*neighbours_[i], entry.twin(), Entry::orientation_of(!entry.is_origin(), entry.directed())));
        }
    }
    GDI_TRY(hold_all(wanted_, held_));
    for (Edge* edge : held_) GDI_TRY(edge != nullptr && !edge->deleted ? remove(*edge) : mismatch());
    return {};
}

Status EdgeSet::set_origin(Edge& edge, Vertex& origin) {
    if (&origin == edge.origin) return {};
    Vertex* target = nullptr;
    Slot slot = 0;
    GDI_TRY(check_room(origin, 1));
    GDI_TRY(hold_target(edge, target));
    GDI_TRY(take_slot(origin, slot));
    GDI_TRY(leave_origin(edge));
    edge.origin = &origin;
    edge.slot = slot;
    // The record stayed behind, so the commit must store it anew.
    edge.entry = edge.entry.with(LabelId::none, 0);
    edge.identity.edit();
    register_name(edge);
    enter(origin, slot, edge.entry);
    rewrite(*target, edge.entry.twin(), edge.twin_entry());
    touch(edge);
    return {};
}

Status EdgeSet::set_target(Edge& edge, Vertex& target) {
    if (target.pointer == edge.target()) return {};
    Vertex* former = nullptr;
    Slot twin = 0;
    GDI_TRY(check_room(target, 1));
    GDI_TRY(hold_target(edge, former));
    GDI_TRY(take_slot(target, twin));
    GDI_TRY(leave(*former, edge.entry.twin(), edge.twin_entry().orientation()));
    edge.entry = Entry(true, edge.entry.directed(), target.pointer, twin, edge.entry.label(), edge.entry.heap());
    rewrite(*edge.origin, edge.slot, edge.entry);
    enter(target, twin, edge.twin_entry());
    touch(edge);
    return {};
}

Status EdgeSet::set_directed(Edge& edge, bool directed) {
    if (directed == edge.entry.directed()) return {};
    Vertex* target = nullptr;
    GDI_TRY(hold_target(edge, target));
    --edge.origin->header.degrees.facing(edge.entry.orientation());
    --target->header.degrees.facing(edge.twin_entry().orientation());
    edge.entry = Entry(true, directed, edge.target(), edge.entry.twin(), edge.entry.label(), edge.entry.heap());
    enter(*edge.origin, edge.slot, edge.entry);
    enter(*target, edge.entry.twin(), edge.twin_entry());
    touch(edge);
    return {};
}

Status EdgeSet::settle() {
    if (changed_.empty()) return {};
    // Most commits only add or remove light edges, and even an empty batch of reads has its cost.
    if (std::ranges::none_of(changed_, [](const Edge* edge) { return has_unsettled_records(*edge); }))
        return compact_heaps();
    neighbour_pointers_.clear();
    for (const Edge* edge : changed_) {
        if (has_unsettled_records(*edge) && concerns_target(*edge, weight_of(*edge))) {
            neighbour_pointers_.push_back(edge->target());
        }
    }
    GDI_TRY(vertices_.hold_all(neighbour_pointers_, neighbours_));

    for (Edge* edge : changed_) {
        if (!has_unsettled_records(*edge)) continue;
        const EdgeWeight weight = weight_of(*edge);
        const bool tell_target = concerns_target(*edge, weight);
        GDI_TRY(store_records(*edge, weight));
        if (!tell_target) continue;
        Vertex* target = nullptr;
        GDI_TRY(hold_target(*edge, target));
        rewrite(*target, edge->entry.twin(), edge->twin_entry());
    }
    return compact_heaps();
}

Status EdgeSet::store_records(Edge& edge, EdgeWeight weight) {
    Vertex& origin = *edge.origin;
    const Bytes identity = edge.identity.now();
    const Bytes properties = edge.properties.now();
    const uint32_t units = weight.heavy ? heap_units_for(identity.size() + properties.size()) : 0;
    uint32_t record = 0;
    if (weight.heavy && units <= edge.heap_units) {
        record = edge.entry.heap();
        origin.heap.overwrite(origin.header, record, edge.heap_units, identity, properties);
    } else {
        if (edge.entry.is_heavy()) origin.heap.discard(origin.header, edge.heap_units);
        GDI_TRY(EdgeHeap::check_room(origin.header, units));
        if (weight.heavy) record = origin.heap.add(origin.header, identity, properties);
    }
    const Entry before = edge.entry;
    edge.entry = before.with(weight.label, record);
    edge.heap_units = units;
    if (edge.entry != before) origin.list.set(edge.slot, edge.entry);
    vertices_.touch(origin);
    return {};
}

Status EdgeSet::compact_heaps() {
    neighbours_.clear();
    for (Vertex* vertex : vertices_.changed()) {
        if (!vertex->deleted && EdgeHeap::is_wasteful(vertex->header)) neighbours_.push_back(vertex);
    }
    if (neighbours_.empty()) return {};
    GDI_TRY(vertices_.load_lists(neighbours_));
    GDI_TRY(vertices_.load_heaps(neighbours_));
    for (Vertex* vertex : neighbours_) {
        vertex->bystander = false;
        vertex->heap.compact(vertex->header, vertex->list);
    }
    return {};
}

}  // namespace gdi
