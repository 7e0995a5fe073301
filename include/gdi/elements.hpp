// Vertices and edges. Both end with their transaction. attributes.hpp has their labels and properties.
#pragma once

#include "attributes.hpp"
#include "constraint.hpp"

namespace gdi::inline v1 {

// Which of a vertex's edges are meant. Combine them with |.
enum class Orientation {
    incoming = GDI_EDGE_INCOMING,
    outgoing = GDI_EDGE_OUTGOING,
    undirected = GDI_EDGE_UNDIRECTED,
    any = GDI_EDGE_INCOMING | GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED,
};

constexpr Orientation operator|(Orientation left, Orientation right) {
    return static_cast<Orientation>(static_cast<int>(left) | static_cast<int>(right));
}

inline constexpr Orientation incoming = Orientation::incoming;
inline constexpr Orientation outgoing = Orientation::outgoing;
inline constexpr Orientation undirected = Orientation::undirected;

// The first two hold for one transaction. The third holds for ever and on every rank.
using VertexUid = GDI_Vertex_uid;
using EdgeUid = GDI_Edge_uid;
using PermanentUid = GDIX_Permanent_uid;

class Edge;

class Vertex : public detail::Attributed<Vertex, GDI_VertexHolder> {
public:
    Vertex(detail::Scope owner, GDI_VertexHolder holder) : Attributed(owner, holder) {}

    VertexUid uid() const {
        VertexUid found = 0;
        check(GDIX_GetUIDOfVertex(&found, handle()));
        return found;
    }
    PermanentUid permanent_uid() const {
        PermanentUid found{};
        check(GDIX_GetPermanentUID(&found, handle()));
        return found;
    }
    // The rank that stores it.
    int owner() const {
        int found = 0;
        check(GDIX_GetOwnerOfVertex(&found, uid(), scope().database));
        return found;
    }

    // A loop counts twice.
    uint64_t degree() const { return read<uint64_t>(GDI_PROPERTY_TYPE_DEGREE).value_or(0); }
    uint64_t indegree() const { return read<uint64_t>(GDI_PROPERTY_TYPE_INDEGREE).value_or(0); }
    uint64_t outdegree() const { return read<uint64_t>(GDI_PROPERTY_TYPE_OUTDEGREE).value_or(0); }

    // The filter is on the edges. Each neighbour comes once, and all are fetched together.
    std::vector<Vertex> neighbours(Orientation orientation = Orientation::any, const Filter& filter = {}) const;
    // Without fetching them.
    std::vector<VertexUid> neighbour_uids(Orientation orientation = Orientation::any, const Filter& filter = {}) const {
        return filter.select(scope().database, GDI_GetNeighborVerticesOfVertex, static_cast<int>(orientation),
                             handle());
    }
    // The other vertices within so many hops, the nearer ones first, by way of the edges and vertices that pass.
    std::vector<VertexUid> khop_uids(size_t hops, Orientation orientation = Orientation::any,
                                     const Filter& on_edges = {}, const Filter& on_vertices = {}) const {
        return on_edges.with_handle(scope().database, [&](GDI_Constraint edge_constraint) {
            return on_vertices.with_handle(scope().database, [&](GDI_Constraint vertex_constraint) {
                return detail::array_of(GDIX_GetKHopNeighbors, hops, edge_constraint, vertex_constraint,
                                        static_cast<int>(orientation), handle());
            });
        });
    }
    std::vector<Edge> edges(Orientation orientation = Orientation::any, const Filter& filter = {}) const;

    // Each makes an edge that starts here.
    Edge connect(Vertex target, Label label = {}) const;
    Edge connect_undirected(Vertex other, Label label = {}) const;

private:
    Edge create_edge(int direction, Vertex target, Label label) const;
};

namespace detail {

inline Vertex associate(Scope scope, VertexUid uid) {
    GDI_VertexHolder holder = GDI_VERTEX_NULL;
    check(GDI_AssociateVertex(uid, scope.transaction, &holder));
    return {scope, holder};
}

inline std::vector<Vertex> associate_all(Scope scope, std::span<const VertexUid> uids) {
    std::vector<GDI_VertexHolder> holders(uids.size());
    check(GDIX_AssociateVertices(uids.data(), uids.size(), scope.transaction, holders.data()));
    std::vector<Vertex> vertices;
    vertices.reserve(holders.size());
    for (GDI_VertexHolder holder : holders) vertices.emplace_back(scope, holder);
    return vertices;
}

}  // namespace detail

class Edge : public detail::Attributed<Edge, GDI_EdgeHolder> {
public:
    Edge(detail::Scope owner, GDI_EdgeHolder holder) : Attributed(owner, holder) {}

    EdgeUid uid() const {
        EdgeUid found{};
        check(GDIX_GetUIDOfEdge(&found, handle()));
        return found;
    }
    bool directed() const {
        int direction = 0;
        check(GDI_GetDirectionTypeOfEdge(&direction, handle()));
        return direction == GDI_EDGE_DIRECTED;
    }
    Vertex origin() const { return detail::associate(scope(), ends().first); }
    Vertex target() const { return detail::associate(scope(), ends().second); }
    // The end that is not this one; for a loop, the same.
    Vertex other(Vertex end) const {
        const auto [from, to] = ends();
        if (end.uid() != from && end.uid() != to) throw Error(GDI_ERROR_VERTEX, "the vertex is not an end of the edge");
        return detail::associate(scope(), end.uid() == from ? to : from);
    }

    Edge set_origin(Vertex vertex) const { return after(GDI_SetOriginVertexOfEdge(vertex.handle(), handle())); }
    Edge set_target(Vertex vertex) const { return after(GDI_SetTargetVertexOfEdge(vertex.handle(), handle())); }
    Edge set_directed(bool on) const {
        return after(GDI_SetDirectionTypeOfEdge(on ? GDI_EDGE_DIRECTED : GDI_EDGE_UNDIRECTED, handle()));
    }

private:
    std::pair<VertexUid, VertexUid> ends() const {
        std::pair<VertexUid, VertexUid> found;
        check(GDI_GetVerticesOfEdge(&found.first, &found.second, handle()));
        return found;
    }
};

namespace detail {

inline Edge associate(Scope scope, EdgeUid uid) {
    GDI_EdgeHolder holder = GDI_EDGE_NULL;
    check(GDI_AssociateEdge(uid, scope.transaction, &holder));
    return {scope, holder};
}

inline std::vector<Edge> associate_all(Scope scope, std::span<const EdgeUid> uids) {
    std::vector<Edge> edges;
    edges.reserve(uids.size());
    for (const EdgeUid uid : uids) edges.push_back(associate(scope, uid));
    return edges;
}

// A vertex or an edge that cannot have its label is not left behind without it.
template <class Element>
Element with_label(Element made, Label label) {
    try {
        return made.add(label);
    } catch (const Error& failure) {
        if (failure.code() < GDI_ERROR_TRANSACTION_CRITICAL) made.erase();
        throw;
    }
}

}  // namespace detail

inline std::vector<Vertex> Vertex::neighbours(Orientation orientation, const Filter& filter) const {
    return detail::associate_all(scope(), neighbour_uids(orientation, filter));
}

inline std::vector<Edge> Vertex::edges(Orientation orientation, const Filter& filter) const {
    return detail::associate_all(
        scope(), filter.select(scope().database, GDI_GetEdgesOfVertex, static_cast<int>(orientation), handle()));
}

inline Edge Vertex::create_edge(int direction, Vertex target, Label label) const {
    GDI_EdgeHolder holder = GDI_EDGE_NULL;
    check(GDI_CreateEdge(direction, handle(), target.handle(), &holder));
    return detail::with_label(Edge(scope(), holder), label);
}

inline Edge Vertex::connect(Vertex target, Label label) const {
    return create_edge(GDI_EDGE_DIRECTED, target, label);
}

inline Edge Vertex::connect_undirected(Vertex other, Label label) const {
    return create_edge(GDI_EDGE_UNDIRECTED, other, label);
}

}  // namespace gdi::inline v1
