// What `gdi algo` prints about a run.
#pragma once

#include "algo/algorithms.hpp"
#include "queries/bi2.hpp"

namespace gdi::command {

struct AlgorithmReport {
    const Algorithm* algorithm = nullptr;
    std::string graph;
    // Of the projection, if there is one.
    std::optional<uint64_t> vertices;
    std::optional<uint64_t> edges;
    // On the rank that has most.
    uint64_t projection_bytes = 0;
    uint32_t ranks = 0;
    std::string provider;
    std::optional<std::string> source;
    double load_seconds = 0;
    double projection_seconds = 0;
    double compute_seconds = 0;
    AlgorithmResult result;
    // In place of the result's top rows.
    std::vector<queries::Bi2Row> tags;

    std::string as_text() const;
    std::string as_json() const;
};

}  // namespace gdi::command
