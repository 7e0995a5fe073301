// What `gdi algo` prints about a run.
#pragma once

#include "algo/algorithms.hpp"

namespace gdi::command {

struct AlgorithmReport {
    const Algorithm* algorithm = nullptr;
    std::string graph;
    uint64_t vertices = 0;
    uint64_t edges = 0;
    uint32_t ranks = 0;
    std::string provider;
    std::optional<std::string> source;
    double load_seconds = 0;
    double projection_seconds = 0;
    double compute_seconds = 0;
    AlgorithmResult result;

    std::string as_text() const;
    std::string as_json() const;
};

}  // namespace gdi::command
