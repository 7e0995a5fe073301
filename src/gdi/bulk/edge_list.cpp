#include "gdi/bulk/edge_list.hpp"

#include <charconv>
#include <cmath>

#include "formats/edge_list.hpp"
#include "gdi/bulk/file_source.hpp"

namespace gdi::bulk {
namespace {

bool parse_weight(std::string_view text, double& weight) {
    if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
    const auto [stop, trouble] = std::from_chars(text.data(), text.data() + text.size(), weight);
    return trouble == std::errc() && stop == text.data() + text.size() && std::isfinite(weight);
}

class ListedVertices final : public FileSource<VertexRow, formats::ListReader> {
public:
    using FileSource::FileSource;

    bool feed(Sink<VertexRow>& sink) override {
        const auto rows = reader_.next();
        for (const formats::ListRow& row : rows) {
            sink.add({static_cast<Position>(row.position), text_bytes(row.source), {}, {}, {}});
        }
        return !rows.empty();
    }
};

class ListedEdges final : public FileSource<EdgeRow, formats::ListReader> {
public:
    ListedEdges(formats::ListReader& reader, Report& report, bool directed, PropertyId weight)
        : FileSource(reader, report), directed_(directed) {
        append_record(weighted_, weight, bytes_of(0.0));
    }

    bool feed(Sink<EdgeRow>& sink) override {
        const auto rows = reader_.next();
        for (const formats::ListRow& row : rows) {
            const auto position = static_cast<Position>(row.position);
            Bytes records;
            if (double weight = 0; !row.weight.empty()) {
                if (!parse_weight(row.weight, weight)) {
                    sink.reject(position, fmt::format("the weight {} is not a number", printable(row.weight)));
                    continue;
                }
                store(weighted_.data() + record_size(0), weight);
                records = weighted_;
            }
            sink.add({position, {text_bytes(row.source)}, {text_bytes(row.target)}, directed_, records});
        }
        return !rows.empty();
    }

private:
    bool directed_;
    Buffer weighted_;
};

Status open_list(Database& database, const std::string& path, formats::Entity entity, bool skip_bad_rows,
                 formats::ListReader& reader) {
    formats::ListOptions options;
    options.entity = entity;
    options.skip_bad_rows = skip_bad_rows;
    return reader.open(path, options, formats::team_of(database.communicator()));
}

Status feed_lists(Database& database, const EdgeListOptions& options, Loader& loader) {
    formats::ListReader edges;
    GDI_TRY(open_list(database, options.edges, formats::Entity::edge, options.skip_bad_rows, edges));
    if (!options.vertices.empty()) {
        formats::ListReader vertices;
        GDI_TRY(open_list(database, options.vertices, formats::Entity::vertex, options.skip_bad_rows, vertices));
        ListedVertices source(vertices, loader.report());
        GDI_TRY(loader.add(source));
    }
    const formats::ListLayout layout = edges.layout();
    PropertyId weight{};
    if (layout.columns >= 3) GDI_TRY(weight_type(loader, weight));
    ListedEdges source(edges, loader.report(), !options.undirected && !layout.undirected, weight);
    GDI_TRY(loader.add(source));
    if (layout.columns >= 4)
        loader.report().notices.push_back(edges.summary().name + ": the fourth column is left out");
    return {};
}

}  // namespace

Status weight_type(Loader& loader, PropertyId& id) {
    return loader.property_type(
        {.name = std::string(kWeightName), .datatype = GDI_DOUBLE, .size_rule = GDI_FIXED_SIZE, .count = 1}, id);
}

Status load_edge_list(Database& database, const EdgeListOptions& options, Report& report) {
    const Options how{.create_endpoints = options.vertices.empty(),
                      .skip_bad_rows = options.skip_bad_rows,
                      .dedupe = options.dedupe,
                      .advice = "; fix the row or pass --skip-bad-rows"};
    return load(database, "loading an edge list", how, report,
                [&](Loader& loader) { return feed_lists(database, options, loader); });
}

}  // namespace gdi::bulk
