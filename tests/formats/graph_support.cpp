#include "formats/graph_support.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "formats/export_plan.hpp"
#include "formats/types.hpp"

namespace gdi::formats {
namespace {

Outcome read_one_file(Entity entity, std::string_view content, const ReadOptions& options) {
    const Folder folder;
    const std::vector<Source> sources = {source_of(entity, {folder.write("f", content)}, {}, options)};
    Outcome alone = read_graph(sources, 1);
    for (uint32_t parts = 2; parts <= 8; ++parts) EXPECT_EQ(read_graph(sources, parts), alone) << parts << " parts";
    return alone;
}

}  // namespace

std::string row_text(const Row& row, const Schema& schema, const FileInfo& file) {
    const auto qualified = [&](uint32_t space, std::string_view key) {
        const std::string& name = schema.spaces[space].name;
        return fmt::format("{}{}{}", name, name.empty() ? "" : "/", key);
    };
    std::string text = qualified(file.space, row.key);
    if (file.entity == Entity::edge)
        text += (row.undirected ? "~" : ">") + qualified(file.target_space, row.target_key);
    if (file.entity == Entity::edge ? !row.id.empty() : row.id != row.key) text.append(" id=").append(row.id);
    for (const uint32_t label : row.labels) text += " :" + schema.labels[label];
    for (const Value& value : row.values) {
        const Property& property = schema.properties[value.property];
        text += fmt::format(" {}:{}=", property.name, type_name(property));
        append_value(property.type, value.data, ' ', text);
    }
    return text;
}

Outcome read_graph(const std::vector<Source>& sources, uint32_t parts) {
    // Each row starts with its file's number until the rows are in order.
    constexpr size_t kPrefix = 4;
    Outcome outcome = read_with(parts, sources[0].paths[0], [&](const Team& team, PartRows& found) -> Status {
        GraphReader reader;
        GDI_TRY(reader.open(sources, team));
        Summary all;
        for (size_t file = 0; file < reader.files().size(); ++file) {
            const FileInfo& info = reader.files()[file];
            found.positions.clear();
            GDI_TRY(reader.start(file));
            for (auto rows = reader.next(); !rows.empty(); rows = reader.next()) {
                for (const Row& row : rows) {
                    found.rows.push_back(fmt::format("{:{}}{}", file, kPrefix, row_text(row, reader.schema(), info)));
                    found.positions.push_back(row.position);
                }
            }
            GDI_TRY(reader.finish());
            all.rows += info.summary.rows;
            all.first_lines = info.summary.first_lines;
            for (const std::string& notice : info.summary.notices) all.notices.push_back(notice);
            for (const std::string& row : info.summary.skipped_rows) all.skipped_rows.push_back(row);
        }
        found.summary = all;
        return {};
    });
    std::stable_sort(outcome.rows.begin(), outcome.rows.end(), [](const std::string& a, const std::string& b) {
        return a.compare(0, kPrefix, b, 0, kPrefix) < 0;
    });
    for (std::string& row : outcome.rows) row.erase(0, kPrefix);
    return outcome;
}

Outcome read_vertices(std::string_view content, const ReadOptions& options) {
    return read_one_file(Entity::vertex, content, options);
}

Outcome read_edges(std::string_view content, const ReadOptions& options) {
    return read_one_file(Entity::edge, content, options);
}

Source source_of(Entity entity, Texts paths, Texts labels, const ReadOptions& options) {
    return {entity, std::move(paths), std::move(labels), {}, {}, options};
}

}  // namespace gdi::formats
