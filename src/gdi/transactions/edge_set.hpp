// The edges that one transaction holds, and every change to the shape of the graph.
//
// An edge has no lock of its own: its origin's guards its entry there and its record, and its target's the other entry.
// An optimistic transaction may hold the two ends from different moments. It is then bound to fail validation, so all
// that matters here is that such a mismatch ends in a conflict and not in a wild access.
#pragma once

#include "gdi/holders/edge.hpp"
#include "gdi/transactions/vertex_set.hpp"

namespace gdi {

class EdgeSet {
public:
    // An edge as one of its vertices sees it.
    struct End {
        Slot slot;
        Entry entry;
    };

    EdgeSet(Database& database, LockSet& locks, VertexSet& vertices)
        : database_(database), locks_(locks), vertices_(vertices) {}

    // By Element::index. Some may be deleted.
    uint32_t size() const { return holders_.size(); }
    Edge& operator[](uint32_t index) const { return holders_[index]; }
    std::span<Edge* const> changed() const { return changed_; }

    // In edge_reading.cpp.

    // A result is null where there is no such edge.
    Status hold(EdgeName name, Edge*& edge);
    Status hold_all(std::span<const EdgeName> names, std::vector<Edge*>& edges);
    // The vertex's edges with one of the orientations that pass the filter, if there is one. A loop counts once.
    Status select(Vertex& vertex, unsigned orientations, const Filter* filter, std::vector<End>& ends);

    // In edge_writing.cpp.

    Status create(Vertex& origin, Vertex& target, bool directed, Edge*& edge);
    Status remove(Edge& edge);
    // Removes all of a vertex's edges, which costs its own degree and not its neighbours'.
    Status detach(Vertex& vertex);
    Status set_origin(Edge& edge, Vertex& origin);
    Status set_target(Edge& edge, Vertex& target);
    Status set_directed(Edge& edge, bool directed);

    void touch(Edge& edge) {
        if (!edge.changed) changed_.push_back(&edge);
        edge.changed = true;
    }
    // The first step of a commit: moves changed labels and properties into the vertices' lists and heaps.
    Status settle();

    void clear();

private:
    // Null unless a holder stands for this slot; it may be deleted.
    Edge* find(const Vertex& origin, Slot slot) const;
    Edge* find(EdgeName name) const;
    Edge& add_holder(Vertex& origin, Slot slot);
    void register_name(Edge& edge);

    Status read_entries();
    Status read_records();
    Status read_records_singly();

    static Status check_room(const Vertex& vertex, uint32_t slots);
    Status take_slot(Vertex& vertex, Slot& slot);
    Status hold_target(const Edge& edge, Vertex*& target);
    void enter(Vertex& vertex, Slot slot, Entry entry);
    Status leave(Vertex& vertex, Slot slot, unsigned orientation);
    Status leave_origin(Edge& edge);
    void rewrite(Vertex& vertex, Slot slot, Entry entry);
    Status store_records(Edge& edge, EdgeWeight weight);
    Status compact_heaps();
    Status mismatch();

    Database& database_;
    LockSet& locks_;
    VertexSet& vertices_;
    Recycler<Edge> holders_;
    IndexMap names_;
    std::vector<Edge*> named_;
    std::vector<Edge*> changed_;

    // Scratch of hold_all().
    std::vector<bgdl::Pointer> origin_pointers_;
    std::vector<Vertex*> origins_;
    std::vector<Edge*> unread_;
    // Scratch of its callers.
    std::vector<End> ends_;
    std::vector<EdgeName> wanted_;
    std::vector<Edge*> held_;
    std::vector<bgdl::Pointer> neighbour_pointers_;
    std::vector<Vertex*> neighbours_;
};

}  // namespace gdi
