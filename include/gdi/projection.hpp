// Whole-graph algorithms, ours and your own.
#pragma once

#include "job.hpp"
#include "transaction.hpp"

namespace gdi::inline v1 {

enum class Partition { by_vertex = GDIX_PARTITION_1D, by_edge = GDIX_PARTITION_2D };

// See GDIX_ProjectionParams.
struct ProjectionOptions {
    std::vector<Label> vertex_labels = {};
    std::vector<Label> edge_labels = {};
    std::optional<PropertyType> weight = {};
    Partition partition = Partition::by_vertex;
};

// A compact copy of the graph's shape, which outlives its transaction. A rank numbers its vertices from 0 to size(),
// and their neighbours on other ranks, the ghosts, from there to size_with_ghosts().
class Projection {
public:
    // Collective, in a collective transaction.
    explicit Projection(const Transaction& transaction, const ProjectionOptions& options = {}) {
        const std::vector<GDI_Label> vertex_labels = handles_of(options.vertex_labels);
        const std::vector<GDI_Label> edge_labels = handles_of(options.edge_labels);
        const GDIX_ProjectionParams params{vertex_labels.data(),
                                           vertex_labels.size(),
                                           edge_labels.data(),
                                           edge_labels.size(),
                                           options.weight ? options.weight->handle() : GDI_PROPERTY_TYPE_NULL,
                                           static_cast<int64_t>(options.partition)};
        GDIX_Projection made = GDIX_PROJECTION_NULL;
        check(GDIX_CreateProjection(&params, sizeof params, transaction.handle(), &made));
        handle_.reset(made);
        check(GDIX_GetSizeOfProjection(&size_, &ghosts_, made));
    }

    GDIX_Projection handle() const { return handle_.get(); }
    size_t size() const { return size_; }
    size_t size_with_ghosts() const { return size_ + ghosts_; }
    // By number.
    std::vector<VertexUid> uids() const { return detail::array_of(GDIX_GetVerticesOfProjection, handle()); }

    // The number at the other end of each edge, and in the same order the weights.
    std::span<const uint32_t> neighbours(size_t vertex, Orientation orientation = Orientation::any) const {
        const uint32_t* first = nullptr;
        size_t count = 0;
        check(GDIX_GetEdgesOfProjection(&first, nullptr, &count, static_cast<int>(orientation), vertex, handle()));
        return {first, count};
    }
    std::span<const double> weights(size_t vertex, Orientation orientation = Orientation::any) const {
        const uint32_t* ends = nullptr;
        const double* first = nullptr;
        size_t count = 0;
        check(GDIX_GetEdgesOfProjection(&ends, &first, &count, static_cast<int>(orientation), vertex, handle()));
        return {first, count};
    }

    // Everything below is collective.

    // `rows` has `width` elements for each vertex and ghost. The first copies each vertex's row to its ghosts, and the
    // second combines the rows of its ghosts into it.
    template <detail::Plain T>
    void update_ghosts(std::vector<T>& rows, size_t width = 1) const {
        check(GDIX_UpdateGhosts(with_ghosts(rows, width), width * sizeof(T), GDI_BYTE, handle()));
    }
    template <detail::Number T>
    void reduce_ghosts(std::vector<T>& rows, Op op = Op::sum, size_t width = 1) const {
        check(GDIX_ReduceGhosts(with_ghosts(rows, width), width, detail::datatype_of<T>(), static_cast<int>(op),
                                handle()));
    }

    // Each returns a value for each of this rank's vertices, as the C function of its name does.
    std::vector<int64_t> bfs(VertexUid source, size_t max_hops = SIZE_MAX) const {
        return run(GDIX_BFS, source, max_hops);
    }
    std::vector<double> pagerank(double damping = 0.85, size_t max_iterations = 1000, double tolerance = 1e-9) const {
        return run(GDIX_PageRank, nullptr, damping, max_iterations, tolerance);
    }
    std::vector<uint64_t> wcc() const { return run(GDIX_WCC); }
    std::vector<uint64_t> cdlp(size_t iterations = 10) const { return run(GDIX_CDLP, iterations); }
    std::vector<double> lcc(uint64_t* triangles = nullptr) const { return run(GDIX_LCC, triangles); }
    std::vector<double> sssp(VertexUid source) const { return run(GDIX_SSSP, source); }

    // Stores each vertex's row, all or nothing, while no transaction is open. Rows of ghosts may follow.
    template <class T, bool Multiple>
    void set(TypedProperty<T, Multiple> property, const std::vector<detail::ElementOf<T>>& rows,
             size_t width = 1) const {
        const bool fits = rows.size() == size() * width || rows.size() == size_with_ghosts() * width;
        check(GDIX_SetPropertyOfProjection(fits ? rows.data() : nullptr, width, property.checked_handle(), handle()));
    }

private:
    static std::vector<GDI_Label> handles_of(const std::vector<Label>& labels) {
        std::vector<GDI_Label> handles(labels.size());
        std::ranges::transform(labels, handles.begin(), &Label::handle);
        return handles;
    }

    // A rank that threw by itself would leave the others waiting. Given no rows, the C function fails on all.
    template <class T>
    T* with_ghosts(std::vector<T>& rows, size_t width) const {
        return rows.size() == size_with_ghosts() * width ? rows.data() : nullptr;
    }

    template <class T, class... Parameters, class... Arguments>
    std::vector<T> run(int (*algorithm)(T*, Parameters...), Arguments... arguments) const {
        std::vector<T> values(size());
        check(algorithm(values.data(), arguments..., handle()));
        return values;
    }

    detail::Owned<GDIX_Projection, GDIX_FreeProjection> handle_;
    size_t size_ = 0;
    size_t ghosts_ = 0;
};

}  // namespace gdi::inline v1
