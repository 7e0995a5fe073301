// Explicit indexes. The audit after each test also compares every tree with the graph.
#include "api/fixture.hpp"
#include "base/hash.hpp"

namespace gdi::testing {
namespace {

GDI_Index make_index(const Graph& graph, int type, std::vector<GDI_Label> labels, std::vector<GDI_PropertyType> types) {
    GDI_Index index = GDI_INDEX_NULL;
    EXPECT_GDI(GDI_CreateIndex(0, type, graph.db, &index));
    EXPECT_GDI(GDI_AddLabelsAndPropertyTypesToIndex(labels.data(), labels.size(), types.data(), types.size(), index));
    return index;
}

struct AgeCondition {
    GDI_Op op;
    int64_t age;
};

// Any of the lists, each with all of its conditions. The database frees it.
GDI_Constraint by_age(const Graph& graph, const std::vector<std::vector<AgeCondition>>& choices) {
    GDI_Constraint constraint = GDI_CONSTRAINT_NULL;
    EXPECT_GDI(GDI_CreateConstraint(graph.db, &constraint));
    for (const auto& conditions : choices) {
        GDI_Subconstraint all = GDI_SUBCONSTRAINT_NULL;
        EXPECT_GDI(GDI_CreateSubconstraint(graph.db, &all));
        for (const auto& [op, age] : conditions)
            EXPECT_GDI(GDI_AddPropertyConditionToSubconstraint(graph.age, op, &age, 1, all));
        EXPECT_GDI(GDI_AddSubconstraintToConstraint(all, constraint));
    }
    return constraint;
}

void set_age(const Graph& graph, GDI_VertexHolder vertex, int64_t age) {
    EXPECT_GDI(GDI_SetPropertyOfVertex(&age, 1, graph.age, vertex));
}

template <class Uid>
std::vector<Uid> query(int (*get)(Uid*, size_t, size_t*, GDI_Constraint, GDI_Index, GDI_Transaction), GDI_Index index,
                       GDI_Transaction txn, GDI_Constraint constraint = GDI_CONSTRAINT_NULL) {
    return list_of<Uid>(
        [&](Uid* array, size_t count, size_t* result) { return get(array, count, result, constraint, index, txn); });
}

std::vector<std::string> ids_in(const Txn& txn, GDI_Index index, GDI_Constraint constraint = GDI_CONSTRAINT_NULL) {
    std::vector<std::string> ids;
    for (const GDI_Vertex_uid uid : query(GDI_GetVerticesOfIndex, index, txn, constraint)) ids.push_back(txn.id(uid));
    std::ranges::sort(ids);
    return ids;
}

// Unlabelled vertices whose ID is their age.
void add_people(const Graph& graph, int first, int end) {
    Txn txn(graph);
    for (int age = first; age < end; ++age) {
        const std::string id = std::to_string(age);
        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
        EXPECT_GDI(GDI_CreateVertex(id.data(), id.size(), txn, &vertex));
        set_age(graph, vertex, age);
    }
    txn.commit();
}

}  // namespace

TEST(Indexes, CoverWhatHasOneOfTheLabelsAndOneOfTheTypes) {
    with_graph([](Graph& graph) {
        graph.alone([&] {
            Txn txn(graph);
            set_age(graph, txn.create("aged person", graph.person), 1);
            txn.create("person", graph.person);
            set_text(txn.create("named city", graph.city), graph.name, "x");
            set_age(graph, txn.create("aged"), 2);
            txn.commit();
        });
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_HASHTABLE, {}, {});
        const auto covered = [&] { return ids_in(Txn(graph), index); };
        EXPECT_THAT(covered(), IsEmpty());
        EXPECT_GDI(GDI_AddLabelToIndex(graph.person, index));
        EXPECT_THAT(covered(), ElementsAre("aged person", "person"));
        EXPECT_GDI(GDI_AddPropertyTypeToIndex(graph.age, index));
        EXPECT_GDI(GDI_AddPropertyTypeToIndex(graph.age, index));
        EXPECT_THAT(covered(), ElementsAre("aged person"));
        EXPECT_GDI(GDI_AddLabelToIndex(GDI_LABEL_NONE, index));
        EXPECT_THAT(covered(), ElementsAre("aged", "aged person"));
        EXPECT_THAT(list_of<GDI_Label>([&](GDI_Label* array, size_t count, size_t* result) {
                        return GDI_GetAllLabelsOfIndex(array, count, result, index);
                    }),
                    ElementsAre(graph.person, GDI_LABEL_NONE));
        EXPECT_GDI(GDI_RemoveLabelFromIndex(graph.person, index));
        EXPECT_GDI(GDI_RemoveLabelFromIndex(graph.city, index));
        EXPECT_GDI(GDI_AddPropertyTypeToIndex(graph.name, index));
        EXPECT_THAT(covered(), ElementsAre("aged"));
        GDI_Label none = GDI_LABEL_NONE;
        EXPECT_GDI(GDI_RemoveLabelsAndPropertyTypesFromIndex(&none, 1, &graph.age, 1, index));
        EXPECT_THAT(covered(), ElementsAre("named city"));
        EXPECT_THAT(list_of<GDI_PropertyType>([&](GDI_PropertyType* array, size_t count, size_t* result) {
                        return GDI_GetAllPropertyTypesOfIndex(array, count, result, index);
                    }),
                    ElementsAre(graph.name));
        EXPECT_GDI(GDI_RemovePropertyTypeFromIndex(graph.name, index));
        EXPECT_THAT(covered(), IsEmpty());
    });
}

TEST(Indexes, BadArgumentsGetTheirCodes) {
    with_graph([](Graph& graph) {
        Graph other{graph.job};
        GDIX_DatabaseParams params = GDIX_DATABASE_PARAMS_INIT;
        params.memory_size = 1U << 16;
        ASSERT_GDI(GDI_CreateDatabase(&params, sizeof params, &other.db));
        ASSERT_GDI(GDI_CreateLabel("x", other.db, &other.person));
        ASSERT_GDI(
            GDI_CreatePropertyType("x", GDI_SINGLE_ENTITY, GDI_INT64_T, GDI_FIXED_SIZE, 1, other.db, &other.age));
        GDI_Index index = GDI_INDEX_NULL;
        EXPECT_EQ(GDI_CreateIndex(0, 0, graph.db, &index), GDI_ERROR_STATE);
        EXPECT_EQ(GDI_CreateIndex(0, GDI_INDEXTYPE_BTREE, GDI_DATABASE_NULL, &index), GDI_ERROR_DATABASE);
        index = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        GDI_Index second = make_index(graph, GDI_INDEXTYPE_HASHTABLE, {}, {});
        EXPECT_EQ(GDI_AddLabelToIndex(other.person, index), GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_AddPropertyTypeToIndex(other.age, index), GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_AddLabelsAndPropertyTypesToIndex(&graph.city, 1, &other.age, 1, index),
                  GDI_ERROR_OBJECT_MISMATCH);
        EXPECT_EQ(GDI_RemoveLabelsAndPropertyTypesFromIndex(nullptr, 1, nullptr, 0, index), GDI_ERROR_BUFFER);
        EXPECT_EQ(GDI_RemoveLabelFromIndex(GDI_LABEL_NULL, index), GDI_ERROR_LABEL);
        EXPECT_EQ(GDI_RemovePropertyTypeFromIndex(graph.age, GDI_INDEX_NULL), GDI_ERROR_INDEX);
        size_t count = 9;
        EXPECT_GDI(GDI_GetAllLabelsOfIndex(nullptr, 0, &count, index));
        EXPECT_EQ(count, 0U);

        graph.alone([&] { add_people(graph, 0, 3); });
        {
            const Txn txn(graph);
            std::array<GDI_Vertex_uid, 2> uids{};
            EXPECT_EQ(GDI_AddLabelToIndex(graph.city, index), GDI_ERROR_TRANSACTION);
            EXPECT_EQ(GDI_GetVerticesOfIndex(uids.data(), 2, &count, nullptr, index, txn), GDI_ERROR_TRUNCATE);
            EXPECT_EQ(GDI_GetLocalVerticesOfIndex(nullptr, 0, &count, nullptr, index, Txn(other)),
                      GDI_ERROR_OBJECT_MISMATCH);
            EXPECT_EQ(GDI_GetEdgesOfIndex(nullptr, 0, &count, by_age(other, {}), index, txn),
                      GDI_ERROR_OBJECT_MISMATCH);
            EXPECT_EQ(GDI_GetLocalEdgesOfIndex(nullptr, 0, &count, nullptr, index, nullptr), GDI_ERROR_TRANSACTION);
        }
        int type = 0;
        EXPECT_GDI(GDI_GetTypeOfIndex(&type, index));
        EXPECT_EQ(type, GDI_INDEXTYPE_BTREE);
        GDI_Index stale = GDI_INDEX_NULL;
        EXPECT_EQ(GDI_GetAllIndexesOfDatabase(&stale, 1, &count, graph.db), GDI_ERROR_TRUNCATE);
        EXPECT_EQ(stale, index);
        EXPECT_GDI(GDI_FreeIndex(&index));
        EXPECT_EQ(index, GDI_INDEX_NULL);
        EXPECT_EQ(GDI_FreeIndex(&stale), GDI_ERROR_INDEX);
        EXPECT_EQ(GDI_GetTypeOfIndex(&type, stale), GDI_ERROR_INDEX);
        EXPECT_EQ(GDI_GetAllLabelsOfIndex(nullptr, 0, &count, stale), GDI_ERROR_INDEX);
        EXPECT_EQ(GDI_GetAllPropertyTypesOfIndex(nullptr, 0, &count, stale), GDI_ERROR_INDEX);
        EXPECT_THAT(list_of<GDI_Index>([&](GDI_Index* array, size_t room, size_t* result) {
                        return GDI_GetAllIndexesOfDatabase(array, room, result, graph.db);
                    }),
                    ElementsAre(second));
    });
}

TEST(Indexes, AreNotCreatedFromHintsThatDiffer) {
    with_graph([](Graph& graph) {
        GDI_Index index = GDI_INDEX_NULL;
        EXPECT_EQ(GDI_CreateIndex(static_cast<size_t>(graph.rank), GDI_INDEXTYPE_BTREE, graph.db, &index),
                  graph.size > 1 ? GDI_ERROR_NOT_SAME : GDI_SUCCESS);
        EXPECT_EQ(index == GDI_INDEX_NULL, graph.size > 1);
    });
}

TEST(Indexes, OfBothTypesAnswerRangesEqualityAndDisjunctions) {
    with_graph([](Graph& graph) {
        GDI_Index early = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        graph.alone([&] { add_people(graph, -100, 200); });
        for (GDI_Index index : {early, make_index(graph, GDI_INDEXTYPE_HASHTABLE, {}, {graph.age})}) {
            graph.alone([&] {
                const Txn txn(graph);
                const auto ids = [&](const std::vector<std::vector<AgeCondition>>& choices) {
                    return ids_in(txn, index, by_age(graph, choices));
                };
                EXPECT_THAT(ids({{{GDI_EQUAL, 77}}}), ElementsAre("77"));
                EXPECT_THAT(ids({{{GDI_GREATER, -2}, {GDI_EQSMALLER, 1}, {GDI_NOTEQUAL, 0}}}), ElementsAre("-1", "1"));
                EXPECT_THAT(ids({{{GDI_SMALLER, -99}}, {{GDI_EQGREATER, 199}}, {{GDI_EQUAL, 199}}}),
                            ElementsAre("-100", "199"));
                EXPECT_THAT(ids({{{GDI_GREATER, 5}, {GDI_SMALLER, 5}}, {{GDI_GREATER, INT64_MAX}}}), IsEmpty());
                EXPECT_EQ(ids({{{GDI_NOTEQUAL, 5}}}).size(), 299U);
            });
        }
    });
}

TEST(Indexes, FollowCommitsButNotAbortsAndShowOwnChanges) {
    with_graph([](Graph& graph) {
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        graph.alone([&] {
            add_people(graph, 1, 4);
            GDI_Constraint young = by_age(graph, {{{GDI_SMALLER, 3}}});
            for (const bool commit : {false, true}) {
                Txn txn(graph);
                GDI_VertexHolder one = txn.find("1");
                EXPECT_GDI(GDI_FreeVertex(&one));
                set_age(graph, txn.find("2"), 9);
                set_age(graph, txn.find("3"), 0);
                set_age(graph, txn.create("new"), 2);
                EXPECT_THAT(ids_in(txn, index, young), ElementsAre("3", "new"));
                EXPECT_THAT(ids_in(Txn(graph), index, young), ElementsAre("1", "2"));
                if (commit) txn.commit();
            }
            Txn loser(graph);
            Txn winner(graph);
            set_age(graph, loser.find("2"), 1);
            set_age(graph, winner.find("2"), 8);
            winner.commit();
            EXPECT_EQ(loser.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
            EXPECT_THAT(ids_in(Txn(graph), index, young), ElementsAre("3", "new"));
        });
    });
}

TEST(Indexes, CoverEdgesOfBothWeightsAndDegrees) {
    with_graph([](Graph& graph) {
        GDI_Index roads = make_index(graph, GDI_INDEXTYPE_HASHTABLE, {graph.city}, {});
        GDI_Index aged = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        make_index(graph, GDI_INDEXTYPE_BTREE, {}, {GDI_PROPERTY_TYPE_DEGREE});
        const auto ends_in = [&](GDI_Index index, GDI_Constraint constraint = GDI_CONSTRAINT_NULL) {
            const Txn txn(graph);
            std::vector<std::string> ends;
            for (const GDI_Edge_uid uid : query(GDI_GetEdgesOfIndex, index, txn, constraint)) {
                GDI_EdgeHolder edge = GDI_EDGE_NULL;
                EXPECT_GDI(GDI_AssociateEdge(uid, txn, &edge));
                ends.push_back(txn.ends(edge));
            }
            return ends;
        };
        graph.alone([&] {
            Txn txn(graph);
            GDI_VertexHolder a = txn.create("a");
            GDI_VertexHolder b = txn.create("b");
            GDI_EdgeHolder heavy = link(b, txn.create("c"));
            const int64_t age = 7;
            EXPECT_GDI(GDI_SetPropertyOfEdge(&age, 1, graph.age, heavy));
            for (GDI_EdgeHolder edge : {link(a, b), heavy}) EXPECT_GDI(GDI_AddLabelToEdge(graph.city, edge));
            link(a, a);
            txn.commit();
            EXPECT_THAT(ends_in(roads), UnorderedElementsAre("a>b", "b>c"));
            EXPECT_THAT(ids_in(Txn(graph), roads), IsEmpty());

            Txn change(graph);
            b = change.find("b");
            EXPECT_GDI(GDI_SetOriginVertexOfEdge(change.find("a"), change.edges(b, GDI_EDGE_OUTGOING).at(0)));
            EXPECT_GDI(GDI_FreeVertex(&b));
            change.commit();
            EXPECT_THAT(ends_in(roads), ElementsAre("a>c"));
            EXPECT_THAT(ends_in(aged, by_age(graph, {{{GDI_EQUAL, 8}}})), IsEmpty());
        });
        GDI_Transaction all = GDI_TRANSACTION_NULL;
        ASSERT_GDI(GDI_StartCollectiveTransaction(graph.db, &all));
        uint64_t count = query(GDI_GetLocalEdgesOfIndex, aged, all, by_age(graph, {{{GDI_EQUAL, 7}}})).size();
        EXPECT_GDI(GDIX_Allreduce(&count, &count, 1, GDI_UINT64_T, GDIX_SUM));
        EXPECT_EQ(count, 1U);
        EXPECT_GDI(GDI_CloseCollectiveTransaction(&all, GDI_TRANSACTION_COMMIT));
    });
}

TEST(Indexes, LocalQueriesPartitionTheGlobalOne) {
    with_graph([](Graph& graph) {
        graph.alone([&] { add_people(graph, 0, 100); });
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        GDI_Transaction all = GDI_TRANSACTION_NULL;
        ASSERT_GDI(GDI_StartCollectiveTransaction(graph.db, &all));
        for (GDI_Constraint constraint :
             {GDI_CONSTRAINT_NULL, by_age(graph, {{{GDI_GREATER, 30}, {GDI_NOTEQUAL, 40}}})}) {
            std::vector<GDI_Vertex_uid> mine = query(GDI_GetVerticesOfIndex, index, all, constraint);
            EXPECT_EQ(mine.size(), constraint == GDI_CONSTRAINT_NULL ? 100U : 68U);
            std::erase_if(mine, [&](GDI_Vertex_uid uid) {
                int owner = -1;
                EXPECT_GDI(GDIX_GetOwnerOfVertex(&owner, uid, graph.db));
                return owner != graph.rank;
            });
            EXPECT_EQ(query(GDI_GetLocalVerticesOfIndex, index, all, constraint), mine);
        }
        EXPECT_GDI(GDI_CloseCollectiveTransaction(&all, GDI_TRANSACTION_COMMIT));
    });
}

TEST(Indexes, ASelectiveQueryReadsLittleAndAnEmptiedTreeHasNoBlocks) {
    with_graph([](Graph& graph) {
        const int64_t empty = graph.used_blocks();
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        graph.alone([&] {
            constexpr int kPeople = 5000;
            for (int first = 0; first < kPeople; first += 500) add_people(graph, first, first + 500);
            Txn txn(graph);
            const fabric::Counters before = graph.job.counters();
            std::array<GDI_Vertex_uid, 16> uids{};
            size_t count = 0;
            GDI_Constraint ten = by_age(graph, {{{GDI_EQGREATER, 2000}, {GDI_SMALLER, 2010}}});
            EXPECT_GDI(GDI_GetVerticesOfIndex(uids.data(), uids.size(), &count, ten, index, txn));
            EXPECT_EQ(count, 10U);
            // The version twice, three levels, and the vertices.
            EXPECT_LE(graph.job.counters().trips - before.trips, 6U);
            EXPECT_LE(graph.job.counters().bytes - before.bytes, 6000U * static_cast<uint64_t>(graph.size));

            for (const GDI_Vertex_uid uid : query(GDI_GetVerticesOfIndex, index, txn)) {
                GDI_VertexHolder vertex = GDI_VERTEX_NULL;
                EXPECT_GDI(GDI_AssociateVertex(uid, txn, &vertex));
                EXPECT_GDI(GDI_FreeVertex(&vertex));
            }
            txn.commit();
        });
        EXPECT_EQ(graph.used_blocks(), empty);
    });
}

TEST(Indexes, ThatFindNoRoomLeaveAllAsItWas) {
    with_graph(
        [](Graph& graph) {
            GDI_Index kept = make_index(graph, GDI_INDEXTYPE_HASHTABLE, {}, {graph.age});
            const auto add_tags = [&](Txn& txn, int count) {
                GDI_VertexHolder vertex = txn.find("0");
                for (int tag = 0; tag < count; ++tag) EXPECT_GDI(GDI_AddPropertyToVertex(&tag, 2, graph.tags, vertex));
                return txn.try_commit();
            };
            graph.alone([&] { add_people(graph, 0, 2); });
            EXPECT_GDI(GDI_AddPropertyTypeToIndex(graph.tags, kept));
            const int many = 600 * graph.size;
            graph.alone([&] {
                Txn txn(graph);
                EXPECT_EQ(add_tags(txn, many), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
                EXPECT_EQ(last_cause(), GDI_ERROR_NO_MEMORY);
            });
            if (graph.size > 2) return;
            EXPECT_GDI(GDI_RemovePropertyTypeFromIndex(graph.tags, kept));
            graph.alone([&] {
                Txn txn(graph);
                EXPECT_GDI(add_tags(txn, many));
            });
            EXPECT_EQ(GDI_AddPropertyTypeToIndex(graph.tags, kept), GDI_ERROR_NO_MEMORY);
            EXPECT_THAT(ids_in(Txn(graph), kept), ElementsAre("0", "1"));
        },
        {.memory_size = 1U << 14});
}

TEST(Indexes, FollowChangesOfTheCatalog) {
    with_graph([](Graph& graph) {
        graph.alone([&] {
            Txn txn(graph);
            set_age(graph, txn.create("person", graph.person), 300);
            set_age(graph, txn.create("city", graph.city), 2);
            txn.commit();
        });
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_BTREE, {graph.person}, {graph.age});
        EXPECT_GDI(GDI_FreeLabel(&graph.person));
        EXPECT_THAT(ids_in(Txn(graph), index), ElementsAre("city", "person"));
        EXPECT_GDI(
            GDI_UpdatePropertyType("age", GDI_SINGLE_ENTITY, GDI_UINT8_T, GDI_FIXED_SIZE, 1, nullptr, graph.age));
        EXPECT_THAT(ids_in(Txn(graph), index, by_age(graph, {{{GDI_EQUAL, 300 % 256}}})), ElementsAre("person"));
        EXPECT_GDI(GDI_FreePropertyType(&graph.age));
        EXPECT_THAT(ids_in(Txn(graph), index), IsEmpty());
    });
}

// Values move all over the tree, yet every vertex has one at all times.
TEST(Indexes, QueriesMissNothingBesideWritersOnAllRanks) {
    with_graph([](Graph& graph) {
        constexpr int kPeople = 120;
        GDI_Index index = make_index(graph, GDI_INDEXTYPE_BTREE, {}, {graph.age});
        graph.alone([&] { add_people(graph, 0, kPeople); });
        Random random(graph.job.random());
        for (int round = 0; round < 40; ++round) {
            Txn txn(graph);
            size_t count = 0;
            if (round % 4 == graph.rank % 4) {
                const int code = GDI_GetVerticesOfIndex(nullptr, 0, &count, nullptr, index, txn);
                EXPECT_TRUE(code == GDI_SUCCESS ? count == kPeople : last_cause() == GDIX_ERROR_CONFLICT) << count;
                continue;
            }
            for (int i = 0; i < 6; ++i) {
                const std::string id = std::to_string(random.below(kPeople));
                const auto age = static_cast<int64_t>(random.below(20)) + int64_t{round} * 20;
                bool found = false;
                GDI_Vertex_uid uid = 0;
                GDI_VertexHolder vertex = GDI_VERTEX_NULL;
                GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, id.data(), id.size(), txn);
                GDI_AssociateVertex(uid, txn, &vertex);
                GDI_SetPropertyOfVertex(&age, 1, graph.age, vertex);
            }
            EXPECT_TRUE(txn.try_commit() == GDI_SUCCESS || last_cause() == GDIX_ERROR_CONFLICT) << last_error();
        }
    });
}

}  // namespace gdi::testing
