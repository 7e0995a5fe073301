#include "formats/csv_writer.hpp"

#include "formats/escape.hpp"
#include "formats/limits.hpp"
#include "formats/text.hpp"
#include "formats/types.hpp"

namespace gdi::formats {
namespace {

void append_cell(std::string_view text, bool guard, bool is_title, std::string& out) {
    // The first characters keep a cell from passing for a header, a single-quoted text or a spreadsheet's error.
    const bool quote = text.empty() || guard || has(is_title ? "#%" : "#':", text[0]) || trim(text) != text ||
                       text.find_first_of(",\"\r\n") != std::string_view::npos;
    if (!quote) {
        out += text;
        return;
    }
    out += guard ? "\"'" : "\"";
    for (const char c : text) out.append(c == '"' ? 2 : 1, c);
    out += '"';
}

// neo4j-admin's nearest type, and our words for what it cannot say.
std::string property_title(const Property& property, const ColumnNeeds& needs, std::string& words) {
    const bool lists = needs.list && needs.multiple;
    const std::string_view base = lists ? "string" : neo4j_type_name(property.type);
    if (type_named(base) != property.type) words.append(" ").append(type_name(property.type));
    if (needs.multiple && !is_string(property.type)) words += lists ? " lists" : " multiple";
    std::string title;
    if (needs.escaped()) {
        append_escaped(property.name, "(){}=+-@'\r\n", title);
    } else {
        title = property.name;
    }
    return fmt::format("{}:{}{}", title, base, needs.list || needs.multiple ? "[]" : "");
}

std::string fixed_title(Fixed fixed, Entity entity, const ColumnNeeds& needs, std::string& words) {
    const bool edges = entity == Entity::edge;
    switch (fixed) {
        case Fixed::key:
            return edges ? ":START_ID" : ":ID";
        case Fixed::target_key:
            return ":END_ID";
        case Fixed::id:
            words = " id";
            return "gdi_id:string";
        case Fixed::labels:
            if (edges && needs.multiple) words = " multiple";
            return edges ? ":TYPE" : ":LABEL";
        default:
            words = " undirected";
            return "gdi_undirected:boolean";
    }
}

}  // namespace

std::string CsvWriter::title(size_t column) const {
    const ColumnNeeds& needs = plan_.columns()[column];
    std::string words;
    std::string title = column < kFixedColumns
                            ? fixed_title(static_cast<Fixed>(column), plan_.entity(), needs, words)
                            : property_title(plan_.schema().properties[column - kFixedColumns], needs, words);
    if (needs.escaped()) words += " escaped";
    if (guarded(column)) words += " guarded";
    if (!words.empty()) title += fmt::format("{{gdi:{}}}", words.substr(1));
    return title;
}

std::string CsvWriter::header() const {
    std::string out;
    for (size_t column = 0; column < plan_.columns().size(); ++column) {
        if (!plan_.columns()[column].used) continue;
        if (column > 0) out += ',';
        append_cell(title(column), false, true, out);
    }
    return out + '\n';
}

Status CsvWriter::append(const Row& row, std::string& out) {
    cells_.set(row);
    const size_t start = out.size();
    bool fits = std::max({row.key.size(), row.target_key.size(), row.id.size()}) <= kMaxIdSize;
    for (size_t column = 0; column < plan_.columns().size(); ++column) {
        if (!plan_.columns()[column].used) continue;
        if (column > 0) out += ',';
        if (const std::string* text = cells_.get(column)) {
            const bool guard = guarded(column) && needs_guard(*text);
            append_cell(*text, guard, false, out);
            fits = fits && text->size() + (guard ? 1 : 0) <= kMaxFieldSize;
        }
    }
    if (fits && out.size() - start <= kMaxRowSize) {
        out += '\n';
        return {};
    }
    out.resize(start);
    return error(GDI_ERROR_SIZE_LIMIT,
                 "{} {} is past the limits of {} KiB for an ID, {} MiB for a field and {} MiB for a row",
                 plan_.entity() == Entity::edge ? "an edge from" : "vertex", printable(row.key), kMaxIdSize >> 10,
                 kMaxFieldSize >> 20, kMaxRowSize >> 20);
}

}  // namespace gdi::formats
