// Loads files of any format that src/formats reads.
#pragma once

#include "formats/source.hpp"
#include "gdi/bulk/loader.hpp"

namespace gdi::bulk {

// With files of vertices, an edge to an unknown ID is a bad row. Without, every ID in the edges is a vertex.
struct GraphFiles {
    std::vector<formats::Source> sources;
    bool dedupe = false;
    // It overrides the sources' own option.
    bool skip_bad_rows = false;
};

// Collective, as load().
Status load_files(Database& database, GraphFiles files, Report& report, Meter meter = {});

}  // namespace gdi::bulk
