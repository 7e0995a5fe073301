#include "gdi/bulk/edge_list.hpp"

#include "gdi/bulk/graph_files.hpp"

namespace gdi::bulk {

Status weight_type(Loader& loader, PropertyId& id) {
    return loader.property_type(
        {.name = std::string(kWeightName), .datatype = GDI_DOUBLE, .size_rule = GDI_FIXED_SIZE, .count = 1}, id);
}

Status load_edge_list(Database& database, const EdgeListOptions& options, Report& report) {
    GraphFiles files{{}, options.dedupe, options.skip_bad_rows};
    formats::ReadOptions how;
    if (options.undirected) how.undirected = true;
    files.sources.push_back({formats::Entity::edge, {options.edges}, {}, {}, {}, how});
    if (!options.vertices.empty())
        files.sources.push_back({formats::Entity::vertex, {options.vertices}, {}, {}, {}, {}});
    return load_files(database, std::move(files), report);
}

}  // namespace gdi::bulk
