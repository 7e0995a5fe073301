// Reads whole graphs as text, for tests of GraphReader and of the writers.
#pragma once

#include "formats/graph_reader.hpp"
#include "formats/support.hpp"

namespace gdi::formats {

// A row is "KEY" or "KEY>KEY" ("~" if undirected), each key after "SPACE/" if it has one; then " id=ID" if that is not
// the key, " :LABEL" for each label, and " NAME:TYPE=VALUE" for each value.
std::string row_text(const Row& row, const Schema& schema, const FileInfo& file);

// The rows in the order of the files, and the lines of the last file.
Outcome read_graph(const std::vector<Source>& sources, uint32_t parts);

// One file called "f", on 1 to 8 parts.
Outcome read_vertices(std::string_view content, const ReadOptions& options = {});
Outcome read_edges(std::string_view content, const ReadOptions& options = {});

Source source_of(Entity entity, Texts paths, Texts labels = {}, const ReadOptions& options = {});

// Default options, as changed by `change`.
template <class Change>
ReadOptions options_with(Change change) {
    ReadOptions options;
    change(options);
    return options;
}

}  // namespace gdi::formats
