// The shape of the graph.
#include "api/fixture.hpp"

namespace gdi::testing {

namespace {

std::vector<std::string> ends_at(const Txn& txn, const std::string& id, int orientation = kAllEdges) {
    std::vector<std::string> all;
    for (GDI_EdgeHolder edge : txn.edges(txn.find(id), orientation)) all.push_back(txn.ends(edge));
    return all;
}

// Runs the check before and after the commit.
void check_and_commit(const Graph& graph, Txn& txn, const std::function<void(const Txn&)>& check) {
    check(txn);
    txn.commit();
    check(Txn(graph));
}

}  // namespace

TEST(Edges, AreSelectedByOrientationAndNeighboursComeOnce) {
    with_graph_alone([](Graph& graph) {
        Txn txn(graph);
        GDI_VertexHolder a = txn.create("a");
        GDI_VertexHolder b = txn.create("b");
        link(a, b);
        link(a, b);
        link(txn.create("c"), a);
        link(txn.create("d"), a, GDI_EDGE_UNDIRECTED);
        check_and_commit(graph, txn, [](const Txn& view) {
            GDI_VertexHolder vertex = view.find("a");
            EXPECT_THAT(ends_at(view, "a", GDI_EDGE_OUTGOING), ElementsAre("a>b", "a>b"));
            EXPECT_THAT(ends_at(view, "a", GDI_EDGE_INCOMING | GDI_EDGE_UNDIRECTED), ElementsAre("c>a", "d-a"));
            EXPECT_THAT(view.neighbours(vertex), ElementsAre("b", "c", "d"));
            EXPECT_EQ(view.edges(view.find("b")), view.edges(vertex, GDI_EDGE_OUTGOING));
            EXPECT_EQ(degree(vertex), 4U);
            EXPECT_EQ(degree(vertex, GDI_PROPERTY_TYPE_INDEGREE), 1U);
            EXPECT_EQ(degree(vertex, GDI_PROPERTY_TYPE_OUTDEGREE), 2U);

            std::array<GDI_Edge_uid, 2> uids{};
            size_t count = 0;
            EXPECT_EQ(GDI_GetEdgesOfVertex(uids.data(), 2, &count, nullptr, kAllEdges, vertex), GDI_ERROR_TRUNCATE);
            EXPECT_EQ(count, 2U);
            EXPECT_EQ(GDI_GetEdgesOfVertex(nullptr, 0, &count, nullptr, 0, vertex), GDI_ERROR_EDGE_ORIENTATION);
            EXPECT_EQ(GDI_GetNeighborVerticesOfVertex(nullptr, 0, &count, nullptr, GDI_EDGE_DIRECTED, vertex),
                      GDI_ERROR_EDGE_ORIENTATION);
        });
    });
}

TEST(Edges, ALoopIsListedOnceAndCountsTwice) {
    with_graph_alone([](Graph& graph) {
        Txn txn(graph);
        GDI_VertexHolder one = txn.create("1");
        link(one, one);
        link(one, txn.create("2"));
        GDI_VertexHolder three = txn.create("3");
        set_text(link(three, three, GDI_EDGE_UNDIRECTED), graph.name, "heavy");
        check_and_commit(graph, txn, [](const Txn& view) {
            EXPECT_THAT(ends_at(view, "1"), ElementsAre("1>1", "1>2"));
            EXPECT_THAT(ends_at(view, "1", GDI_EDGE_INCOMING), ElementsAre("1>1"));
            EXPECT_THAT(ends_at(view, "3"), ElementsAre("3-3"));
            EXPECT_EQ(degree(view.find("1")), 3U);
            EXPECT_EQ(degree(view.find("3")), 2U);
        });
        Txn deleter(graph);
        for (GDI_VertexHolder vertex : {deleter.find("1"), deleter.find("3")}) EXPECT_GDI(GDI_FreeVertex(&vertex));
        check_and_commit(graph, deleter, [](const Txn& view) { EXPECT_THAT(ends_at(view, "2"), IsEmpty()); });
    });
}

TEST(Edges, KeepTheirPropertiesWhenEndsAndDirectionChange) {
    with_graph_alone([](Graph& graph) {
        Txn setup(graph);
        GDI_EdgeHolder edge = link(setup.create("a"), setup.create("b"));
        set_text(edge, graph.name, "kept");
        EXPECT_GDI(GDI_AddLabelToEdge(graph.city, edge));
        setup.create("c");
        setup.commit();

        const auto step = [&](const std::string& at, const std::string& expected, auto change) {
            Txn txn(graph);
            EXPECT_GDI(change(txn, txn.edges(txn.find(at)).at(0)));
            check_and_commit(graph, txn, [&](const Txn& view) {
                for (const std::string id : {"a", "b", "c"}) {
                    const bool is_end = expected.find(id) != std::string::npos;
                    EXPECT_EQ(ends_at(view, id), std::vector(is_end ? 1 : 0, expected));
                }
                GDI_EdgeHolder changed = view.edges(view.find(expected.substr(2))).at(0);
                EXPECT_THAT(texts(changed, graph.name), ElementsAre("kept"));
                EXPECT_THAT(labels(changed), ElementsAre(graph.city));
            });
        };
        step("a", "c>b", [](Txn& txn, GDI_EdgeHolder it) { return GDI_SetOriginVertexOfEdge(txn.find("c"), it); });
        step("b", "c>c", [](Txn& txn, GDI_EdgeHolder it) { return GDI_SetTargetVertexOfEdge(txn.find("c"), it); });
        step("c", "c-c", [](Txn&, GDI_EdgeHolder it) { return GDI_SetDirectionTypeOfEdge(GDI_EDGE_UNDIRECTED, it); });
        step("c", "a-c", [](Txn& txn, GDI_EdgeHolder it) { return GDI_SetOriginVertexOfEdge(txn.find("a"), it); });
        step("c", "a>c", [](Txn&, GDI_EdgeHolder it) { return GDI_SetDirectionTypeOfEdge(GDI_EDGE_DIRECTED, it); });
    });
}

TEST(Edges, BadArgumentsAndDeadHoldersGetTheirCodes) {
    with_graph_alone([](Graph& graph) {
        Txn txn(graph);
        const Txn other(graph);
        GDI_VertexHolder a = txn.create("a");
        GDI_VertexHolder b = txn.create("b");
        GDI_EdgeHolder edge = GDI_EDGE_NULL;
        EXPECT_EQ(GDI_CreateEdge(GDI_EDGE_OUTGOING, a, b, &edge), GDI_ERROR_STATE);
        EXPECT_EQ(GDI_CreateEdge(GDI_EDGE_DIRECTED, a, other.create("c"), &edge), GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_CreateEdge(GDI_EDGE_DIRECTED, a, GDI_VERTEX_NULL, &edge), GDI_ERROR_VERTEX);
        edge = link(a, b);
        size_t count = 0;
        int direction = 0;
        EXPECT_EQ(GDI_SetOriginVertexOfEdge(other.create("d"), edge), GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_SetTargetVertexOfEdge(other.create("e"), edge), GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_SetDirectionTypeOfEdge(0, edge), GDI_ERROR_STATE);
        EXPECT_EQ(GDI_GetPropertiesOfEdge(nullptr, 0, &count, nullptr, 0, nullptr, GDI_PROPERTY_TYPE_DEGREE, edge),
                  GDI_ERROR_PROPERTY_TYPE);

        GDI_Edge_uid uid{};
        EXPECT_GDI(GDIX_GetUIDOfEdge(&uid, edge));
        GDI_VertexHolder copy = b;
        const GDI_Vertex_uid vertex_uid = uid_of(b);
        EXPECT_GDI(GDI_FreeVertex(&b));
        EXPECT_EQ(b, GDI_VERTEX_NULL);
        EXPECT_EQ(GDI_FreeVertex(&copy), GDI_ERROR_VERTEX);
        EXPECT_EQ(GDI_AssociateVertex(vertex_uid, txn, &copy), GDI_ERROR_UID);
        EXPECT_EQ(GDI_GetDirectionTypeOfEdge(&direction, edge), GDI_ERROR_EDGE);
        EXPECT_EQ(GDI_GetVerticesOfEdge(nullptr, nullptr, edge), GDI_ERROR_EDGE);
        EXPECT_EQ(GDI_FreeEdge(&edge), GDI_ERROR_EDGE);
        EXPECT_EQ(GDI_AssociateEdge(uid, txn, &edge), GDI_ERROR_UID);
        txn.commit();
        EXPECT_EQ(GDI_AddLabelToVertex(graph.city, a), GDI_ERROR_VERTEX);
    });
}

TEST(Edges, FreedSlotsAndHeapSpaceAreReused) {
    with_graph([](Graph& graph) {
        const auto churn = [&](int rounds) {
            for (int round = 0; round < rounds; ++round) {
                Txn add(graph);
                for (int i = 0; i < 8; ++i) {
                    set_text(link(add.find("hub"), add.find("leaf")), graph.name,
                             std::string(300, static_cast<char>('a' + i)));
                }
                add.commit();
                Txn remove(graph);
                std::string firsts;
                for (GDI_EdgeHolder edge : remove.edges(remove.find("leaf"))) {
                    const std::string text = texts(edge, graph.name).at(0);
                    if (text == "stays") continue;
                    firsts += text.back();
                    EXPECT_GDI(GDI_FreeEdge(&edge));
                }
                std::ranges::sort(firsts);
                EXPECT_EQ(firsts, "abcdefgh");
                remove.commit();
            }
        };
        graph.alone([&] {
            Txn txn(graph);
            set_text(link(txn.create("hub"), txn.create("leaf")), graph.name, "stays");
            txn.commit();
            churn(2);
        });
        const int64_t settled = graph.used_blocks();
        graph.alone([&] { churn(6); });
        EXPECT_EQ(graph.used_blocks(), settled);
    });
}

TEST(Edges, AHubOfAHundredThousandCommitsAbortsAndIsDeleted) {
    with_graph([](Graph& graph) {
        const int64_t before = graph.used_blocks();
        graph.alone([&] {
            Txn setup(graph);
            setup.create("hub");
            for (int i = 0; i < 10; ++i) setup.create(std::to_string(i));
            setup.commit();
            for (const bool commit : {false, true}) {
                {
                    Txn txn(graph);
                    GDI_VertexHolder hub = txn.find("hub");
                    for (int i = 0; i < 10; ++i) {
                        GDI_VertexHolder spoke = txn.find(std::to_string(i));
                        for (int j = 0; j < 10000; ++j) link(spoke, hub);
                    }
                    if (commit) txn.commit();
                }
                EXPECT_EQ(degree(Txn(graph).find("hub")), commit ? 100000U : 0U);
            }
            Txn txn(graph);
            EXPECT_EQ(txn.neighbours(txn.find("hub")).size(), 10U);
            for (const char* id : {"3", "hub", "0", "1", "2", "4", "5", "6", "7", "8", "9"}) {
                GDI_VertexHolder vertex = txn.find(id);
                EXPECT_GDI(GDI_FreeVertex(&vertex));
            }
            txn.commit();
        });
        EXPECT_EQ(graph.used_blocks(), before);
    });
}

}  // namespace gdi::testing
