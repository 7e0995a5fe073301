// The extensions that run algorithms.
#include "analytics/kernels/bfs.hpp"
#include "analytics/kernels/cdlp.hpp"
#include "analytics/kernels/khop.hpp"
#include "analytics/kernels/lcc.hpp"
#include "analytics/kernels/pagerank.hpp"
#include "analytics/kernels/sssp.hpp"
#include "analytics/kernels/wcc.hpp"
#include "api/projection_calls.hpp"
#include "api/results.hpp"

using namespace gdi;
using namespace gdi::api;

namespace {

// Collective.
Status locate_source(const ProjectionCall& context, GDI_Vertex_uid uid, analytics::Home& source) {
    bgdl::Pointer pointer;
    GDI_TRY(resolve_uid(context.session, context.owner, uid, pointer));
    const std::optional<analytics::Home> home = context.projection.locate(pointer);
    if (!home) return error(GDI_ERROR_UID, "the source, with the UID {:#x}, is not a vertex of the projection", uid);
    source = *home;
    return {};
}

auto array_check(const void* array, const char* name) {
    return [=](const ProjectionCall& context) { return context.require_array(array, name); };
}

}  // namespace

int GDIX_GetKHopNeighbors(GDI_Vertex_uid array_of_uids[], size_t count, size_t* resultcount, size_t hops,
                          GDI_Constraint edge_constraint, GDI_Constraint vertex_constraint, int edge_orientation,
                          GDI_VertexHolder vertex) {
    return call_on(vertex, [&](Session& session, OpenTransaction& open, Vertex& source) -> Status {
        const Constraint* edges = nullptr;
        const Constraint* vertices = nullptr;
        GDI_TRY(check_orientation(edge_orientation));
        GDI_TRY(resolve_filter(session, *open.owner, edge_constraint, edges));
        GDI_TRY(resolve_filter(session, *open.owner, vertex_constraint, vertices));
        std::vector<bgdl::Pointer> reached;
        const analytics::KhopOptions options{hops, static_cast<unsigned>(edge_orientation), edges, vertices};
        GDI_TRY(khop(*open.transaction, source, options, reached));
        ArrayResult result(array_of_uids, count, resultcount);
        for (const bgdl::Pointer pointer : reached) result.add(open.owner->uid(pointer));
        return result.finish();
    });
}

int GDIX_BFS(int64_t depths[], GDI_Vertex_uid source, size_t max_hops, GDIX_Projection projection) {
    const auto work = [&](const ProjectionCall& context) -> Status {
        analytics::BfsOptions options{{}, max_hops, context.open.partition};
        GDI_TRY(locate_source(context, source, options.source));
        bfs(context.projection, options, {depths, context.projection.size()});
        return {};
    };
    return call_projection("GDIX_BFS", projection, array_check(depths, "depths"), work, source, max_hops);
}

int GDIX_PageRank(double scores[], size_t* iterations, double damping, size_t max_iterations, double tolerance,
                  GDIX_Projection projection) {
    const auto check = [&](const ProjectionCall& context) {
        if (damping >= 0 && damping <= 1 && tolerance >= 0) return context.require_array(scores, "scores");
        return error(GDI_ERROR_RANGE, "damping is {} and tolerance is {}; they must be from 0 to 1, and at least 0",
                     damping, tolerance);
    };
    const auto work = [&](const ProjectionCall& context) {
        const analytics::PageRankSummary summary =
            pagerank(context.projection, {damping, max_iterations, tolerance, context.open.partition},
                     {scores, context.projection.size()});
        if (iterations != nullptr) *iterations = summary.iterations;
        return Status();
    };
    return call_projection("GDIX_PageRank", projection, check, work, damping, max_iterations, tolerance);
}

int GDIX_WCC(uint64_t components[], GDIX_Projection projection) {
    const auto work = [&](const ProjectionCall& context) {
        wcc(context.projection, {components, context.projection.size()});
        return Status();
    };
    return call_projection("GDIX_WCC", projection, array_check(components, "components"), work);
}

int GDIX_CDLP(uint64_t communities[], size_t iterations, GDIX_Projection projection) {
    const auto work = [&](const ProjectionCall& context) {
        cdlp(context.projection, iterations, {communities, context.projection.size()});
        return Status();
    };
    return call_projection("GDIX_CDLP", projection, array_check(communities, "communities"), work, iterations);
}

int GDIX_LCC(double coefficients[], uint64_t* triangles, GDIX_Projection projection) {
    const auto work = [&](const ProjectionCall& context) {
        const analytics::LccSummary summary = lcc(context.projection, {coefficients, context.projection.size()});
        if (triangles != nullptr) *triangles = summary.triangles;
        return Status();
    };
    return call_projection("GDIX_LCC", projection, array_check(coefficients, "coefficients"), work);
}

int GDIX_SSSP(double distances[], GDI_Vertex_uid source, GDIX_Projection projection) {
    const auto work = [&](const ProjectionCall& context) -> Status {
        analytics::Home home{};
        GDI_TRY(context.open.require_weights());
        GDI_TRY(locate_source(context, source, home));
        sssp(context.projection, home, {distances, context.projection.size()});
        return {};
    };
    return call_projection("GDIX_SSSP", projection, array_check(distances, "distances"), work, source);
}
