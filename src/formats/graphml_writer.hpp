// Writes rows as GraphML, for Gephi and its like: the opening, all vertices, all edges, and the closing.
#pragma once

#include <string>
#include <string_view>

#include "formats/export_plan.hpp"

namespace gdi::formats {

class GraphmlWriter {
public:
    // The plans must have seen every row, be agreed, and outlive the writer.
    GraphmlWriter(const ExportPlan& vertices, const ExportPlan& edges)
        : vertices_(vertices), edges_(edges), vertex_cells_(vertices), edge_cells_(edges) {}

    std::string opening() const;
    void append_vertex(const Row& row, std::string& out);
    void append_edge(const Row& row, std::string& out);
    static std::string_view closing() { return "</graph>\n</graphml>\n"; }

private:
    void append_key(std::string_view key, std::string& out) const;

    const ExportPlan& vertices_;
    const ExportPlan& edges_;
    CellTexts vertex_cells_;
    CellTexts edge_cells_;
};

}  // namespace gdi::formats
