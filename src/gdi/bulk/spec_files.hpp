// The three loaders of chapter 14 of the specification. Each is collective, as load(), and returns a warning if it
// left data out.
#pragma once

#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

struct SpecFile {
    std::string path;
    bool header = false;
    char field_delimiter = ',';
    char element_delimiter = ';';
    // Of the columns after the IDs.
    std::vector<const PropertyType*> types;
    // For every vertex or edge.
    std::vector<LabelId> labels;
};

struct SpecEdges {
    LabelId origin_label = LabelId::none;
    LabelId target_label = LabelId::none;
    bool directed = true;
};

Status load_vertex_file(Database& database, const SpecFile& file);
Status load_property_file(Database& database, const SpecFile& file, LabelId label);
Status load_edge_file(Database& database, const SpecFile& file, const SpecEdges& edges);

}  // namespace gdi::bulk
