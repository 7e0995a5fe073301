// A short way to call load_files() for one file of edges.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

// The double property that an edge list's third column becomes, and that the generator's weights are.
inline constexpr std::string_view kWeightName = "weight";

struct EdgeListOptions {
    std::string edges;
    // A file of IDs. With one, an edge to any other ID is a bad row; without, every ID in the edges is a vertex.
    std::string vertices;
    // A file that calls itself undirected is so anyway.
    bool undirected = false;
    bool dedupe = false;
    bool skip_bad_rows = false;
};

// Collective, as load().
Status load_edge_list(Database& database, const EdgeListOptions& options, Report& report);

// Finds or makes the property type named kWeightName.
Status weight_type(Loader& loader, PropertyId& id);

}  // namespace gdi::bulk
