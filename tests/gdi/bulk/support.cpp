#include "gdi/bulk/support.hpp"

#include <unistd.h>

#include <algorithm>
#include <map>

#include "gdi/datatypes/text.hpp"
#include "gdi/storage/local_vertex.hpp"

namespace gdi::testing {
namespace {

// Takes the text up to the first of the delimiters, which stays.
std::string_view take_until(std::string_view& text, std::string_view delimiters) {
    const std::string_view taken = text.substr(0, text.find_first_of(delimiters));
    text.remove_prefix(taken.size());
    return taken;
}

std::string records_text(const Catalog& catalog, Records records, bool with_id) {
    std::string text;
    for (const Record record : records) {
        if (record.key.is_label()) {
            text += ':' + catalog.labels.find(record.key.label())->name;
        } else if (record.key.property() != PropertyId::id) {
            const PropertyType& type = *catalog.properties.find(record.key.property());
            text += ' ' + type.name + '=' + value_text(type.datatype, record.value);
        } else if (with_id) {
            text += " id=" + std::string(as_text(record.value));
        }
    }
    return text;
}

Lines gather_lines(const Graph& graph, const std::string& mine) {
    const std::vector<char> all = graph.engine().communicator().allgatherv(mine).values;
    Lines lines;
    for (std::string_view rest(all.data(), all.size()); !rest.empty(); rest.remove_prefix(1)) {
        lines.emplace_back(take_until(rest, "\n"));
    }
    return lines;
}

bulk::VertexName take_name(const Graph& graph, std::string_view& text) {
    const std::string_view first = take_until(text, "/>-: ");
    if (!text.starts_with('/')) return {text_bytes(first)};
    text.remove_prefix(1);
    const Label* label = graph.engine().catalog().labels.find(first);
    return {text_bytes(take_until(text, ">-: ")),
            label != nullptr ? bulk::space_of(label->id) : bulk::private_space(static_cast<uint16_t>(first[0] - '0'))};
}

template <class Row>
class TextRows final : public bulk::Source<Row> {
public:
    TextRows(const Graph& graph, const Lines& lines) : graph_(graph), lines_(lines), left_(lines.size()) {}

    bool feed(bulk::Sink<Row>& sink) override {
        if (left_ == 0) return false;
        if (left_ % graph_.job.size() == number(graph_.job.rank())) add(sink, left_, lines_[left_ - 1]);
        return --left_ > 0;
    }

private:
    void add(bulk::Sink<Row>& sink, bulk::Position position, std::string_view text) {
        if (text == "!") return sink.reject(position, "nonsense");
        const bulk::VertexName name = take_name(graph_, text);
        if constexpr (std::is_same_v<Row, bulk::EdgeRow>) {
            const bool directed = text.front() == '>';
            text.remove_prefix(1);
            const bulk::VertexName target = take_name(graph_, text);
            sink.add({position, name, target, directed, Bytes(records_from(graph_, text))});
        } else if constexpr (std::is_same_v<Row, bulk::VertexRow>) {
            const Buffer labels = records_from(graph_, take_until(text, " "));
            const auto space = name.space != bulk::IdSpace::any ? std::optional(name.space) : std::nullopt;
            sink.add({position, name.id, Bytes(labels), Bytes(records_from(graph_, text)), space});
        } else {
            sink.add({position, name, Bytes(records_from(graph_, text))});
        }
    }

    const Graph& graph_;
    const Lines& lines_;
    size_t left_;
};

}  // namespace

Lines dump(const Graph& graph) {
    const Database& database = graph.engine();
    database.communicator().barrier();
    std::string text;
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) {
        text += fmt::format("{} {}\n", vertex.pointer().bits(), as_text(vertex.id()));
    });
    std::map<uint64_t, std::string> ids;
    for (const std::string& line : gather_lines(graph, text)) ids[std::stoull(line)] = line.substr(line.find(' ') + 1);

    text.clear();
    for_each_local_vertex(database.pool(), [&](LocalVertex& vertex) {
        const std::string& id = ids[vertex.pointer().bits()];
        text += id + records_text(database.catalog(), vertex.section(kIdentity), false) +
                records_text(database.catalog(), vertex.section(kProperties), false) + '\n';
        vertex.for_each_entry([&](Slot, Entry entry) {
            if (!entry.is_origin()) return;
            text += id + (entry.directed() ? '>' : '-') + ids[entry.neighbour().bits()] +
                    records_text(database.catalog(), vertex.edge_records(entry), true) + '\n';
        });
    });
    Lines lines = gather_lines(graph, text);
    std::ranges::sort(lines);
    return lines;
}

AuditTotals audited(const Graph& graph) {
    AuditTotals totals;
    EXPECT_EQ(audit(graph.engine(), totals).message(), "");
    return totals;
}

Buffer records_from(const Graph& graph, std::string_view text) {
    const Catalog& catalog = graph.engine().catalog();
    Buffer records;
    while (!text.empty()) {
        const bool is_label = text.front() == ':';
        text.remove_prefix(1);
        const std::string_view name = take_until(text, ": =");
        if (is_label) {
            append_record(records, catalog.labels.find(name)->id);
        } else {
            const PropertyId type = name == "id" ? PropertyId::id : catalog.properties.find(name)->id;
            append_record(records, type, text_bytes(take_until(text, " ").substr(1)));
        }
    }
    return records;
}

Status load_input(const Graph& graph, const Input& input, const bulk::Options& options, bulk::Report* report) {
    bulk::Report unwanted;
    return bulk::load(graph.engine(), "a test", options, report != nullptr ? *report : unwanted,
                      [&](bulk::Loader& loader) -> Status {
                          TextRows<bulk::VertexRow> vertices(graph, input.vertices);
                          TextRows<bulk::EdgeRow> edges(graph, input.edges);
                          TextRows<bulk::PropertyRow> properties(graph, input.properties);
                          GDI_TRY(loader.add(vertices));
                          GDI_TRY(loader.add(edges));
                          return loader.add(properties);
                      });
}

SharedFile::SharedFile(const Graph& graph, std::string_view content)
    : path_(::testing::TempDir() + "gdi-bulk-XXXXXX"), mine_(graph.rank == 0) {
    if (mine_) {
        const int file = mkstemp(path_.data());
        EXPECT_EQ(write(file, content.data(), content.size()), std::ssize(content));
        close(file);
    }
    graph.engine().communicator().broadcast(std::as_writable_bytes(std::span(path_)), Rank{});
}

SharedFile::~SharedFile() {
    if (mine_) unlink(path_.c_str());
}

}  // namespace gdi::testing
