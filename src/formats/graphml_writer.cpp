#include "formats/graphml_writer.hpp"

#include "formats/escape.hpp"
#include "formats/text.hpp"

namespace gdi::formats {
namespace {

// Parsers change raw tabs and line ends, so these become references too.
void append_xml(std::string_view text, std::string& out) {
    for (const char c : text) {
        if (has("<>&\"'\t\n\r", c)) {
            out += fmt::format("&#{};", static_cast<int>(c));
        } else {
            out += c;
        }
    }
}

// XML has no way to write some characters, or bytes that are not UTF-8.
void append_xml(std::string_view text, bool escaped, std::string& out) {
    std::string plain;
    if (escaped) append_escaped(text, "", plain);
    append_xml(escaped ? plain : text, out);
}

std::string_view graphml_type(Type type, const ColumnNeeds& needs) {
    if (needs.list || needs.multiple) return "string";
    if (type == Type::boolean) return "boolean";
    if (type == Type::int64 || type == Type::uint32) return "long";
    if (type < Type::uint64) return "int";
    if (type == Type::float32) return "float";
    return type == Type::float64 ? "double" : "string";
}

bool is_data_column(const ExportPlan& plan, size_t column) {
    const bool fixed_data = column == static_cast<size_t>(Fixed::id) || column == static_cast<size_t>(Fixed::labels);
    return plan.columns()[column].used && (column >= kFixedColumns || fixed_data);
}

char key_letter(const ExportPlan& plan) {
    return plan.entity() == Entity::vertex ? 'v' : 'e';
}

void declare_keys(const ExportPlan& plan, std::string& out) {
    for (size_t column = 0; column < plan.columns().size(); ++column) {
        if (!is_data_column(plan, column)) continue;
        Property property{column == static_cast<size_t>(Fixed::id) ? "gdi_id" : "labels"};
        if (column >= kFixedColumns) property = plan.schema().properties[column - kFixedColumns];
        out += fmt::format(R"(<key id="{}{}" for="{}" attr.type="{}" attr.name=")", key_letter(plan), column,
                           plan.entity() == Entity::vertex ? "node" : "edge",
                           graphml_type(property.type, plan.columns()[column]));
        append_xml(property.name, !is_plain_text(property.name), out);
        out += "\"/>\n";
    }
}

void append_data(const ExportPlan& plan, const CellTexts& cells, std::string& out) {
    for (size_t column = 0; column < plan.columns().size(); ++column) {
        if (!is_data_column(plan, column) || cells.get(column) == nullptr) continue;
        out += fmt::format(R"(<data key="{}{}">)", key_letter(plan), column);
        append_xml(*cells.get(column), out);
        out += "</data>";
    }
}

}  // namespace

std::string GraphmlWriter::opening() const {
    std::string out =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    declare_keys(vertices_, out);
    declare_keys(edges_, out);
    // Some readers refuse a mixture of the default and its opposite, so a graph of one kind must have it as its
    // default.
    return out + fmt::format("<graph edgedefault=\"{}\">\n", edges_.all_undirected() ? "undirected" : "directed");
}

// Vertices and edges must spell a key alike.
void GraphmlWriter::append_key(std::string_view key, std::string& out) const {
    append_xml(key, vertices_.column(Fixed::key).escaped(), out);
}

void GraphmlWriter::append_vertex(const Row& row, std::string& out) {
    vertex_cells_.set(row);
    out += "<node id=\"";
    append_key(row.key, out);
    out += "\">";
    append_data(vertices_, vertex_cells_, out);
    out += "</node>\n";
}

void GraphmlWriter::append_edge(const Row& row, std::string& out) {
    edge_cells_.set(row);
    out += "<edge source=\"";
    append_key(row.key, out);
    out += "\" target=\"";
    append_key(row.target_key, out);
    out += row.undirected && !edges_.all_undirected() ? R"(" directed="false">)" : "\">";
    append_data(edges_, edge_cells_, out);
    out += "</edge>\n";
}

}  // namespace gdi::formats
