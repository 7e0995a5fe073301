#include "analytics/stored.hpp"

#include "analytics/kernels/bfs.hpp"
#include "analytics/kernels/cdlp.hpp"
#include "analytics/kernels/lcc.hpp"
#include "analytics/kernels/pagerank.hpp"
#include "analytics/kernels/sssp.hpp"
#include "analytics/kernels/wcc.hpp"
#include "analytics/projection/id_order.hpp"
#include "gdi/bulk/edge_list.hpp"
#include "gdi/storage/local_vertex.hpp"
#include "support/ranks.hpp"

namespace gdi::testing {
namespace {

using analytics::Partition;

constexpr std::array kLabelNames{"A", "B", "C"};

std::vector<LabelId> labels_in(const Database& database, unsigned bits) {
    std::vector<LabelId> labels;
    for (size_t i = 0; i < kLabelNames.size(); ++i) {
        if (((bits >> i) & 1) != 0) labels.push_back(database.catalog().labels.find(kLabelNames[i])->id);
    }
    return labels;
}

Buffer label_records(const Database& database, unsigned bits) {
    Buffer records;
    for (const LabelId label : labels_in(database, bits)) append_record(records, label);
    return records;
}

// Each rank feeds its share of `count` rows.
template <class Row>
Status add_rows(bulk::Loader& loader, fabric::Job& job, size_t count,
                const std::function<void(size_t, bulk::Sink<Row>&)>& add) {
    struct Rows final : bulk::Source<Row> {
        std::function<void(bulk::Sink<Row>&)> all;
        bool feed(bulk::Sink<Row>& sink) override {
            all(sink);
            return false;
        }
    } rows;
    rows.all = [&](bulk::Sink<Row>& sink) {
        for (size_t i = number(job.rank()); i < count; i += job.size()) add(i, sink);
    };
    return loader.add(rows);
}

}  // namespace

void must(const Status& status) {
    if (status.failed()) throw std::runtime_error(std::string(status.message()));
}

void Stored::load(const Model& model) const {
    PropertyId weight{};
    const auto add_vertex = [&](size_t i, bulk::Sink<bulk::VertexRow>& sink) {
        const Buffer labels = label_records(database_, model.vertices[i].labels);
        sink.add({i, text_bytes(std::to_string(model.vertices[i].id)), Bytes(labels), {}, {}});
    };
    const auto add_edge = [&](size_t i, bulk::Sink<bulk::EdgeRow>& sink) {
        const Model::Edge& edge = model.edges[i];
        const std::string from = std::to_string(model.vertices[edge.from].id);
        const std::string to = std::to_string(model.vertices[edge.to].id);
        Buffer records = label_records(database_, edge.labels);
        append_record(records, weight, bytes_of(edge.weight));
        sink.add({i, {text_bytes(from)}, {text_bytes(to)}, edge.directed, Bytes(records)});
    };
    bulk::Report report;
    must(bulk::load(database_, "loading a model", {}, report, [&](bulk::Loader& loader) -> Status {
        LabelId label{};
        for (const char* name : kLabelNames) GDI_TRY(loader.label(name, label));
        GDI_TRY(bulk::weight_type(loader, weight));
        GDI_TRY(add_rows<bulk::VertexRow>(loader, database_.job(), model.vertices.size(), add_vertex));
        return add_rows<bulk::EdgeRow>(loader, database_.job(), model.edges.size(), add_edge);
    }));
}

void Stored::change(const std::function<void(Transaction&)>& work) const {
    database_.communicator().barrier();
    if (number(database_.job().rank()) + 1 == database_.job().size()) {
        Transaction transaction(database_);
        must(transaction.start(ReadMode::optimistic));
        work(transaction);
        must(transaction.commit());
    }
    database_.communicator().barrier();
}

analytics::Selection Stored::selection(unsigned vertex_labels, unsigned edge_labels) const {
    analytics::Selection selection;
    for (const LabelId label : labels_in(database_, vertex_labels)) selection.vertices.add(label);
    for (const LabelId label : labels_in(database_, edge_labels)) selection.edges.add(label);
    if (const PropertyType* type = database_.catalog().properties.find(bulk::kWeightName)) selection.weight = type->id;
    return selection;
}

std::shared_ptr<const Projection> Stored::project(unsigned vertex_labels, unsigned edge_labels) const {
    std::shared_ptr<const Projection> projection;
    must(database_.quiesce("projecting"));
    must(Projection::build(database_, selection(vertex_labels, edge_labels), projection));
    return projection;
}

void with_stored(const std::function<void(const Stored&)>& body, uint64_t memory_size) {
    on_ranks([&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        std::unique_ptr<Database> database;
        must(Database::create(communicator, {.memory_size = memory_size, .table_roots = 64}, database));
        body(Stored(*database));
        must(database->close());
    });
}

Vertex& held(Transaction& transaction, const Model::Vertex& vertex) {
    const std::vector<LabelId> labels = labels_in(transaction.database(), vertex.labels);
    IdIndex::Matches matches;
    must(transaction.ids().find_vertex(
        {labels.empty() ? LabelId::none : labels.front(), text_bytes(std::to_string(vertex.id))}, matches));
    if (matches.first == nullptr) throw std::runtime_error("no such vertex");
    return static_cast<Vertex&>(*matches.first);
}

analytics::Home home_of(const Projection& projection, uint64_t id) {
    analytics::Home home{};
    must(find_named_vertex(projection, std::to_string(id), "the vertex", home));
    return home;
}

std::vector<uint64_t> numeric_ids(const Projection& projection) {
    LocalVertex vertex(projection.database().pool());
    std::vector<uint64_t> ids;
    for (Index index = 0; index < projection.size(); ++index) {
        vertex.open(projection.pointer(index).block());
        ids.push_back(std::stoull(std::string(as_text(vertex.id()))));
    }
    return ids;
}

std::vector<int64_t> run_bfs(const Projection& projection, uint64_t source, uint64_t max_depth, Partition partition) {
    std::vector<int64_t> depths(projection.size());
    bfs(projection, {home_of(projection, source), max_depth, partition}, depths);
    return by_id(projection, depths);
}

std::vector<double> run_pagerank(const Projection& projection, uint64_t iterations, Partition partition) {
    std::vector<double> scores(projection.size());
    pagerank(projection, {.max_iterations = iterations, .partition = partition}, scores);
    return by_id(projection, scores);
}

std::vector<uint64_t> run_wcc(const Projection& projection) {
    std::vector<uint64_t> components(projection.size());
    wcc(projection, components);
    return by_id(projection, components);
}

std::vector<uint64_t> run_cdlp(const Projection& projection, uint64_t iterations) {
    std::vector<uint64_t> communities(projection.size());
    cdlp(projection, iterations, communities);
    return by_id(projection, communities);
}

std::vector<double> run_lcc(const Projection& projection, uint64_t& triangles) {
    std::vector<double> coefficients(projection.size());
    triangles = lcc(projection, coefficients).triangles;
    return by_id(projection, coefficients);
}

std::vector<double> run_sssp(const Projection& projection, uint64_t source) {
    std::vector<double> distances(projection.size());
    sssp(projection, home_of(projection, source), distances);
    return by_id(projection, distances);
}

void expect_verified(const Projection& projection, const Model& model) {
    ASSERT_EQ(projection.total_vertices(), model.vertices.size());
    ASSERT_EQ(projection.total_edges(), model.edges.size());

    const std::vector<double> scores = run_pagerank(projection, 3);
    EXPECT_THAT(scores, ::testing::Pointwise(::testing::DoubleNear(1e-14), serial_pagerank(model, 0.85, 3)));
    EXPECT_EQ(run_pagerank(projection, 3, Partition::by_edge), scores);
    EXPECT_EQ(run_wcc(projection), serial_wcc(model));
    EXPECT_EQ(run_cdlp(projection, 3), serial_cdlp(model, 3));
    std::array<uint64_t, 2> triangles{};
    EXPECT_EQ(run_lcc(projection, triangles[0]), serial_lcc(model, triangles[1]));
    EXPECT_EQ(triangles[0], triangles[1]);
    if (model.vertices.empty()) return;

    const size_t source = model.edges.empty() ? 0 : model.edges.front().from;
    const uint64_t id = model.vertices[source].id;
    const std::vector<int64_t> depths = serial_bfs(model, source);
    EXPECT_EQ(run_bfs(projection, id), depths);
    EXPECT_EQ(run_bfs(projection, id, UINT64_MAX, Partition::by_edge), depths);
    EXPECT_EQ(run_bfs(projection, id, 2), serial_bfs(model, source, 2));
    EXPECT_EQ(run_sssp(projection, id), serial_sssp(model, source));
}

}  // namespace gdi::testing
