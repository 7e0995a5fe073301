// Imports two tables into memory, and then times point reads: gdi run -n 2 -- csv_import VERTICES EDGES
//
// The vertices must have the IDs from 0 up. A point read is a whole transaction that finds a random vertex by its ID
// and reads its degree; all ranks make them at once.
#include "api/session.hpp"
#include "gdi/bulk/graph_files.hpp"
#include "insist.hpp"
#include "oltp/workload.h"
#include "samples.hpp"

namespace {

using namespace gdi;
using perf::insist;

constexpr const char* kLabel = "Vertex";

formats::Source table_at(const char* path, formats::Entity entity) {
    formats::Source source;
    source.entity = entity;
    source.paths = {path};
    if (entity == formats::Entity::vertex) source.labels = {kLabel};
    return source;
}

std::vector<double> time_point_reads(api::Session& session, std::unique_ptr<Database> database, uint64_t vertices) {
    collectives::Communicator& communicator = session.communicator();
    const auto check = [&](int code) { insist(code == GDI_SUCCESS ? Status() : session.last_error()); };
    oltp_graph graph{};
    graph.vertices = vertices;
    insist(session.adopt(std::move(database), graph.database));
    check(GDI_GetLabelFromName(&graph.label, kLabel, graph.database));

    oltp_mix reads{"point reads", {}};
    reads.per_mille[OLTP_COUNT_EDGES] = 1000;
    oltp_plan plan{};
    plan.mix = &reads;
    plan.transactions = 300'000;
    plan.rank = static_cast<int>(number(communicator.rank()));
    plan.ranks = static_cast<int>(communicator.size());
    plan.is_conflict = [](int) { return false; };
    std::vector<oltp_tally> tallies(OLTP_OPERATIONS);
    std::vector<double> microseconds;
    for (plan.seed = 0; plan.seed < 6; ++plan.seed) {
        communicator.barrier();
        const uint64_t began = oltp_nanoseconds();
        check(oltp_run(&graph, &plan, tallies.data()));
        const auto nanoseconds = static_cast<double>(oltp_nanoseconds() - began);
        // The first batch warms up.
        if (plan.seed > 0) microseconds.push_back(nanoseconds / 1e3 / static_cast<double>(plan.transactions));
    }
    if (tallies[OLTP_COUNT_EDGES].absent != 0) throw Failure(error(GDI_ERROR_ARGUMENT, "the IDs are not 0, 1, 2, ..."));
    check(GDI_FreeDatabase(&graph.database));
    return microseconds;
}

}  // namespace

int main(int argc, char** argv) try {
    if (argc != 3) throw Failure(error(GDI_ERROR_ARGUMENT, "usage: csv_import VERTICES EDGES"));
    const auto job = fabric::Job::start(fabric::JobOptions::from_environment());
    collectives::Communicator communicator(*job);
    api::SessionScope scope(communicator);

    bulk::GraphFiles files;
    files.sources = {table_at(argv[1], formats::Entity::vertex), table_at(argv[2], formats::Entity::edge)};
    std::unique_ptr<Database> database;
    bulk::Report report;
    communicator.barrier();
    const auto start = job->now();
    insist(Database::create(communicator, {}, database));
    insist(bulk::load_files(*database, std::move(files), report));
    const double seconds = std::chrono::duration<double>(job->now() - start).count();

    const std::vector<double> reads = time_point_reads(scope.session(), std::move(database), report.vertices);
    if (job->rank() != Rank{0}) return 0;
    perf::print_samples("vertices", {static_cast<double>(report.vertices)});
    perf::print_samples("edges", {static_cast<double>(report.edges)});
    perf::print_samples("seconds", {seconds});
    perf::print_samples("point read, microseconds", reads);
    return 0;
} catch (const std::exception& trouble) {
    std::fprintf(stderr, "%s\n", trouble.what());
    return 1;
}
