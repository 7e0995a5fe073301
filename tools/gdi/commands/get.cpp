// gdi get: one vertex, with its properties and edges.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "formats/export_plan.hpp"
#include "formats/types.hpp"
#include "graph_input.hpp"
#include "graph_rows.hpp"
#include "progress.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

using VertexJson = nlohmann::ordered_json;

std::string one_line(const VertexJson& json) {
    return json.dump(-1, ' ', false, VertexJson::error_handler_t::replace);
}

// What JSON has no word for is a string: dates, decimals, bytes, NaN and the infinities.
VertexJson element_as_json(formats::Type type, Bytes element) {
    std::string text;
    formats::append_value(type, element, ' ', text);
    if (type > formats::Type::float64 || !VertexJson::accept(text)) return text;
    return VertexJson::parse(text);
}

VertexJson property_value_as_json(const formats::Property& property, Bytes value) {
    const size_t size = formats::element_size(property.type);
    if (formats::is_string(property.type) || (!property.list && value.size() == size)) {
        return element_as_json(property.type, value);
    }
    VertexJson list = VertexJson::array();
    for (size_t at = 0; at < value.size(); at += size) {
        list.push_back(element_as_json(property.type, value.subspan(at, size)));
    }
    return list;
}

VertexJson row_labels_as_json(const formats::Schema& schema, const formats::Row& row) {
    VertexJson labels = VertexJson::array();
    for (const uint32_t label : row.labels) labels.push_back(schema.labels[label]);
    return labels;
}

VertexJson row_properties_as_json(const formats::Schema& schema, const formats::Row& row) {
    VertexJson properties = VertexJson::object();
    for (const formats::Value& value : row.values) {
        const formats::Property& property = schema.properties[value.property];
        if (property.multiple) {
            properties[property.name].push_back(property_value_as_json(property, value.data));
        } else {
            properties[property.name] = property_value_as_json(property, value.data);
        }
    }
    return properties;
}

VertexJson vertex_name_as_json(const Catalog& catalog, LocalVertex& vertex) {
    VertexJson name{{"id", nullptr}, {"labels", VertexJson::array()}};
    if (!vertex.id().empty()) name["id"] = std::string(as_text(vertex.id()));
    vertex.attributes().for_each_label(
        [&](LabelId label) { name["labels"].push_back(catalog.labels.find(label)->name); });
    return name;
}

// Collective. Every rank's lines, in order, on rank 0.
std::vector<std::string> gather_lines(collectives::Communicator& communicator, const std::string& mine) {
    const auto all = communicator.gatherv(text_bytes(mine), Rank{0});
    std::vector<std::string> lines;
    for (std::string_view rest = as_text(all.values); !rest.empty(); rest.remove_prefix(lines.back().size() + 1)) {
        lines.emplace_back(rest.substr(0, rest.find('\n')));
    }
    std::ranges::sort(lines);
    return lines;
}

// Collective; the result is rank 0's. A loop is listed once.
VertexJson describe_vertex(Database& database, bgdl::Pointer wanted) {
    const Progress progress(database.job().rank(), "finding the edges");
    GraphRows rows(database, [&](LocalVertex& vertex) {
        const char marker = vertex.pointer() == wanted ? '*' : ' ';
        return marker + one_line(vertex_name_as_json(database.catalog(), vertex));
    });
    std::string own;
    if (LocalVertex vertex(database.pool()); wanted.rank() == database.job().rank() && vertex.open(wanted.block())) {
        VertexJson json = vertex_name_as_json(database.catalog(), vertex);
        json["properties"] = row_properties_as_json(rows.schema(), rows.row_of(vertex));
        own = one_line(json) + '\n';
    }
    std::string edges;
    const auto add_edge = [&](const formats::Row& row) {
        const bool outgoing = row.key.starts_with('*');
        const char* const direction = outgoing ? "out" : "in";
        VertexJson edge{{"direction", row.undirected ? "undirected" : direction},
                        {"vertex", VertexJson::parse((outgoing ? row.target_key : row.key).substr(1))},
                        {"labels", row_labels_as_json(rows.schema(), row)},
                        {"properties", row_properties_as_json(rows.schema(), row)}};
        if (!row.id.empty()) edge["id"] = std::string(row.id);
        edges += one_line(edge) + '\n';
    };
    const auto touches = [&](bgdl::Pointer origin, bgdl::Pointer target) {
        return origin == wanted || target == wanted;
    };
    static_cast<void>(rows.for_each_edge(touches, add_edge, [] { return Status(); }));

    VertexJson result;
    for (const std::string& line : gather_lines(database.communicator(), own)) result = VertexJson::parse(line);
    result["edges"] = VertexJson::array();
    for (const std::string& line : gather_lines(database.communicator(), edges)) {
        result["edges"].push_back(VertexJson::parse(line));
    }
    return result;
}

// Text is quoted, so that it cannot act on the terminal.
std::string vertex_as_text(const VertexJson& vertex) {
    const auto labels = [](const VertexJson& owner) {
        return owner["labels"].empty() ? std::string() : ' ' + one_line(owner["labels"]);
    };
    std::string text = fmt::format("Vertex {}{}\n", one_line(vertex["id"]), labels(vertex));
    for (const auto& property : vertex["properties"].items()) {
        text += fmt::format("  {}: {}\n", printable(property.key()), one_line(property.value()));
    }
    text += fmt::format("{} edge{}\n", vertex["edges"].size(), vertex["edges"].size() == 1 ? "" : "s");
    for (const VertexJson& edge : vertex["edges"]) {
        const auto direction = edge["direction"].get<std::string>();
        text += fmt::format("  {}-{}-{} {}{}{}{}\n", direction == "in" ? "<" : "",
                            edge["labels"].empty() ? "" : one_line(edge["labels"]), direction == "out" ? ">" : "",
                            one_line(edge["vertex"]["id"]), labels(edge["vertex"]),
                            edge.contains("id") ? "  ID " + one_line(edge["id"]) : "",
                            edge["properties"].empty() ? "" : "  " + one_line(edge["properties"]));
    }
    return text;
}

// Collective. The pointers of the vertices that have the ID, and the label if there is one.
std::vector<uint64_t> vertices_with(Database& database, std::string_view id, const Label* label) {
    std::vector<uint64_t> mine;
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) {
        if (id.empty() || as_text(vertex.id()) != id) return;
        if (label == nullptr || vertex.attributes().has(label->id)) mine.push_back(vertex.pointer().bits());
    });
    return database.communicator().allgatherv(mine).values;
}

class GetCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"get", "Show a vertex with its properties and edges",
                "gdi get edges.txt 42\ngdi get snb.db 0 --label Tag --json"};
    }

    void declare(Flags& flags) override {
        graph_.declare(flags);
        flags.argument("ID", id_, "The vertex's ID, or LABEL:ID");
        flags.option("--label", "LABEL", label_, "Its label, where several vertices have the ID");
    }
    Status check() override { return graph_.check(); }

    Status run(const CommonFlags& common) override {
        return graph_.with_database([&](Database& database) -> Status {
            bgdl::Pointer wanted;
            GDI_TRY(find(database, wanted));
            const VertexJson vertex = describe_vertex(database, wanted);
            if (database.job().rank() != Rank{0}) return {};
            fmt::print("{}", common.json ? one_line(vertex) + '\n' : vertex_as_text(vertex));
            return {};
        });
    }

private:
    Status find(Database& database, bgdl::Pointer& wanted) const {
        const Registry<Label>& labels = database.catalog().labels;
        const Label* label = label_ ? labels.find(std::string_view(*label_)) : nullptr;
        if (label_ && label == nullptr) {
            return error(GDI_ERROR_LABEL, "the graph has no label {}", printable(*label_));
        }
        std::vector<uint64_t> found = vertices_with(database, id_, label);
        const std::string_view name = id_;
        for (size_t colon = name.find(':'); found.empty() && !label_ && colon != std::string_view::npos;
             colon = name.find(':', colon + 1)) {
            if (const Label* prefix = labels.find(name.substr(0, colon))) {
                found = vertices_with(database, name.substr(colon + 1), prefix);
            }
        }
        if (found.empty()) {
            return error(GDI_ERROR_VERTEX, "no vertex has the ID {}{}", printable(id_),
                         label_ ? " and the label " + printable(*label_) : "");
        }
        if (found.size() > 1) {
            return error(GDI_ERROR_VERTEX,
                         "{} vertices have the ID {}; pick one with --label (GDI_LABEL_NONE for none)", found.size(),
                         printable(id_));
        }
        wanted = bgdl::Pointer::from_bits(found[0]);
        return {};
    }

    GraphInput graph_;
    std::string id_;
    std::optional<std::string> label_;
};

}  // namespace

std::unique_ptr<Subcommand> make_get() {
    return std::make_unique<GetCommand>();
}

}  // namespace gdi::command
