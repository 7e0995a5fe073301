#include "checkers/editor.hpp"

namespace gdi::checkers {

// The IDs differ only at their ends, and some are too long for a block.
Editor::Editor(Arena& arena, uint64_t ids) : arena_(arena) {
    for (uint64_t i = 0; i < ids; ++i) {
        ids_.push_back(std::string(i % 3 == 2 ? arena.engine().pool().block_size() : 7, 'z') + std::to_string(i));
    }
}

Outcome Editor::attempt(const Arena::Body& body) {
    constexpr size_t kMostAcquaintances = 8;
    pending_ = 0;
    met_.clear();
    const Outcome outcome = arena_.attempt(body);
    if (outcome != Outcome::committed) return outcome;
    ledger_ += pending_;
    for (const Acquaintance& vertex : met_) {
        if (acquaintances_.size() < kMostAcquaintances) {
            acquaintances_.push_back(vertex);
        } else {
            acquaintances_[arena_.below(kMostAcquaintances)] = vertex;
        }
    }
    return outcome;
}

void Editor::settle_accounts() {
    uint64_t hashes = 0;
    uint64_t vertices = 0;
    uint64_t edges = 0;
    arena_.survey([&](Client client) {
        for (GDI_VertexHolder vertex : client.hold_all(client.local_vertices())) {
            hashes += hash_of(vertex);
            ++vertices;
            for (const GDI_Edge_uid uid : edges_of(vertex)) {
                GDI_EdgeHolder edge = client.hold(uid);
                if (ends_of(edge).origin != uid_of(vertex)) continue;
                hashes += hash_of(edge);
                ++edges;
            }
        }
    });
    const AuditTotals totals = arena_.audit();
    std::array sums{hashes - ledger_, vertices, edges};
    arena_.communicator().allreduce(std::span(sums), collectives::Op::sum);
    always(sums[0] == 0, "the graph is not the sum of the committed changes");
    always(sums[1] == totals.vertices && sums[2] == totals.edges, "the audit counts another graph than a reader does");
}

uint64_t Editor::hash_attributes(Holder holder, uint64_t seed) const {
    for (GDI_Label label : holder.labels()) {
        for (size_t i = 0; i < 3; ++i) seed += label == arena_.label(i) ? mix(i + 1) : 0;
    }
    const Words numbers = holder.load(arena_.data());
    return hash_bytes(std::as_bytes(std::span(numbers)), hash_bytes(text_bytes(holder.id()), seed));
}

// It counts on a vertex keeping its UID, which the interface does not promise. Naming an edge's ends by anything else
// would mean reading both, and that would hide missed conflicts.
uint64_t Editor::hash_of(GDI_VertexHolder vertex) const {
    return hash_attributes(vertex, uid_of(vertex));
}

uint64_t Editor::hash_of(GDI_EdgeHolder edge) const {
    const Ends ends = ends_of(edge);
    return hash_attributes(edge, mix(mix(ends.origin) + ends.target) + static_cast<uint64_t>(ends.direction));
}

void Editor::adopt(GDI_VertexHolder vertex, size_t padding) {
    Holder(vertex).store(arena_.data(), {arena_.unique()}, padding);
    pending_ += hash_of(vertex);
}

void Editor::erase(Client client, GDI_VertexHolder vertex) {
    bool subtracted = false;
    const auto subtract_as_seen_by = [&](Client reader, GDI_VertexHolder held) {
        if (held == nullptr) return;
        pending_ -= hash_of(held);
        for (const GDI_Edge_uid uid : edges_of(held)) pending_ -= hash_of(reader.hold(uid));
        subtracted = true;
    };
    // Edges that nobody holds are deleted in another way. While this transaction has changed nothing, a second one can
    // read them in its place: if that sees anything newer, this one cannot commit.
    if (pending_ == 0) {
        client.hold_all(neighbours_of(vertex));
        arena_.peek([&](Client second) { subtract_as_seen_by(second, second.find(permanent_uid_of(vertex))); });
    }
    if (!subtracted) subtract_as_seen_by(client, vertex);
    call(GDI_FreeVertex(&vertex));
}

void Editor::erase(GDI_EdgeHolder edge) {
    pending_ -= hash_of(edge);
    call(GDI_FreeEdge(&edge));
}

GDI_VertexHolder Editor::some_vertex(Client client) {
    for (int tries = 0; tries < 3; ++tries) {
        GDI_Label label = some_label_or_none();
        if (GDI_VertexHolder vertex = client.find(label, some_id())) return vertex;
    }
    GDI_VertexHolder vertex = client.create(some_id());
    Holder(vertex).add(some_label());
    adopt(vertex, arena_.some_padding());
    return vertex;
}

GDI_EdgeHolder Editor::some_edge(Client client) {
    GDI_VertexHolder vertex = some_vertex(client);
    const std::vector<GDI_Edge_uid> edges = edges_of(vertex);
    return edges.empty() ? add_edge(vertex, some_vertex(client)) : client.hold(edges[arena_.below(edges.size())]);
}

GDI_EdgeHolder Editor::add_edge(GDI_VertexHolder one, GDI_VertexHolder other) {
    if (arena_.one_in(3)) std::swap(one, other);
    GDI_EdgeHolder edge = connect(one, other, arena_.one_in(4) ? GDI_EDGE_UNDIRECTED : GDI_EDGE_DIRECTED);
    if (arena_.one_in(2)) Holder(edge).add(some_label());
    if (arena_.one_in(3)) Holder(edge).store(arena_.data(), {arena_.unique()}, arena_.below(8));
    if (arena_.one_in(6)) Holder(edge).set_id(some_id());
    pending_ += hash_of(edge);
    return edge;
}

void Editor::toggle(Holder holder, GDI_Label label) {
    if (holder.has(label)) return holder.remove(label);
    holder.add(label);
}

void Editor::create_vertex(Client client) {
    GDI_VertexHolder vertex = client.create(some_id());
    if (!Holder(vertex).add(some_label()) && !arena_.one_in(3)) return call(GDI_FreeVertex(&vertex));
    adopt(vertex, arena_.some_padding());
}

void Editor::delete_vertex(Client client) {
    erase(client, some_vertex(client));
}

void Editor::relabel_vertex(Client client) {
    change(some_vertex(client), [&](Holder vertex) { toggle(vertex, some_label()); });
}

void Editor::rename_vertex(Client client) {
    change(some_vertex(client), [&](Holder vertex) { vertex.set_id(some_id()); });
}

void Editor::rewrite_vertex(Client client) {
    change(some_vertex(client), [&](Holder vertex) {
        vertex.store(arena_.data(), {vertex.load(arena_.data()).at(0), arena_.unique()}, arena_.some_padding());
    });
}

void Editor::link(Client client) {
    GDI_VertexHolder vertex = some_vertex(client);
    add_edge(vertex, some_vertex(client));
}

void Editor::link_many(Client client) {
    GDI_VertexHolder hub = some_vertex(client);
    const std::array others{some_vertex(client), some_vertex(client)};
    for (uint64_t left = 2 + arena_.below(14); left > 0; --left) add_edge(hub, others[arena_.below(others.size())]);
}

void Editor::unlink(Client client) {
    erase(some_edge(client));
}

void Editor::unlink_many(Client client) {
    const uint64_t spared_quarters = arena_.below(4);
    std::vector<GDI_EdgeHolder> doomed;
    for (const GDI_Edge_uid uid : edges_of(some_vertex(client))) {
        if (arena_.below(4) < spared_quarters) continue;
        GDI_EdgeHolder edge = client.hold(uid);
        unless_doomed(std::ranges::find(doomed, edge) == doomed.end(), "a vertex listed one edge twice");
        doomed.push_back(edge);
    }
    for (GDI_EdgeHolder edge : doomed) erase(edge);
}

void Editor::relabel_edge(Client client) {
    change(some_edge(client), [&](Holder edge) { toggle(edge, some_label()); });
}

void Editor::rename_edge(Client client) {
    change(some_edge(client), [&](Holder edge) { edge.set_id(arena_.one_in(4) ? "" : some_id()); });
}

void Editor::reweight_edge(Client client) {
    change(some_edge(client), [&](Holder edge) {
        if (arena_.one_in(4)) return edge.remove(arena_.data());
        const size_t padding = arena_.some_padding();
        edge.store(arena_.data(), {arena_.unique()}, padding);
    });
}

void Editor::move_edge(Client client) {
    change(some_edge(client), [&](GDI_EdgeHolder edge) {
        GDI_VertexHolder end = some_vertex(client);
        call(arena_.one_in(2) ? GDI_SetOriginVertexOfEdge(end, edge) : GDI_SetTargetVertexOfEdge(end, edge));
        try_to_take_id(client, edge);
    });
}

void Editor::try_to_take_id(Client client, Holder owner) {
    const std::vector<GDI_Label> labels = owner.labels();
    if (labels.empty() || owner.id().empty()) return;
    GDI_VertexHolder rival = client.create(owner.id());
    unless_doomed(!Holder(rival).add(labels.front()), "an ID was given twice");
    call(GDI_FreeVertex(&rival));
}

void Editor::turn_edge(Client client) {
    change(some_edge(client), [&](GDI_EdgeHolder edge) {
        const bool directed = ends_of(edge).direction == GDI_EDGE_DIRECTED;
        call(GDI_SetDirectionTypeOfEdge(directed ? GDI_EDGE_UNDIRECTED : GDI_EDGE_DIRECTED, edge));
    });
}

void Editor::inspect_edges(Client client) {
    GDI_VertexHolder vertex = some_vertex(client);
    const GDI_Vertex_uid self = uid_of(vertex);
    uint64_t ends_here = 0;
    for (const GDI_Edge_uid uid : edges_of(vertex)) {
        GDI_EdgeHolder edge = client.hold(uid);
        Holder(edge).load(arena_.data());
        const Ends ends = ends_of(edge);
        ends_here += (ends.origin == self ? 1 : 0) + (ends.target == self ? 1 : 0);
    }
    unless_doomed(ends_here == degree_of(vertex), "a vertex's degree differed from its edges");
    for (GDI_VertexHolder neighbour : client.hold_all(neighbours_of(vertex))) {
        unless_doomed(std::ranges::count(neighbours_of(neighbour), self) == 1, "an edge had only one end");
    }
}

void Editor::look_up_all(Client client) {
    GDI_Label label = some_label();
    const std::vector<GDI_VertexHolder> vertices = client.find_all(label, ids_);
    for (size_t i = 0; i < ids_.size(); ++i) {
        unless_doomed(client.find(label, ids_[i]) == vertices[i], "an ID named two things in one transaction");
        if (vertices[i] == nullptr) continue;
        met_.push_back({permanent_uid_of(vertices[i]), Holder(vertices[i]).load(arena_.data()).at(0)});
    }
}

void Editor::revisit(Client client) {
    if (acquaintances_.empty()) return look_up_all(client);
    const Acquaintance known = acquaintances_[arena_.below(acquaintances_.size())];
    GDI_VertexHolder vertex = client.find(known.uid);
    if (vertex == nullptr) return met_.push_back({known.uid, known.first_number, true});
    always(Holder(vertex).load(arena_.data()).at(0) == known.first_number, "a permanent UID gave another vertex");
    always(!known.gone, "a deleted vertex came back");
}

}  // namespace gdi::checkers
