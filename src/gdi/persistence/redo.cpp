#include "gdi/persistence/redo.hpp"

#include "gdi/transactions/edge_set.hpp"

namespace gdi::persistence {
namespace {

void encode_vertex_steps(const Vertex& vertex, Encoder& out) {
    const auto step = [&](Step::Kind kind) -> Encoder& { return Step::begin(out, kind, vertex.header.serial); };
    if (vertex.deleted) {
        step(Step::destroy);
        return;
    }
    if (vertex.created) step(Step::create);
    if (vertex.identity.changed()) step(Step::set_identity).string(vertex.identity.now());
    if (vertex.properties.changed()) step(Step::set_properties).string(vertex.properties.now());
    if (vertex.header.slots != vertex.stored_header().slots) step(Step::set_slots).number(vertex.header.slots);
    for (const Slot slot : vertex.list.vacated()) {
        step(Step::set_link).number(slot);
        Link().encode(out);
    }
}

// The steps come from the edges and not from the changed slots, most of which a compaction of the heap may account for.
// A commit that leaves the target alone has changed nothing but the edge's records.
void encode_edge_steps(const Edge& edge, const VertexSet& vertices, Encoder& out) {
    if (edge.deleted || !edge.origin->changed) return;
    const Serial origin = edge.origin->header.serial;
    const Vertex* target = vertices.find(edge.target());
    if (target == nullptr || !target->changed) {
        Step::begin(out, Step::set_edge_records, origin).number(edge.slot);
        return out.string(edge.identity.now(), edge.properties.now());
    }
    Link link = Link::of(edge.entry, target->header.serial);
    link.records = edge.identity.now();
    Step::begin(out, Step::set_link, origin).number(edge.slot);
    link.encode(out, edge.properties.now());
    Step::begin(out, Step::set_link, target->header.serial).number(edge.entry.twin());
    Link::of(edge.twin_entry(), origin).encode(out);
}

}  // namespace

void RedoEncoder::encode_dependency(bgdl::Version seen, Encoder& out) {
    const uint64_t rank = seen & rank_bits(pool_.job().size());
    if (seen <= saved_ || rank == number(pool_.job().rank()) || seen <= named_[rank]) return;
    named_[rank] = seen;
    out.number(seen);
    out.number(rank);
}

void RedoEncoder::encode(const Commit& commit, Encoder& out) {
    if (in_doubt_) [[unlikely]]
        std::ranges::fill(named_, 0);
    in_doubt_ = true;

    out.number(commit.version);
    for (const Guard* guard : commit.locks.guards()) encode_dependency(guard->version, out);
    for (const bgdl::Primary vacancy : commit.locks.vacancies()) {
        // What a made-up UID points to may look vacant, at a version that no commit had.
        if (pool_.is_primary(vacancy.pointer)) encode_dependency(vacancy.version, out);
    }
    // That a block has a new owner tells a reader that the former one is gone.
    for (const Vertex* vertex : commit.vertices.changed()) {
        if (vertex->created) encode_dependency(vertex->guard.version, out);
    }
    out.number(0);

    for (const Vertex* vertex : commit.vertices.changed()) encode_vertex_steps(*vertex, out);
    for (const Edge* edge : commit.edges.changed()) encode_edge_steps(*edge, commit.vertices, out);
}

}  // namespace gdi::persistence
