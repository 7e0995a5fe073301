// Runs the workload of `gdi bench oltp` on the reference implementation, and prints the same JSON without latencies.
//
//     mpirun -n 2 reference_oltp STEM SCALE TRANSACTIONS SKEW [MIX...]
//
// The loaded graph is kept in files whose names begin with STEM. With the MIX "load", that is all that happens.
#include <algorithm>
#include <bit>
#include <cinttypes>
#include <string_view>

#include "reference_graph.hpp"
// After the reference's header, which needs C linkage.
#include "workload.h"

namespace {

using peer::insist;
using Tallies = std::array<oltp_tally, OLTP_OPERATIONS>;

bool is_conflict(int code) {
    return code == GDI_ERROR_TRANSACTION_CRITICAL || code == GDI_ERROR_TRANSACTION_COMMIT_FAIL;
}

oltp_graph create(const peer::Graph& source, uint64_t transactions) {
    // No mix takes a block in more than half of its transactions. Few sizes mean few files.
    const uint64_t spare_blocks = std::bit_ceil(std::max(transactions / 2, source.vertices() / 2));
    oltp_graph graph{source.create_database(spare_blocks), nullptr, nullptr, source.vertices()};
    insist(GDI_CreateLabel("Label0", graph.database, &graph.label), "GDI_CreateLabel");
    insist(GDI_CreatePropertyType("property0", GDI_SINGLE_ENTITY, GDI_BYTE, GDI_FIXED_SIZE, OLTP_VALUE_SIZE,
                                  graph.database, &graph.property),
           "GDI_CreatePropertyType");
    return graph;
}

// Also undoes what a mix has changed.
void load(const peer::Graph& source, const std::string& stem, const oltp_graph& graph) {
    source.load(graph.database, stem, true, [&](uint64_t number, GDI_Transaction transaction) {
        const std::string id = std::to_string(number);
        const std::string value(OLTP_VALUE_SIZE, 'v');
        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
        insist(GDI_CreateVertex(id.data(), id.size(), transaction, &vertex), "GDI_CreateVertex");
        insist(GDI_AddLabelToVertex(graph.label, vertex), "GDI_AddLabelToVertex");
        insist(GDI_AddPropertyToVertex(value.data(), value.size(), graph.property, vertex), "GDI_AddPropertyToVertex");
        return vertex;
    });
}

// Returns the seconds until the last rank is done.
double measure(const oltp_graph& graph, const oltp_plan& plan, Tallies& tallies) {
    insist(oltp_warm_up(&graph, &plan), "the warm-up");
    MPI_Barrier(MPI_COMM_WORLD);
    const uint64_t began = oltp_nanoseconds();
    insist(oltp_run(&graph, &plan, tallies.data()), plan.mix->name);
    MPI_Barrier(MPI_COMM_WORLD);
    const double seconds = static_cast<double>(oltp_nanoseconds() - began) / 1e9;
    MPI_Allreduce(MPI_IN_PLACE, tallies.data(), sizeof tallies / sizeof(uint64_t), MPI_UINT64_T, MPI_SUM,
                  MPI_COMM_WORLD);
    return seconds;
}

void print_mix(const oltp_mix& mix, const Tallies& tallies, double seconds) {
    double committed = 0;
    double failed = 0;
    double absent = 0;
    std::printf(R"({"name": "%s", "operations": {)", mix.name);
    for (size_t i = 0; i < tallies.size(); ++i) {
        committed += static_cast<double>(tallies[i].committed);
        failed += static_cast<double>(tallies[i].failed);
        absent += static_cast<double>(tallies[i].absent);
        std::printf(R"(%s"%s": {"committed": %)" PRIu64 R"(, "failed": %)" PRIu64 "}", i == 0 ? "" : ", ",
                    oltp_operation_names[i], tallies[i].committed, tallies[i].failed);
    }
    std::printf(R"(}, "seconds": %.6f, "committed_per_second": %.1f, "failed_share": %.8f, "absent_share": %.8f})",
                seconds, committed / seconds, failed / (committed + failed), absent / (committed + failed));
}

}  // namespace

int main(int argc, char** argv) {
    const peer::World world(argc, argv);
    if (argc < 5) peer::give_up("usage: reference_oltp STEM SCALE TRANSACTIONS SKEW [MIX...]");
    const peer::Graph source(world, peer::number_from(argv[2], 1, peer::kMostScale, "SCALE"));
    // New vertices' IDs must keep to seven digits too.
    const uint64_t transactions = peer::number_from(argv[3], 1, 25'000'000 / world.ranks, "TRANSACTIONS");
    const double skew = std::strtod(argv[4], nullptr);
    if (!(skew >= 0 && skew < 1)) peer::give_up("SKEW must be from 0 to below 1");
    const std::vector<std::string_view> wanted(argv + 5, argv + argc);
    oltp_graph graph = create(source, transactions);
    if (wanted == std::vector<std::string_view>{"load"}) {
        load(source, argv[1], graph);
        return GDI_FreeDatabase(&graph.database);
    }

    const bool leads = world.rank == 0;
    if (leads) {
        std::printf(R"({"vertices": %)" PRIu64 R"(, "edges": %)" PRIu64 R"(, "mixes": [)", source.vertices(),
                    source.edges());
    }
    const char* separator = "\n";
    for (const oltp_mix& mix : oltp_mixes) {
        if (!wanted.empty() && std::ranges::find(wanted, mix.name) == wanted.end()) continue;
        oltp_plan plan{};
        plan.mix = &mix;
        plan.transactions = transactions;
        plan.seed = 1;
        plan.rank = world.rank;
        plan.ranks = world.ranks;
        plan.skew = skew;
        plan.is_conflict = is_conflict;
        Tallies tallies{};
        load(source, argv[1], graph);
        const double seconds = measure(graph, plan, tallies);
        if (!leads) continue;
        std::fputs(separator, stdout);
        print_mix(mix, tallies, seconds);
        separator = ",\n";
    }
    if (leads) std::puts("]}");
    return GDI_FreeDatabase(&graph.database);
}
