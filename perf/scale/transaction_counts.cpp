#include "api/session.hpp"
#include "counts.hpp"
#include "gdi/bulk/generator.hpp"
#include "oltp/workload.h"

namespace gdi::scale {
namespace {

void must_succeed(int code) {
    if (code != GDI_SUCCESS) must(error(code, "{}", api::current_session->last_error().message()));
}

class Driver {
public:
    Driver(fabric::Job& job, const oltp_graph& graph) : job_(job), graph_(graph) {}

    // The mean cost of one transaction.
    nlohmann::ordered_json run(size_t operation, uint64_t transactions) {
        // Each run passes for another rank, so that it picks other vertices and creates other IDs.
        constexpr int kMostRuns = 3 * OLTP_OPERATIONS;
        oltp_mix mix{"one operation", {}};
        mix.per_mille[operation] = 1000;
        const oltp_plan plan{&mix, transactions, 1, runs_++, kMostRuns, 0, [](int) { return false; }};
        std::vector<oltp_tally> tallies(OLTP_OPERATIONS);
        const fabric::Counters before = job_.counters();
        must_succeed(oltp_run(&graph_, &plan, tallies.data()));
        job_.drain();
        const auto mean = [&](uint64_t fabric::Counters::* counter) {
            return static_cast<double>(job_.counters().*counter - before.*counter) / static_cast<double>(transactions);
        };
        return {{"trips", mean(&fabric::Counters::trips)},
                {"messages", mean(&fabric::Counters::operations)},
                {"atomics", mean(&fabric::Counters::atomics)},
                {"bytes", mean(&fabric::Counters::bytes)}};
    }

private:
    fabric::Job& job_;
    oltp_graph graph_;
    int runs_ = 0;
};

nlohmann::ordered_json drive(fabric::Job& job, const oltp_graph& graph, uint64_t transactions) {
    // Enough to have asked nearly every rank for spare blocks.
    const uint64_t warm_up = uint64_t{4} * job.size();
    Driver driver(job, graph);
    nlohmann::ordered_json costs;
    // Deleting comes last, so that the others find their vertices.
    for (const oltp_operation operation : {OLTP_GET_PROPERTIES, OLTP_COUNT_EDGES, OLTP_GET_EDGES, OLTP_UPDATE_PROPERTY,
                                           OLTP_ADD_EDGE, OLTP_ADD_VERTEX, OLTP_DELETE_VERTEX}) {
        if (operation == OLTP_ADD_VERTEX) driver.run(operation, warm_up);
        costs[oltp_operation_names[operation]] = driver.run(operation, transactions);
    }
    return costs;
}

}  // namespace

nlohmann::ordered_json count_transactions(const JobShape& shape, const Workload& workload) {
    const uint64_t vertices = uint64_t{1} << workload.scale;
    // The default table would take 4 MiB on each of the ranks, which share one machine here.
    const DatabaseOptions options{.memory_size = shape.memory,
                                  .table_roots = static_cast<uint32_t>(vertices / shape.ranks + 256)};
    simulator::Options simulation = shape.options();
    simulation.per_rank = {reinterpret_cast<void**>(&api::current_session)};
    nlohmann::ordered_json costs;
    must(simulator::simulate(simulation, [&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        api::SessionScope scope(communicator);
        std::unique_ptr<Database> database;
        bulk::Report report;
        oltp_graph graph{nullptr, nullptr, nullptr, vertices};
        must(Database::create(communicator, options, database));
        must(bulk::generate(*database, bulk::GeneratorOptions::oltp(workload.scale), report));
        must(scope.session().adopt(std::move(database), graph.database));
        must_succeed(GDI_GetLabelFromName(&graph.label, bulk::generated_label(0).c_str(), graph.database));
        must_succeed(GDI_GetPropertyTypeFromName(&graph.property, bulk::generated_property(0).c_str(), graph.database));
        if (job.rank() == Rank{0}) costs = drive(job, graph, workload.transactions);
        while (costs.is_null()) simulator::sleep(std::chrono::milliseconds(10));
    }));
    return costs;
}

}  // namespace gdi::scale
