#include "api/fixture.hpp"

#include <algorithm>

#include "api/resolve.hpp"
#include "gdi/database/audit.hpp"
#include "gdi/storage/id_keys.hpp"
#include "support/ranks.hpp"

namespace gdi::testing {
namespace {

template <class Get, class Holder>
std::vector<std::string> texts_through(Get get, Holder holder, GDI_PropertyType type) {
    size_t size = 0;
    size_t count = 0;
    EXPECT_GDI(get(nullptr, 0, &size, nullptr, 0, &count, type, holder));
    std::string all(size, '?');
    std::vector<size_t> offsets(count);
    EXPECT_GDI(get(all.data(), size, &size, offsets.data(), count, &count, type, holder));
    std::vector<std::string> values;
    for (size_t i = 1; i < count; ++i) values.push_back(all.substr(offsets[i - 1], offsets[i] - offsets[i - 1]));
    return values;
}

void create_catalog(Graph& graph) {
    EXPECT_GDI(GDI_CreateLabel("Person", graph.db, &graph.person));
    EXPECT_GDI(GDI_CreateLabel("City", graph.db, &graph.city));
    EXPECT_GDI(
        GDI_CreatePropertyType("name", GDI_SINGLE_ENTITY, GDI_CHAR, GDI_NO_SIZE_LIMIT, 0, graph.db, &graph.name));
    EXPECT_GDI(
        GDI_CreatePropertyType("tags", GDI_MULTIPLE_ENTITY, GDI_CHAR, GDI_NO_SIZE_LIMIT, 0, graph.db, &graph.tags));
    EXPECT_GDI(GDI_CreatePropertyType("age", GDI_SINGLE_ENTITY, GDI_INT64_T, GDI_FIXED_SIZE, 1, graph.db, &graph.age));
}

}  // namespace

std::string last_error() {
    std::string message(GDI_MAX_ERROR_STRING, '\0');
    size_t length = 0;
    GDIX_GetLastError(message.data(), message.size(), &length);
    return message.substr(0, length);
}

int last_cause() {
    int cause = -1;
    GDIX_GetLastErrorCause(&cause);
    return cause;
}

Database& Graph::engine() const {
    return *api::current_session->database_of(api::Handle::of(db))->database;
}

int64_t Graph::used_blocks() const {
    return engine().communicator().allreduce(engine().pool().balance(), collectives::Op::sum);
}

void Graph::alone(const std::function<void()>& body) const {
    EXPECT_GDI(GDIX_Barrier());
    if (rank == 0) body();
    EXPECT_GDI(GDIX_Barrier());
}

std::string Graph::id_on(int owner, const std::string& prefix) const {
    for (int attempt = 0;; ++attempt) {
        std::string id = prefix + "#" + std::to_string(attempt);
        if (IdHash(text_bytes(id)).home(job.size()) == static_cast<Rank>(owner)) return id;
    }
}

void with_graph(const std::function<void(Graph&)>& body, GraphOptions options) {
    keep_per_rank(reinterpret_cast<void**>(&api::current_session));
    on_ranks([&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        const api::SessionScope scope(communicator);
        Graph graph{job};
        ASSERT_GDI(GDIX_GetRank(&graph.rank));
        ASSERT_GDI(GDIX_GetSize(&graph.size));
        GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
        params.block_size = options.block_size;
        params.memory_size = options.memory_size;
        params.read_mode = options.read_mode;
        ASSERT_GDI(GDI_CreateDatabase(&params, sizeof params, &graph.db));
        create_catalog(graph);
        body(graph);
        if (graph.db == GDI_DATABASE_NULL) return;
        AuditTotals totals;
        EXPECT_EQ(audit(graph.engine(), totals).message(), "");
        EXPECT_GDI(GDI_FreeDatabase(&graph.db));
    });
}

void with_graph_alone(const std::function<void(Graph&)>& body, GraphOptions options) {
    for (const int mode : {GDIX_READ_OPTIMISTIC, GDIX_READ_LOCKING}) {
        SCOPED_TRACE(mode == GDIX_READ_LOCKING ? "locking reads" : "optimistic reads");
        options.read_mode = mode;
        with_graph([&](Graph& graph) { graph.alone([&] { body(graph); }); }, options);
    }
}

Txn::Txn(const Graph& graph) {
    EXPECT_GDI(GDI_StartTransaction(graph.db, &handle_));
}

Txn::Txn(const Graph& graph, int read_mode) {
    EXPECT_GDI(GDIX_StartTransaction(graph.db, read_mode, &handle_));
}

Txn::~Txn() {
    if (handle_ == GDI_TRANSACTION_NULL) return;
    EXPECT_GDI(GDI_CloseTransaction(&handle_, GDI_TRANSACTION_ABORT));
}

GDI_VertexHolder Txn::create(const std::string& id, GDI_Label label) const {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    EXPECT_GDI(GDI_CreateVertex(id.data(), id.size(), handle_, &vertex));
    EXPECT_GDI(GDI_AddLabelToVertex(label, vertex));
    return vertex;
}

GDI_VertexHolder Txn::find(const std::string& id, GDI_Label label) const {
    bool found = false;
    GDI_Vertex_uid uid = 0;
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    EXPECT_GDI(GDI_TranslateVertexID(&found, &uid, label, id.data(), id.size(), handle_));
    if (!found) return GDI_VERTEX_NULL;
    EXPECT_GDI(GDI_AssociateVertex(uid, handle_, &vertex));
    return vertex;
}

std::vector<GDI_EdgeHolder> Txn::edges(GDI_VertexHolder vertex, int orientation, GDI_Constraint constraint) const {
    std::vector<GDI_EdgeHolder> holders;
    for (const GDI_Edge_uid uid : list_of<GDI_Edge_uid>([&](GDI_Edge_uid* array, size_t count, size_t* result) {
             return GDI_GetEdgesOfVertex(array, count, result, constraint, orientation, vertex);
         })) {
        EXPECT_GDI(GDI_AssociateEdge(uid, handle_, &holders.emplace_back()));
    }
    return holders;
}

std::vector<std::string> Txn::neighbours(GDI_VertexHolder vertex, int orientation, GDI_Constraint constraint) const {
    std::vector<std::string> ids;
    for (const GDI_Vertex_uid uid : list_of<GDI_Vertex_uid>([&](GDI_Vertex_uid* array, size_t count, size_t* result) {
             return GDI_GetNeighborVerticesOfVertex(array, count, result, constraint, orientation, vertex);
         })) {
        ids.push_back(id(uid));
    }
    std::ranges::sort(ids);
    return ids;
}

std::string Txn::ends(GDI_EdgeHolder edge) const {
    GDI_Vertex_uid origin = 0;
    GDI_Vertex_uid target = 0;
    int direction = 0;
    EXPECT_GDI(GDI_GetVerticesOfEdge(&origin, &target, edge));
    EXPECT_GDI(GDI_GetDirectionTypeOfEdge(&direction, edge));
    return id(origin) + (direction == GDI_EDGE_DIRECTED ? ">" : "-") + id(target);
}

std::string Txn::id(GDI_Vertex_uid uid) const {
    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
    EXPECT_GDI(GDI_AssociateVertex(uid, handle_, &vertex));
    const std::vector<std::string> values = texts(vertex, GDI_PROPERTY_TYPE_ID);
    return values.empty() ? "" : values.front();
}

GDI_EdgeHolder link(GDI_VertexHolder origin, GDI_VertexHolder target, int direction) {
    GDI_EdgeHolder edge = GDI_EDGE_NULL;
    EXPECT_GDI(GDI_CreateEdge(direction, origin, target, &edge));
    return edge;
}

GDI_Vertex_uid uid_of(GDI_VertexHolder vertex) {
    GDI_Vertex_uid uid = 0;
    EXPECT_GDI(GDIX_GetUIDOfVertex(&uid, vertex));
    return uid;
}

uint64_t degree(GDI_VertexHolder vertex, GDI_PropertyType kind) {
    uint64_t value = UINT64_MAX;
    size_t count = 0;
    EXPECT_GDI(GDI_GetPropertiesOfVertex(&value, 1, &count, nullptr, 0, nullptr, kind, vertex));
    return value;
}

std::vector<std::string> texts(GDI_VertexHolder vertex, GDI_PropertyType type) {
    return texts_through(GDI_GetPropertiesOfVertex, vertex, type);
}

std::vector<std::string> texts(GDI_EdgeHolder edge, GDI_PropertyType type) {
    return texts_through(GDI_GetPropertiesOfEdge, edge, type);
}

void set_text(GDI_VertexHolder vertex, GDI_PropertyType type, const std::string& text) {
    EXPECT_GDI(GDI_SetPropertyOfVertex(text.data(), text.size(), type, vertex));
}

void set_text(GDI_EdgeHolder edge, GDI_PropertyType type, const std::string& text) {
    EXPECT_GDI(GDI_SetPropertyOfEdge(text.data(), text.size(), type, edge));
}

std::vector<GDI_Label> labels(GDI_VertexHolder vertex) {
    return list_of<GDI_Label>([&](GDI_Label* array, size_t count, size_t* result) {
        return GDI_GetAllLabelsOfVertex(array, count, result, vertex);
    });
}

std::vector<GDI_Label> labels(GDI_EdgeHolder edge) {
    return list_of<GDI_Label>([&](GDI_Label* array, size_t count, size_t* result) {
        return GDI_GetAllLabelsOfEdge(array, count, result, edge);
    });
}

}  // namespace gdi::testing
