// The algorithms through the C interface.
#include <cmath>
#include <map>

#include "api/fixture.hpp"

namespace gdi::testing {
namespace {

// a -> b -> c -> a, c - d, d -> e, and f alone. All are people but e. An edge's age is its weight.
void add_town(Graph& graph) {
    graph.alone([&] {
        Txn txn(graph);
        std::map<char, GDI_VertexHolder> made;
        for (const char id : std::string("abcdef")) made[id] = txn.create({id}, id == 'e' ? graph.city : graph.person);
        int64_t weight = 0;
        for (const std::string ends : {"a>b", "b>c", "c>a", "c-d", "d>e"}) {
            GDI_EdgeHolder edge =
                link(made[ends[0]], made[ends[2]], ends[1] == '>' ? GDI_EDGE_DIRECTED : GDI_EDGE_UNDIRECTED);
            EXPECT_GDI(GDI_AddPropertyToEdge(&++weight, 1, graph.age, edge));
        }
        txn.commit();
    });
}

class Projected {
public:
    explicit Projected(Graph& graph, const GDIX_ProjectionParams& params = GDIX_PROJECTION_PARAMS_INIT) {
        GDI_Transaction transaction = nullptr;
        EXPECT_GDI(GDI_StartCollectiveTransaction(graph.db, &transaction));
        EXPECT_GDI(GDIX_CreateProjection(&params, sizeof params, transaction, &handle));
        EXPECT_GDI(GDI_CloseCollectiveTransaction(&transaction, GDI_TRANSACTION_COMMIT));
        EXPECT_GDI(GDIX_GetSizeOfProjection(&size, &ghosts, handle));
        const Txn txn(graph);
        for (const GDI_Vertex_uid uid :
             list_of<GDI_Vertex_uid>([&](auto... result) { return GDIX_GetVerticesOfProjection(result..., handle); })) {
            ids += txn.id(uid);
        }
        a = uid_of(txn.find("a", graph.person));
        e = uid_of(txn.find("e", graph.city));
        EXPECT_GDI(GDIX_Barrier());
    }

    // `all` has the values of a, b, c and so on. Returns those of this rank's vertices.
    template <class T>
    std::vector<T> own(const std::vector<T>& all) const {
        std::vector<T> values;
        for (const char id : ids) values.push_back(all.at(static_cast<size_t>(id - 'a')));
        return values;
    }

    GDIX_Projection handle = nullptr;
    size_t size = 0;
    size_t ghosts = 0;
    std::string ids;
    GDI_Vertex_uid a = 0;
    GDI_Vertex_uid e = 0;
};

TEST(CInterface, RunsEveryAlgorithmOnACopyThatCommitsDoNotChange) {
    with_graph([](Graph& graph) {
        add_town(graph);
        const Projected town(graph, {nullptr, 0, nullptr, 0, graph.age, GDIX_PARTITION_2D});
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder doomed = txn.find("b", graph.person);
            EXPECT_GDI(GDI_FreeVertex(&doomed));
            txn.commit();
        });
        std::vector<int64_t> depths(town.size);
        std::vector<uint64_t> groups(town.size);
        std::vector<double> reals(town.size);
        uint64_t count = 0;

        EXPECT_GDI(GDIX_BFS(depths.data(), town.a, 3, town.handle));
        EXPECT_EQ(depths, town.own<int64_t>({0, 1, 2, 3, INT64_MAX, INT64_MAX}));
        EXPECT_GDI(GDIX_SSSP(reals.data(), town.a, town.handle));
        EXPECT_EQ(reals, town.own<double>({0, 1, 3, 7, 12, HUGE_VAL}));
        EXPECT_GDI(GDIX_WCC(groups.data(), town.handle));
        EXPECT_EQ(groups, town.own<uint64_t>({0, 0, 0, 0, 0, 5}));
        EXPECT_GDI(GDIX_CDLP(groups.data(), 1, town.handle));
        EXPECT_EQ(groups, town.own<uint64_t>({1, 0, 0, 2, 3, 5}));
        EXPECT_GDI(GDIX_LCC(reals.data(), &count, town.handle));
        EXPECT_EQ(reals, town.own<double>({0.5, 0.5, 1.0 / 6, 0, 0, 0}));
        EXPECT_EQ(count, 1U);
        EXPECT_GDI(GDIX_PageRank(reals.data(), &count, 1, 1, 0, town.handle));
        for (double& score : reals) score = std::round(score * 36'000) / 1000;
        EXPECT_EQ(reals, town.own<double>({5, 8, 11, 5, 5, 2}));
        EXPECT_EQ(count, 1U);
    });
}

TEST(CInterface, OpensTheProjectionToOtherAlgorithmsAndStoresTheirResults) {
    with_graph([](Graph& graph) {
        add_town(graph);
        const Projected town(graph, {&graph.person, 1, nullptr, 0, graph.age, GDIX_PARTITION_1D});
        std::vector<char> ids(town.ids.begin(), town.ids.end());
        ids.resize(town.size + town.ghosts);
        EXPECT_GDI(GDIX_UpdateGhosts(ids.data(), 1, GDI_CHAR, town.handle));

        std::vector<std::string> edges(town.size);
        std::vector<int64_t> arriving(ids.size());
        for (size_t vertex = 0; vertex < town.size; ++vertex) {
            for (const int kind : {GDI_EDGE_OUTGOING, GDI_EDGE_UNDIRECTED, GDI_EDGE_INCOMING}) {
                const uint32_t* neighbours = nullptr;
                const double* weights = nullptr;
                size_t count = 0;
                EXPECT_GDI(GDIX_GetEdgesOfProjection(&neighbours, &weights, &count, kind, vertex, town.handle));
                edges[vertex] += count == 1 ? ids[neighbours[0]] : static_cast<char>('0' + count);
                if (count == 1 && kind != GDI_EDGE_INCOMING) arriving[neighbours[0]] += std::lround(weights[0]);
            }
        }
        EXPECT_EQ(edges, town.own<std::string>({"b0c", "c0a", "adb", "0c0", "", "000"}));
        EXPECT_GDI(GDIX_ReduceGhosts(arriving.data(), 1, GDI_INT64_T, GDIX_SUM, town.handle));
        EXPECT_GDI(GDIX_SetPropertyOfProjection(arriving.data(), 1, graph.age, town.handle));

        const Txn txn(graph);
        for (const auto& [id, expected] : {std::pair("a", 3), {"b", 1}, {"c", 6}, {"d", 4}, {"f", 0}}) {
            int64_t age = -1;
            size_t count = 0;
            EXPECT_GDI(
                GDI_GetPropertiesOfVertex(&age, 1, &count, nullptr, 0, nullptr, graph.age, txn.find(id, graph.person)));
            EXPECT_EQ(age, expected) << id;
        }
    });
}

TEST(CInterface, RefusesBadArgumentsOnEveryRank) {
    with_graph([](Graph& graph) {
        add_town(graph);
        Projected people(graph, {&graph.person, 1, nullptr, 0, GDI_PROPERTY_TYPE_NULL, GDIX_PARTITION_1D});
        GDIX_Projection town = people.handle;
        std::vector<int64_t> depths(12);
        std::vector<double> reals(12);
        EXPECT_EQ(GDIX_BFS(depths.data(), people.e, SIZE_MAX, town), GDI_ERROR_UID);
        EXPECT_EQ(GDIX_SSSP(reals.data(), people.a, town), GDI_ERROR_NO_PROPERTY);
        EXPECT_EQ(GDIX_PageRank(reals.data(), nullptr, NAN, 1, 0, town), GDI_ERROR_RANGE);
        EXPECT_EQ(GDIX_ReduceGhosts(reals.data(), 1, GDI_CHAR, GDIX_SUM, town), GDI_ERROR_DATATYPE);
        EXPECT_EQ(GDIX_SetPropertyOfProjection(depths.data(), 2, graph.age, town), GDI_ERROR_SIZE_LIMIT);
        EXPECT_EQ(GDIX_SetPropertyOfProjection("ghijkl", 1, GDI_PROPERTY_TYPE_ID, town),
                  GDI_ERROR_READ_ONLY_PROPERTY_TYPE);
        EXPECT_THAT(GDIX_WCC(nullptr, town), ::testing::AnyOf(GDI_ERROR_BUFFER, GDI_ERROR_NOT_SAME));
        EXPECT_EQ(GDIX_BFS(depths.data(), people.a, static_cast<size_t>(graph.rank), town),
                  graph.size > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS);
        {
            const Txn txn(graph);
            GDIX_Projection none = nullptr;
            EXPECT_EQ(GDIX_CreateProjection(nullptr, 0, txn, &none), GDI_ERROR_WRONG_TYPE);
            EXPECT_EQ(GDIX_SetPropertyOfProjection(depths.data(), 1, graph.age, town), GDI_ERROR_TRANSACTION);
        }
        const uint32_t* neighbours = nullptr;
        size_t count = 0;
        EXPECT_EQ(GDIX_GetEdgesOfProjection(&neighbours, nullptr, &count, kAllEdges, people.size, town),
                  GDI_ERROR_RANGE);
        EXPECT_GDI(GDIX_FreeProjection(&people.handle));
        EXPECT_EQ(people.handle, GDIX_PROJECTION_NULL);
        EXPECT_EQ(GDIX_LCC(reals.data(), nullptr, town), GDI_ERROR_ARGUMENT);
        EXPECT_EQ(GDIX_FreeProjection(nullptr), GDI_ERROR_ARGUMENT);
    });
}

TEST(CInterface, KHopSeesTheTransactionsOwnChanges) {
    with_graph([](Graph& graph) {
        add_town(graph);
        graph.alone([&] {
            const Txn txn(graph);
            const auto within = [&](size_t hops, int orientation) {
                std::string ids;
                for (const GDI_Vertex_uid uid : list_of<GDI_Vertex_uid>([&](auto... result) {
                         return GDIX_GetKHopNeighbors(result..., hops, nullptr, nullptr, orientation,
                                                      txn.find("a", graph.person));
                     })) {
                    ids += txn.id(uid);
                }
                return ids;
            };
            EXPECT_EQ(within(3, GDI_EDGE_OUTGOING | GDI_EDGE_UNDIRECTED), "bcd");
            link(txn.find("f", graph.person), txn.find("b", graph.person));
            EXPECT_EQ(within(SIZE_MAX, GDI_EDGE_INCOMING), "cbf");
        });
    });
}

}  // namespace
}  // namespace gdi::testing
