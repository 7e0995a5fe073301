#include <algorithm>

#include "gdi/transactions/edge_set.hpp"

namespace gdi {
namespace {

uint64_t slot_key(const Vertex& origin, Slot slot) {
    return uint64_t{origin.index} << 32 | slot;
}

}  // namespace

Edge* EdgeSet::find(const Vertex& origin, Slot slot) const {
    const uint32_t name = names_.find(slot_key(origin, slot));
    if (name == IndexMap::kMissing) return nullptr;
    Edge* edge = named_[name];
    return edge->origin == &origin && edge->slot == slot ? edge : nullptr;
}

Edge* EdgeSet::find(EdgeName name) const {
    if (names_.empty()) return nullptr;
    const Vertex* origin = vertices_.find(name.origin);
    return origin != nullptr ? find(*origin, name.slot) : nullptr;
}

void EdgeSet::register_name(Edge& edge) {
    const uint64_t key = slot_key(*edge.origin, edge.slot);
    if (const uint32_t name = names_.find(key); name != IndexMap::kMissing) {
        named_[name] = &edge;
    } else {
        names_.add(key);
        named_.push_back(&edge);
    }
}

Edge& EdgeSet::add_holder(Vertex& origin, Slot slot) {
    Edge& edge = holders_.add();
    edge.reset_element(holders_.size() - 1);
    edge.origin = &origin;
    edge.slot = slot;
    edge.entry = {};
    edge.heap_units = 0;
    edge.stored_name = edge.name();
    register_name(edge);
    return edge;
}

Status EdgeSet::hold(EdgeName name, Edge*& edge) {
    GDI_TRY(hold_all({&name, 1}, held_));
    edge = held_.front();
    return {};
}

Status EdgeSet::hold_all(std::span<const EdgeName> names, std::vector<Edge*>& edges) {
    origin_pointers_.clear();
    for (const EdgeName name : names) origin_pointers_.push_back(name.origin);
    GDI_TRY(vertices_.hold_all(origin_pointers_, origins_));

    edges.assign(names.size(), nullptr);
    unread_.clear();
    for (size_t i = 0; i < names.size(); ++i) {
        Vertex* origin = origins_[i];
        if (origin == nullptr || names[i].slot >= origin->header.slots) continue;
        edges[i] = find(*origin, names[i].slot);
        if (edges[i] != nullptr) continue;
        edges[i] = &add_holder(*origin, names[i].slot);
        // A holder counts as an edge only once it is complete.
        edges[i]->deleted = true;
        unread_.push_back(edges[i]);
    }
    GDI_TRY(read_entries());
    GDI_TRY(read_records());
    for (Edge*& edge : edges) {
        if (edge != nullptr && edge->deleted) edge = nullptr;
    }
    return {};
}

Status EdgeSet::read_entries() {
    origins_.clear();
    for (const Edge* edge : unread_) {
        if (edge->origin->list.find(edge->slot) == nullptr) origins_.push_back(edge->origin);
    }
    GDI_TRY(vertices_.load_sections(origins_, kDirectory));
    for (Edge* edge : unread_) {
        if (const Entry* known = edge->origin->list.find(edge->slot)) {
            edge->entry = *known;
        } else {
            edge->origin->list_stream(database_.pool()).get(edge->slot * sizeof(Entry), mutable_bytes_of(edge->entry));
        }
    }
    GDI_TRY(vertices_.await_and_confirm(origins_));
    std::erase_if(unread_, [](const Edge* edge) { return !edge->entry.is_origin(); });
    return {};
}

Status EdgeSet::read_records() {
    origins_.clear();
    for (const Edge* edge : unread_) {
        if (edge->entry.is_heavy() && edge->origin->heap.worth_loading()) origins_.push_back(edge->origin);
    }
    GDI_TRY(vertices_.load_heaps(origins_));
    std::erase_if(unread_, [](Edge* edge) {
        const Part& heap = edge->origin->heap.stored();
        uint32_t label = 0;
        if (!edge->entry.is_heavy()) {
            edge->open(label_record(edge->entry.label(), label));
        } else if (heap.loaded()) {
            const Records records = heap_record_at(heap.stored().data() + edge->entry.record_offset());
            edge->open(records);
            edge->heap_units = heap_units_for(records.bytes().size());
        } else {
            return false;
        }
        edge->deleted = false;
        return true;
    });
    return unread_.empty() ? Status() : read_records_singly();
}

// A record tells its own size, so a long one takes a second round.
Status EdgeSet::read_records_singly() {
    constexpr uint64_t kFirstGuess = 128;
    origins_.clear();
    for (const Edge* edge : unread_) origins_.push_back(edge->origin);
    GDI_TRY(vertices_.load_sections(origins_, kDirectory));

    std::vector<Buffer> copies(unread_.size());
    for (const bool size_known : {false, true}) {
        origins_.clear();
        for (size_t i = 0; i < unread_.size(); ++i) {
            Vertex& origin = *unread_[i]->origin;
            const uint64_t offset = unread_[i]->entry.record_offset();
            const uint64_t size = size_known ? sizeof(uint32_t) + load<uint32_t>(copies[i].data())
                                             : std::min(kFirstGuess, origin.heap.stored_size() - offset);
            if (size <= copies[i].size()) continue;
            copies[i].resize(size);
            origin.heap_stream(database_.pool()).get(offset, copies[i]);
            origins_.push_back(&origin);
        }
        GDI_TRY(vertices_.await_and_confirm(origins_));
    }
    for (size_t i = 0; i < unread_.size(); ++i) {
        const Records records = heap_record_at(copies[i].data());
        unread_[i]->open(records);
        unread_[i]->heap_units = heap_units_for(records.bytes().size());
        unread_[i]->deleted = false;
    }
    return {};
}

Status EdgeSet::select(Vertex& vertex, unsigned orientations, const Filter* filter, std::vector<End>& ends) {
    GDI_TRY(vertices_.load_list(vertex));
    ends.clear();
    vertex.for_each_edge(orientations, [&](Slot slot, Entry entry) { ends.push_back({slot, entry}); });
    if (filter == nullptr) return {};

    const bool reads_properties = filter->reads_properties();
    wanted_.clear();
    for (const auto [slot, entry] : ends) {
        if (entry.is_heavy() && (reads_properties || entry.label() == LabelId::several)) {
            wanted_.push_back(entry.edge(vertex.pointer, slot));
        }
    }
    GDI_TRY(hold_all(wanted_, held_));
    if (std::ranges::find(held_, nullptr) != held_.end()) return mismatch();

    std::erase_if(ends, [&](const End& end) {
        if (const Edge* edge = find(end.entry.edge(vertex.pointer, end.slot)))
            return !filter->matches(edge->attributes());
        uint32_t label = 0;
        return !filter->matches({label_record(end.entry.label(), label), {}});
    });
    return {};
}

Status EdgeSet::mismatch() {
    return locks_.conflict("it changed an edge while this one read its ends");
}

void EdgeSet::clear() {
    if (holders_.size() == 0) return;
    holders_.clear();
    names_.clear();
    named_.clear();
    changed_.clear();
}

}  // namespace gdi
