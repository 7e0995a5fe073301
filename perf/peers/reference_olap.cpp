// Times the reference's own PageRank, WCC and CDLP on the generator's graph: mpirun -n 2 reference_olap STEM SCALE
// [load]
//
// Each runs in a collective transaction, as in the reference's benchmarks. Vertices have an ID and nothing else, which
// is the least that it can be made to read. The loaded graphs are kept in files whose names begin with STEM.
#include "../samples.hpp"
#include "reference_graph.hpp"

extern "C" {
#include "queries.h"
}

namespace {

using peer::insist;

// Its PageRank counts the initial scores as an iteration, so this makes ten passes over the edges.
constexpr uint32_t kPageRankIterations = 11;
constexpr uint32_t kLabelIterations = 5;

GDI_Database load(const peer::Graph& graph, const std::string& stem, bool directed) {
    GDI_Database database = graph.create_database(0);
    graph.load(database, stem, directed, [](uint64_t number, GDI_Transaction transaction) {
        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
        insist(GDI_CreateVertex(&number, sizeof number, transaction, &vertex), "GDI_CreateVertex");
        return vertex;
    });
    return database;
}

// kernel(transaction, values, ids, count) allocates its two results.
template <class Value, class Kernel>
void measure(const peer::World& world, const std::string& name, GDI_Database database, Kernel&& kernel) {
    GDI_Transaction transaction = GDI_TRANSACTION_NULL;
    Value* values = nullptr;
    uint64_t* ids = nullptr;
    size_t count = 0;
    const double began = MPI_Wtime();
    insist(GDI_StartCollectiveTransaction(database, &transaction), "GDI_StartCollectiveTransaction");
    insist(kernel(transaction, &values, &ids, &count), name.c_str());
    insist(GDI_CloseCollectiveTransaction(&transaction, GDI_TRANSACTION_COMMIT), "GDI_CloseCollectiveTransaction");
    const double seconds = MPI_Wtime() - began;
    std::free(values);
    std::free(ids);
    auto results = static_cast<double>(count);
    MPI_Allreduce(MPI_IN_PLACE, &results, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
    if (world.rank != 0) return;
    perf::print_samples(name + ", seconds", {seconds});
    perf::print_samples(name + ", results", {results});
}

}  // namespace

int main(int argc, char** argv) {
    const peer::World world(argc, argv);
    if (argc != 3 && argc != 4) peer::give_up("usage: reference_olap STEM SCALE [load]");
    const peer::Graph graph(world, peer::number_from(argv[2], 1, peer::kMostScale, "SCALE"));
    const uint64_t vertices = graph.vertices();
    const bool runs = argc == 3;

    // Its PageRank takes only directed edges, and the other two only undirected ones.
    GDI_Database database = load(graph, argv[1], true);
    if (runs) {
        measure<double>(world, "pagerank", database, [&](GDI_Transaction transaction, auto... results) {
            return nod_pagerank_nonblocking_sorted(vertices, transaction, kPageRankIterations, 0.85, results...);
        });
    }
    insist(GDI_FreeDatabase(&database), "GDI_FreeDatabase");
    database = load(graph, argv[1], false);
    if (runs) {
        measure<uint64_t>(world, "wcc", database, [&](GDI_Transaction transaction, auto... results) {
            return nod_wcc_pull_nonblocking_sorted(vertices, transaction, kLabelIterations, results...);
        });
        measure<uint64_t>(world, "cdlp", database, [&](GDI_Transaction transaction, auto... results) {
            return nod_cdlp_nonblocking_sorted(vertices, transaction, kLabelIterations, results...);
        });
    }
    if (world.rank == 0) perf::print_samples("edges", {static_cast<double>(graph.edges())});
    return GDI_FreeDatabase(&database);
}
