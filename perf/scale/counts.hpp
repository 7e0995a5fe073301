// What the production code sends and keeps in one simulated job. Counts do not depend on the machine's speed.
#pragma once

#include <nlohmann/json.hpp>

#include "simulator/simulator.hpp"

namespace gdi::scale {

struct JobShape {
    uint32_t ranks = 2;
    uint32_t ranks_per_host = 1;
    simulator::Fabric fabric = simulator::Fabric::cxi;
    // Of the database, per rank.
    uint64_t memory = uint64_t{1} << 30;

    simulator::Options options() const {
        return {.ranks = ranks,
                .fabric = fabric,
                .ranks_per_host = ranks_per_host,
                .steady = true,
                .memory_per_rank = 4 * memory,
                .max_steps = UINT64_MAX};
    }
};

struct Workload {
    uint32_t scale = 12;          // the graph has 2^scale vertices
    uint32_t transactions = 300;  // of each operation
};

// Both throw Failure.

// Start-up, memory with an empty database, and each collective.
nlohmann::ordered_json count_job(const JobShape& shape);
// Each OLTP operation, run by rank 0 alone, so that nothing conflicts.
nlohmann::ordered_json count_transactions(const JobShape& shape, const Workload& workload);

inline void must(const Status& status) {
    if (status.failed()) throw Failure(status);
}

inline void must(const simulator::Report& report) {
    if (const std::string trouble = report.trouble(); !trouble.empty()) must(error(GDI_ERROR_OTHER, "{}", trouble));
}

}  // namespace gdi::scale
