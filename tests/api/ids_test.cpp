// Finding vertices by ID, and what keeps IDs unique.
#include "api/fixture.hpp"

namespace gdi::testing {

namespace {

void store(const Graph& graph, const std::string& id, GDI_Label label = GDI_LABEL_NONE) {
    Txn txn(graph);
    set_text(txn.create(id, label), graph.name, "stored " + id.substr(0, 20));
    txn.commit();
}

bool exists(const Graph& graph, const std::string& id, GDI_Label label = GDI_LABEL_NONE) {
    return Txn(graph).find(id, label) != GDI_VERTEX_NULL;
}

}  // namespace

TEST(Ids, AreComparedWholeAtAnyLength) {
    with_graph_alone([](Graph& graph) {
        const std::vector<std::string> ids{"1234567a",
                                           "1234567b",
                                           "1234567",
                                           std::string("1234567\0", 8),
                                           std::string(200, 'z') + "1",
                                           std::string(200, 'z') + "2",
                                           std::string(70000, 'y')};
        for (const std::string& id : ids) store(graph, id);
        const Txn txn(graph);
        for (const std::string& id : ids) EXPECT_TRUE(txn.id(uid_of(txn.find(id))) == id);
        EXPECT_EQ(txn.find("123456"), GDI_VERTEX_NULL);
        EXPECT_EQ(txn.find(std::string(200, 'z')), GDI_VERTEX_NULL);

        bool found = false;
        GDI_Vertex_uid uid = 0;
        EXPECT_EQ(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, "", 0, txn), GDI_ERROR_SIZE);
        EXPECT_EQ(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, nullptr, 1, txn), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NULL, "1", 1, txn), GDI_ERROR_LABEL);
    });
}

TEST(Ids, AreUniqueWithinALabelOnly) {
    with_graph_alone([](Graph& graph) {
        store(graph, "1", graph.person);
        Txn txn(graph);
        GDI_VertexHolder second = txn.create("1");
        EXPECT_EQ(GDI_AddLabelToVertex(graph.person, second), GDI_ERROR_NON_UNIQUE_ID);
        EXPECT_THAT(last_error(), HasSubstr("\"Person\" already has the ID \"1\""));
        EXPECT_GDI(GDI_AddLabelToVertex(graph.city, second));
        EXPECT_EQ(GDI_AddLabelToVertex(graph.city, txn.create("1")), GDI_ERROR_NON_UNIQUE_ID);
        txn.commit();
        const Txn reader(graph);
        EXPECT_THAT(texts(reader.find("1", graph.person), graph.name), ElementsAre("stored 1"));
        EXPECT_THAT(labels(reader.find("1", graph.city)), ElementsAre(graph.city));
        EXPECT_THAT(labels(reader.find("1")), IsEmpty());
    });
}

TEST(Ids, OfTwoRacingCreatorsOnlyOneCommits) {
    with_graph([](Graph& graph) {
        Txn txn(graph);
        txn.create("same", graph.person);
        EXPECT_GDI(GDIX_Barrier());
        int32_t commits = txn.try_commit() == GDI_SUCCESS ? 1 : 0;
        EXPECT_GDI(GDIX_Allreduce(&commits, &commits, 1, GDI_INT32_T, GDIX_SUM));
        EXPECT_EQ(commits, 1);
    });
}

TEST(Ids, UnlabelledDuplicatesDrawAWarning) {
    with_graph_alone([](Graph& graph) {
        store(graph, "1", graph.person);
        for (int i = 0; i < 40; ++i) store(graph, "1");
        Txn txn(graph);
        EXPECT_EQ(GDI_RemoveLabelFromVertex(graph.person, txn.find("1", graph.person)), GDI_WARNING_NON_UNIQUE_ID);
        txn.commit();
        for (int left = 41; left > 0; --left) {
            Txn deleter(graph);
            bool found = false;
            GDI_Vertex_uid uid = 0;
            GDI_VertexHolder vertex = GDI_VERTEX_NULL;
            EXPECT_EQ(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, "1", 1, deleter),
                      left > 1 ? GDI_WARNING_NON_UNIQUE_ID : GDI_SUCCESS);
            ASSERT_TRUE(found);
            EXPECT_GDI(GDI_AssociateVertex(uid, deleter, &vertex));
            EXPECT_GDI(GDI_FreeVertex(&vertex));
            deleter.commit();
        }
        EXPECT_FALSE(exists(graph, "1"));
    });
}

TEST(Ids, FollowLaterChangesOfLabelsAndOfTheId) {
    with_graph_alone([](Graph& graph) {
        store(graph, "1");
        store(graph, "2", graph.city);
        Txn add(graph);
        GDI_VertexHolder vertex = add.find("1");
        EXPECT_GDI(GDI_AddLabelToVertex(graph.person, vertex));
        EXPECT_GDI(GDI_AddLabelToVertex(graph.city, vertex));
        EXPECT_EQ(add.find("1", graph.city), vertex);
        EXPECT_EQ(add.find("1"), GDI_VERTEX_NULL);
        add.commit();
        EXPECT_FALSE(exists(graph, "1"));

        Txn change(graph);
        vertex = change.find("1", graph.person);
        EXPECT_EQ(GDI_SetPropertyOfVertex("2", 1, GDI_PROPERTY_TYPE_ID, vertex), GDI_ERROR_NON_UNIQUE_ID);
        EXPECT_GDI(GDI_RemoveLabelFromVertex(graph.city, vertex));
        set_text(vertex, GDI_PROPERTY_TYPE_ID, "2");
        change.commit();
        EXPECT_FALSE(exists(graph, "1", graph.person) || exists(graph, "1", graph.city));

        Txn drop(graph);
        vertex = drop.find("2", graph.person);
        EXPECT_THAT(texts(vertex, graph.name), ElementsAre("stored 1"));
        EXPECT_GDI(GDI_RemovePropertiesFromVertex(GDI_PROPERTY_TYPE_ID, vertex));
        drop.commit();
        EXPECT_FALSE(exists(graph, "2", graph.person));
        EXPECT_TRUE(exists(graph, "2", graph.city));
    });
}

TEST(Ids, OfLabelledEdgesAreUniqueToo) {
    with_graph_alone([](Graph& graph) {
        Txn first(graph);
        GDI_EdgeHolder edge = link(first.create("a"), first.create("b"));
        set_text(edge, GDI_PROPERTY_TYPE_ID, "e");
        EXPECT_GDI(GDI_AddLabelToEdge(graph.city, edge));
        first.commit();

        Txn second(graph);
        EXPECT_EQ(second.find("e", graph.city), GDI_VERTEX_NULL);
        GDI_EdgeHolder old = second.edges(second.find("a")).at(0);
        edge = link(second.find("b"), second.find("b"));
        set_text(edge, GDI_PROPERTY_TYPE_ID, "e");
        EXPECT_EQ(GDI_AddLabelToEdge(graph.city, edge), GDI_ERROR_NON_UNIQUE_ID);
        EXPECT_GDI(GDI_FreeEdge(&old));
        EXPECT_GDI(GDI_AddLabelToEdge(graph.city, edge));
        second.commit();
        EXPECT_EQ(GDI_AddLabelToVertex(graph.city, Txn(graph).create("e")), GDI_ERROR_NON_UNIQUE_ID);
    });
}

TEST(Ids, AnEdgeKeepsItsIdWhileItMovesToAnotherOrigin) {
    with_graph_alone([](Graph& graph) {
        Txn first(graph);
        GDI_EdgeHolder edge = link(first.create("a"), first.create("b"));
        set_text(edge, GDI_PROPERTY_TYPE_ID, "e");
        EXPECT_GDI(GDI_AddLabelToEdge(graph.city, edge));
        first.commit();

        Txn second(graph);
        EXPECT_GDI(GDI_SetOriginVertexOfEdge(second.create("c"), second.edges(second.find("a")).at(0)));
        EXPECT_EQ(GDI_AddLabelToVertex(graph.city, second.create("e")), GDI_ERROR_NON_UNIQUE_ID);
        second.commit();
    });
}

TEST(Ids, AVertexSurvivesAnAbortedDelete) {
    with_graph_alone([](Graph& graph) {
        store(graph, "1", graph.person);
        {
            const Txn txn(graph);
            GDI_VertexHolder vertex = txn.find("1", graph.person);
            EXPECT_GDI(GDI_FreeVertex(&vertex));
            EXPECT_EQ(txn.find("1", graph.person), GDI_VERTEX_NULL);
        }
        EXPECT_TRUE(exists(graph, "1", graph.person));
    });
}

TEST(Ids, TranslatingTwiceGivesOneHolderThatCanBeWritten) {
    with_graph_alone([](Graph& graph) {
        store(graph, "1");
        Txn txn(graph);
        EXPECT_EQ(txn.find("1"), txn.find("1"));
        set_text(txn.find("1"), graph.name, "new");
        txn.commit();
        EXPECT_THAT(texts(Txn(graph).find("1"), graph.name), ElementsAre("new"));
    });
}

TEST(Ids, ARecreatedIdIsANewVertexWithoutEdges) {
    with_graph_alone([](Graph& graph) {
        for (const bool at_once : {true, false}) {
            const std::string id = at_once ? "1" : "2";
            Txn setup(graph);
            link(setup.create(id, graph.person), setup.create(""));
            setup.commit();
            std::optional<Txn> txn(graph);
            GDI_VertexHolder vertex = txn->find(id, graph.person);
            EXPECT_GDI(GDI_FreeVertex(&vertex));
            if (!at_once) {
                txn->commit();
                txn.emplace(graph);
            }
            txn->create(id, graph.person);
            txn->commit();
            EXPECT_EQ(degree(Txn(graph).find(id, graph.person)), 0U);
        }
    });
}

TEST(Ids, TwoTransactionsCannotEachRelyOnTheOthersIdBeingAbsent) {
    with_graph_alone([](Graph& graph) {
        Txn first(graph);
        Txn second(graph);
        EXPECT_EQ(first.find("b"), GDI_VERTEX_NULL);
        EXPECT_EQ(second.find("a"), GDI_VERTEX_NULL);
        first.create("a");
        second.create("b");
        const int one = first.try_commit();
        EXPECT_THAT((std::array{one, second.try_commit()}),
                    UnorderedElementsAre(GDI_SUCCESS, GDI_ERROR_TRANSACTION_COMMIT_FAIL));
        EXPECT_NE(exists(graph, "a"), exists(graph, "b"));
    });
}

TEST(Ids, BatchesAnswerLikeSingleCalls) {
    with_graph_alone([](Graph& graph) {
        store(graph, "a", graph.person);
        store(graph, "bb", graph.person);
        Txn txn(graph);
        txn.create("new", graph.person);
        const std::array<const void*, 5> ids{"bb", "none", "a", "new", "bb"};
        const std::array<size_t, 5> sizes{2, 4, 1, 3, 2};
        std::array<bool, 5> found{};
        std::array<GDI_Vertex_uid, 5> uids{};
        EXPECT_GDI(GDIX_TranslateVertexIDs(found.data(), uids.data(), graph.person, ids.data(), sizes.data(), 5, txn));
        EXPECT_THAT(found, ElementsAre(true, false, true, true, true));
        std::array<GDI_VertexHolder, 5> vertices{};
        EXPECT_EQ(GDIX_AssociateVertices(uids.data(), 5, txn, vertices.data()), GDI_ERROR_UID);
        EXPECT_GDI(GDIX_AssociateVertices(&uids[2], 3, txn, vertices.data()));
        EXPECT_THAT(vertices, ElementsAre(txn.find("a", graph.person), txn.find("new", graph.person),
                                          txn.find("bb", graph.person), nullptr, nullptr));
        txn.commit();
    });
}

TEST(PermanentUids, WorkOnEveryRankAndReportADeletedVertexAfterItsBlockIsReused) {
    with_graph([](Graph& graph) {
        GDIX_Permanent_uid permanent{};
        const std::string id = graph.id_on(graph.size - 1, "v");
        graph.alone([&] {
            Txn txn(graph);
            EXPECT_GDI(GDIX_GetPermanentUID(&permanent, txn.create(id)));
            txn.commit();
        });
        EXPECT_GDI(GDIX_Allreduce(&permanent, &permanent, 3, GDI_UINT64_T, GDIX_MAX));
        const auto translate = [&] {
            bool found = false;
            GDI_Vertex_uid uid = 0;
            const Txn txn(graph);
            EXPECT_GDI(GDIX_TranslatePermanentUID(&found, &uid, permanent, txn));
            int owner = -1;
            if (found && GDIX_GetOwnerOfVertex(&owner, uid, graph.db) == GDI_SUCCESS) {
                EXPECT_EQ(txn.id(uid), id);
            }
            return owner;
        };
        EXPECT_EQ(translate(), graph.size - 1);
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder vertex = txn.find(id);
            const GDI_Vertex_uid old = uid_of(vertex);
            EXPECT_GDI(GDI_FreeVertex(&vertex));
            txn.commit();
            EXPECT_EQ(translate(), -1);
            store(graph, id);
            EXPECT_EQ(uid_of(Txn(graph).find(id)), old);
        });
        EXPECT_EQ(translate(), -1);
    });
}

}  // namespace gdi::testing
