// Counts what a database holds.
#pragma once

#include <array>
#include <vector>

#include "gdi/database/database.hpp"

namespace gdi::command {

struct Census {
    struct Share {
        uint64_t vertices = 0;
        // Those that start at these vertices.
        uint64_t edges = 0;
        uint64_t pool_bytes = 0;
        uint64_t table_bytes = 0;
    };
    // How many have each label or property type, by its number.
    struct Counts {
        std::vector<uint64_t> labels;
        std::vector<uint64_t> properties;
    };

    Share total;
    std::vector<Share> ranks;
    uint64_t undirected_edges = 0;
    Counts of_vertices;
    Counts of_edges;
    // Entry k counts the vertices whose degree has k bits.
    std::array<uint64_t, 33> degrees{};
    uint64_t highest_degree = 0;
};

// Collective, while nobody writes. The result is the same on every rank.
Census take_census(Database& database);

}  // namespace gdi::command
