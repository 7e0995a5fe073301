// gdi info: what a graph holds, and how it is spread over the ranks.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <nlohmann/json.hpp>

#include "census.hpp"
#include "gdi/datatypes/datatype.hpp"
#include "gdi/indexes/index_set.hpp"
#include "graph_input.hpp"
#include "subcommand.hpp"

namespace gdi::command {
namespace {

struct DegreeRange {
    uint64_t from;
    uint64_t to;
    uint64_t vertices;
};

// Those that have a vertex.
std::vector<DegreeRange> degree_ranges(const Census& census) {
    std::vector<DegreeRange> ranges;
    for (size_t bits = 0; bits < census.degrees.size(); ++bits) {
        const uint64_t end = uint64_t{1} << bits;
        if (census.degrees[bits] != 0) ranges.push_back({end / 2, end - 1, census.degrees[bits]});
    }
    return ranges;
}

uint64_t bytes_in(const Census::Share& share) {
    return share.pool_bytes + share.table_bytes;
}

template <class CatalogEntry>
std::vector<std::string> names_in(const Registry<CatalogEntry>& registry,
                                  const std::vector<typename CatalogEntry::Id>& ids) {
    std::vector<std::string> names;
    names.reserve(ids.size());
    for (const auto id : ids) names.push_back(registry.find(id)->name);
    return names;
}

std::string_view kind_of_index(const indexes::Index& index) {
    return index.definition.ordered ? "btree" : "hash";
}

std::string info_as_json(const Database& database, const Census& census, const GraphInput& input) {
    using Json = nlohmann::ordered_json;
    Json labels = Json::array();
    for (const Label* label : database.catalog().labels.all()) {
        labels.push_back({{"name", label->name},
                          {"vertices", census.of_vertices.labels[number(label->id)]},
                          {"edges", census.of_edges.labels[number(label->id)]}});
    }
    Json types = Json::array();
    for (const PropertyType* type : database.catalog().properties.all()) {
        types.push_back({{"name", type->name},
                         {"datatype", find_datatype(type->datatype)->name},
                         {"vertices", census.of_vertices.properties[number(type->id)]},
                         {"edges", census.of_edges.properties[number(type->id)]}});
    }
    Json indexes = Json::array();
    for (const auto& index : database.indexes().all()) {
        indexes.push_back({{"type", kind_of_index(*index)},
                           {"labels", names_in(database.catalog().labels, index->definition.labels)},
                           {"property_types", names_in(database.catalog().properties, index->definition.properties)},
                           {"usable", !index->lacks_room()}});
    }
    Json degrees = Json::array();
    for (const auto& [from, to, vertices] : degree_ranges(census)) {
        degrees.push_back({{"from", from}, {"to", to}, {"vertices", vertices}});
    }
    Json ranks = Json::array();
    for (const Census::Share& share : census.ranks) {
        ranks.push_back({{"vertices", share.vertices}, {"edges", share.edges}, {"memory_bytes", bytes_in(share)}});
    }
    const Json info{{"vertices", census.total.vertices},
                    {"edges", census.total.edges},
                    {"undirected_edges", census.undirected_edges},
                    {"skipped_rows", input.report().skipped},
                    {"labels", labels},
                    {"property_types", types},
                    {"indexes", indexes},
                    {"max_degree", census.highest_degree},
                    {"degrees", degrees},
                    {"memory_bytes", bytes_in(census.total)},
                    {"block_size", database.pool().block_size()},
                    {"ranks", ranks},
                    {"load_seconds", input.load_seconds()}};
    return info.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string with_commas(uint64_t count) {
    std::string text = std::to_string(count);
    for (size_t at = text.size(); at > 3; at -= 3) text.insert(at - 3, ",");
    return text;
}

std::string in_units(uint64_t bytes) {
    constexpr std::array kUnits{"KiB", "MiB", "GiB", "TiB"};
    double size = static_cast<double>(bytes) / 1024;
    size_t unit = 0;
    for (; size >= 1024 && unit + 1 < kUnits.size(); ++unit) size /= 1024;
    return fmt::format("{:.1f} {}", size, kUnits[unit]);
}

// A name with a control character must not act on the terminal.
std::string shown_name(const std::string& name) {
    std::string quoted = printable(name);
    return quoted == '"' + name + '"' ? name : quoted;
}

std::string table_line(std::string_view name, std::string_view vertices, std::string_view edges) {
    return fmt::format("{:<28} {:>15} {:>15}\n", name, vertices, edges);
}

std::string catalog_as_text(const Catalog& catalog, const Census& census) {
    std::string text;
    if (!catalog.labels.all().empty()) text += '\n' + table_line("Label", "Vertices", "Edges");
    for (const Label* label : catalog.labels.all()) {
        text += table_line(shown_name(label->name), with_commas(census.of_vertices.labels[number(label->id)]),
                           with_commas(census.of_edges.labels[number(label->id)]));
    }
    if (!catalog.properties.all().empty()) text += '\n' + table_line("Property type", "Vertices", "Edges");
    for (const PropertyType* type : catalog.properties.all()) {
        text += table_line(fmt::format("{} ({})", shown_name(type->name), find_datatype(type->datatype)->name),
                           with_commas(census.of_vertices.properties[number(type->id)]),
                           with_commas(census.of_edges.properties[number(type->id)]));
    }
    return text;
}

std::string indexes_as_text(const Database& database) {
    const auto listed = [](std::vector<std::string> names) {
        for (std::string& name : names) name = shown_name(name);
        return names.empty() ? "-" : fmt::format("{}", fmt::join(names, ", "));
    };
    const auto line = [](std::string_view kind, std::string_view labels, std::string_view types) {
        return fmt::format("{:<9} {:<24} {}\n", kind, labels, types);
    };
    std::string text;
    for (const auto& index : database.indexes().all()) {
        text += line(kind_of_index(*index), listed(names_in(database.catalog().labels, index->definition.labels)),
                     listed(names_in(database.catalog().properties, index->definition.properties)) +
                         (index->lacks_room() ? " (not usable: it needs more --memory)" : ""));
    }
    return text.empty() ? text : '\n' + line("Index", "Labels", "Property types") + text;
}

std::string degrees_as_text(const Census& census) {
    constexpr uint64_t kLongestBar = 30;
    if (census.total.vertices == 0) return "";
    const uint64_t most = std::ranges::max(census.degrees);
    std::string text = fmt::format("\n{:<28} {:>15}\n", "Degree", "Vertices");
    for (const auto& [from, to, vertices] : degree_ranges(census)) {
        const uint64_t last = std::min(to, census.highest_degree);
        text += fmt::format("{:<28} {:>15}  {}\n", with_commas(from) + (last > from ? " to " + with_commas(last) : ""),
                            with_commas(vertices), std::string(divide_up(vertices * kLongestBar, most), '#'));
    }
    return text;
}

std::string balance_as_text(const Census& census) {
    if (census.ranks.size() == 1) return "";
    std::string text = '\n' + table_line(fmt::format("Over {} ranks", census.ranks.size()), "Least", "Most");
    const auto add = [&](std::string_view name, auto measure, auto show) {
        const auto [least, most] = std::ranges::minmax(census.ranks, {}, measure);
        text += table_line(name, show(std::invoke(measure, least)), show(std::invoke(measure, most)));
    };
    add("Vertices", &Census::Share::vertices, with_commas);
    add("Edges", &Census::Share::edges, with_commas);
    add("Memory", bytes_in, in_units);
    return text;
}

std::string info_as_text(const Database& database, const Census& census) {
    const uint64_t edges = census.total.edges;
    std::string direction = fmt::format(" ({} undirected)", with_commas(census.undirected_edges));
    if (census.undirected_edges == edges) direction = edges == 0 ? "" : " (undirected)";
    if (census.undirected_edges == 0 && edges != 0) direction = " (directed)";
    return fmt::format("Vertices  {}\nEdges     {}{}\nMemory    {} in blocks of {} bytes, and {} for IDs\n",
                       with_commas(census.total.vertices), with_commas(edges), direction,
                       in_units(census.total.pool_bytes), database.pool().block_size(),
                       in_units(census.total.table_bytes)) +
           catalog_as_text(database.catalog(), census) + indexes_as_text(database) + degrees_as_text(census) +
           balance_as_text(census);
}

class InfoCommand final : public Subcommand {
public:
    Description describe() const override {
        return {"info", "Show a graph's size, labels, property types, indexes, degrees and memory",
                "gdi info edges.txt\ngdi info -n 4 kronecker:16 --json"};
    }
    void declare(Flags& flags) override { graph_.declare(flags); }
    Status check() override { return graph_.check(); }

    Status run(const CommonFlags& common) override {
        return graph_.with_database([&](Database& database) {
            const Census census = take_census(database);
            if (database.job().rank() == Rank{0}) {
                const std::string text =
                    common.json ? info_as_json(database, census, graph_) : info_as_text(database, census);
                std::fputs(text.c_str(), stdout);
            }
            return Status();
        });
    }

private:
    GraphInput graph_;
};

}  // namespace

std::unique_ptr<Subcommand> make_info() {
    return std::make_unique<InfoCommand>();
}

}  // namespace gdi::command
