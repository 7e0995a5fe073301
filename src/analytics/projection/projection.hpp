// A compact copy of the graph's shape, spread over the ranks as the database is. Algorithms run on it.
//
// A rank numbers its own vertices from 0, those with the most edges first, so that the values that are read most often
// share cache lines. Their neighbours on other ranks follow as ghosts, by rank and in their owners' order:
//
//   [ vertices with edges | vertices without | ghosts of rank 0 | ghosts of rank 1 | ... ]
//   0                  linked()           size()                                    columns()
//
// An algorithm keeps its values in arrays of columns() elements, works on the first size(), and calls pull() to bring
// the ghosts up to date. All that a rank holds is in proportion to its own vertices and their edges.
#pragma once

#include <memory>

#include "analytics/projection/adjacency.hpp"
#include "analytics/projection/selection.hpp"
#include "gdi/database/database.hpp"

namespace gdi::analytics {

class Grid;
class IdOrder;

// How the edges are spread over the ranks. Results do not depend on it.
enum class Partition : uint8_t {
    // Each lies with its vertices.
    by_vertex,
    // See Grid.
    by_edge,
};

class Projection {
public:
    // Collective, inside a collective transaction. All ranks return the same status.
    static Status build(Database& database, const Selection& selection, std::shared_ptr<const Projection>& projection);
    ~Projection();

    Database& database() const { return database_; }
    collectives::Communicator& communicator() const { return database_.communicator(); }
    const Selection& selection() const { return selection_; }
    // Collective. False once any rank has changed the graph.
    bool is_current() const;

    // Of all ranks together.
    uint64_t total_vertices() const { return total_vertices_; }
    uint64_t total_edges() const { return total_edges_; }
    // The sum of all degrees.
    uint64_t total_arcs(Direction direction) const;

    Index size() const { return static_cast<Index>(blocks_.size()); }
    // No vertex from here on has an edge.
    Index linked() const { return linked_; }
    Index columns() const { return size() + halo_.size(); }
    uint64_t memory_size() const;

    bgdl::Pointer pointer(Index vertex) const { return {communicator().rank(), blocks_[vertex]}; }
    Serial serial(Index vertex) const { return serials_[vertex]; }
    Home home(Index column) const {
        return column < size() ? Home{communicator().rank(), column} : halo_.home(column - size());
    }
    // Collective. Empty if the projection lacks that vertex.
    std::optional<Home> locate(bgdl::Pointer vertex) const;

    // A parallel edge is listed each time, and a loop at both of its ends.
    std::span<const Index> neighbours(Index vertex, Direction direction) const {
        const Adjacency::Arcs arcs = adjacency_.arcs(vertex, direction);
        return {adjacency_.neighbours.data() + arcs.first, arcs.size()};
    }
    uint64_t degree(Index vertex, Direction direction) const { return adjacency_.arcs(vertex, direction).size(); }
    // In the same order. Only if the selection has a weight.
    std::span<const double> weights(Index vertex, Direction direction) const {
        const Adjacency::Arcs arcs = adjacency_.arcs(vertex, direction);
        return {adjacency_.weights.data() + arcs.first, arcs.size()};
    }
    const Adjacency& adjacency() const { return adjacency_; }

    // Both are collective, and take columns() rows of `width` elements. See Halo.
    template <class T>
    void pull(T* rows, size_t width = 1) const {
        halo_.pull(rows, rows + size() * width, width);
    }
    template <class T, class Combine>
    void push(T* rows, Combine combine, size_t width = 1) const {
        halo_.push(rows + size() * width, rows, combine, width);
    }
    const Halo& halo() const { return halo_; }

    // Both are built by the first call, which is collective. The projection must then be current.
    const IdOrder& id_order() const;
    const Grid& grid() const;

private:
    friend class ProjectionBuilder;

    Projection(Database& database, Selection selection);

    Database& database_;
    Selection selection_;
    bgdl::Version clock_;
    uint64_t total_vertices_ = 0;
    uint64_t total_edges_ = 0;
    uint64_t total_out_arcs_ = 0;
    Index linked_ = 0;
    Array<uint32_t> blocks_;
    Array<Serial> serials_;
    Adjacency adjacency_;
    Halo halo_;
    mutable std::unique_ptr<IdOrder> id_order_;
    mutable std::unique_ptr<Grid> grid_;
};

// Keeps one database's latest projection for the next algorithm.
class ProjectionCache {
public:
    // As Projection::build().
    Status get(Database& database, const Selection& selection, std::shared_ptr<const Projection>& projection);

private:
    std::shared_ptr<const Projection> latest_;
};

}  // namespace gdi::analytics
