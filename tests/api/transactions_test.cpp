// Isolation, atomicity, and the life of a transaction.
#include "api/fixture.hpp"
#include "gdi/database/database.hpp"

namespace gdi::testing {

namespace {

void create_named(const Graph& graph, std::initializer_list<const char*> ids) {
    Txn txn(graph);
    for (const char* id : ids) set_text(txn.create(id), graph.name, "old");
    txn.commit();
}

int try_rename(const Graph& graph, const char* id, const std::string& name) {
    Txn txn(graph, GDIX_READ_OPTIMISTIC);
    set_text(txn.find(id), graph.name, name);
    return txn.try_commit();
}

}  // namespace

TEST(Transactions, WhatEachRankCommitsAllRanksSee) {
    with_graph([](Graph& graph) {
        const auto id = [](int rank, int i) { return std::to_string(rank) + "/" + std::to_string(i); };
        for (int turn = 0; turn < graph.size; ++turn) {
            if (turn == graph.rank) {
                Txn txn(graph);
                for (int i = 0; i < 8; ++i) set_text(txn.create(id(turn, i), graph.person), graph.name, id(i, turn));
                if (turn > 0) link(txn.find(id(turn, 0), graph.person), txn.find(id(0, 0), graph.person));
                txn.commit();
            }
            EXPECT_GDI(GDIX_Barrier());
        }
        Txn txn(graph);
        for (int rank = 0; rank < graph.size; ++rank) {
            EXPECT_THAT(texts(txn.find(id(rank, 7), graph.person), graph.name), ElementsAre(id(7, rank)));
        }
        EXPECT_EQ(degree(txn.find(id(0, 0), graph.person)), static_cast<uint64_t>(graph.size - 1));
        txn.commit();
    });
}

TEST(Transactions, AStaleOptimisticReadFailsTheCommitUnlessItIsTheOnlyRead) {
    with_graph_alone([](Graph& graph) {
        create_named(graph, {"a", "b"});
        Txn lone(graph, GDIX_READ_OPTIMISTIC);
        Txn reader(graph, GDIX_READ_OPTIMISTIC);
        Txn writer(graph, GDIX_READ_OPTIMISTIC);
        for (Txn* txn : {&lone, &reader, &writer}) txn->find("a");
        EXPECT_GDI(try_rename(graph, "a", "new"));
        reader.find("b");
        set_text(writer.find("b"), graph.name, "lost");
        EXPECT_THAT(texts(lone.find("a"), graph.name), ElementsAre("old"));
        lone.commit();
        EXPECT_EQ(reader.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
        EXPECT_EQ(writer.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
        EXPECT_EQ(last_cause(), GDIX_ERROR_CONFLICT);
        EXPECT_THAT(texts(Txn(graph).find("b"), graph.name), ElementsAre("old"));
    });
}

TEST(Transactions, ALockingReadMakesTheWriterFailInstead) {
    with_graph_alone([](Graph& graph) {
        create_named(graph, {"a"});
        Txn reader(graph, GDIX_READ_LOCKING);
        set_text(reader.find("a"), graph.name, "mine");
        EXPECT_EQ(try_rename(graph, "a", "new"), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
        reader.commit();
        EXPECT_GDI(try_rename(graph, "a", "new"));
    });
}

TEST(Transactions, AfterACriticalErrorEveryCallFailsAndSoDoesTheCommit) {
    with_graph_alone([](Graph& graph) {
        create_named(graph, {"a"});
        EXPECT_GDI(try_rename(graph, "a", std::string(1000, 'x')));
        Txn txn(graph, GDIX_READ_OPTIMISTIC);
        GDI_VertexHolder vertex = txn.find("a");
        EXPECT_GDI(try_rename(graph, "a", std::string(1000, 'y')));
        size_t count = 0;
        EXPECT_EQ(GDI_GetAllPropertyTypesOfVertex(nullptr, 0, &count, vertex), GDI_ERROR_TRANSACTION_CRITICAL);
        EXPECT_EQ(GDI_CreateVertex("b", 1, txn, &vertex), GDI_ERROR_TRANSACTION_CRITICAL);
        EXPECT_EQ(txn.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
    });
}

TEST(Transactions, ManyCanBeOpenAndTheirHandlesEndWithThem) {
    with_graph_alone([](Graph& graph) {
        std::vector<GDI_Transaction> open(300);
        for (GDI_Transaction& txn : open) EXPECT_GDI(GDI_StartTransaction(graph.db, &txn));
        EXPECT_THAT(list_of<GDI_Transaction>([&](GDI_Transaction* array, size_t count, size_t* result) {
                        return GDI_GetAllTransactionsOfDatabase(array, count, result, graph.db);
                    }),
                    ::testing::UnorderedElementsAreArray(open));
        GDI_Transaction stale = GDI_TRANSACTION_NULL;
        size_t listed = 0;
        EXPECT_EQ(GDI_GetAllTransactionsOfDatabase(&stale, 1, &listed, graph.db), GDI_ERROR_TRUNCATE);
        EXPECT_EQ(GDI_GetAllTransactionsOfDatabase(nullptr, 0, &listed, GDI_DATABASE_NULL), GDI_ERROR_DATABASE);
        stale = open.back();
        int type = 0;
        EXPECT_GDI(GDI_GetTypeOfTransaction(&type, stale));
        EXPECT_EQ(type, GDI_SINGLE_PROCESS_TRANSACTION);
        EXPECT_EQ(GDI_CloseTransaction(&stale, GDI_TRUE), GDI_ERROR_STATE);
        for (GDI_Transaction& txn : open) EXPECT_GDI(GDI_CloseTransaction(&txn, GDI_TRANSACTION_COMMIT));
        EXPECT_EQ(open.back(), GDI_TRANSACTION_NULL);
        const Txn successor(graph);
        EXPECT_EQ(GDI_GetTypeOfTransaction(&type, stale), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDI_CloseTransaction(&stale, GDI_TRANSACTION_ABORT), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDI_GetTypeOfTransaction(&type, reinterpret_cast<GDI_Transaction>(&type)), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDI_GetTypeOfTransaction(&type, reinterpret_cast<GDI_Transaction>(graph.db)), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDIX_StartTransaction(graph.db, 9, &stale), GDI_ERROR_STATE);
    });
}

TEST(Transactions, AMadeUpUidIsRefusedAndDamagesNothing) {
    with_graph_alone(
        [](Graph& graph) {
            create_named(graph, {"a"});
            const std::string filler(3000, '\x55');
            EXPECT_GDI(try_rename(graph, "a", filler));
            const Txn txn(graph);
            const GDI_Vertex_uid real = uid_of(txn.find("a"));
            GDI_VertexHolder vertex = GDI_VERTEX_NULL;
            EXPECT_EQ(GDI_AssociateVertex(0, txn, &vertex), GDI_ERROR_UID);
            for (GDI_Vertex_uid uid = real + 1; uid < real + 40; ++uid) {
                EXPECT_EQ(GDI_AssociateVertex(uid, txn, &vertex), GDI_ERROR_UID);
            }
            EXPECT_TRUE(texts(txn.find("a"), graph.name) == std::vector{filler});
        },
        {.memory_size = 8192});
}

TEST(Transactions, ACommitThatDoesNotFitFailsWholeAndKeepsWhatWasThere) {
    with_graph(
        [](Graph& graph) {
            graph.alone([&] { create_named(graph, {"a", "b"}); });
            const int64_t before = graph.used_blocks();
            graph.alone([&] {
                Txn txn(graph);
                set_text(txn.find("a"), graph.name, std::string(2000, 'x'));
                link(txn.create("c"), txn.find("a"));
                set_text(txn.find("b"), graph.name, std::string(100000, 'x'));
                EXPECT_EQ(txn.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);
                EXPECT_EQ(last_cause(), GDI_ERROR_NO_MEMORY);
                EXPECT_THAT(last_error(), HasSubstr("is full"));
                const Txn view(graph);
                EXPECT_THAT(texts(view.find("a"), graph.name), ElementsAre("old"));
                EXPECT_EQ(degree(view.find("a")), 0U);
                EXPECT_EQ(view.find("c"), GDI_VERTEX_NULL);
            });
            EXPECT_EQ(graph.used_blocks(), before);
        },
        {.memory_size = 1U << 16});
}

TEST(Transactions, AFullPoolSaysSoAndTakesAsMuchAgainOnceEmptied) {
    with_graph_alone(
        [](Graph& graph) {
            const auto fill = [&] {
                for (int count = 0;; ++count) {
                    Txn txn(graph);
                    const std::string id = graph.id_on(0, std::to_string(count));
                    GDI_VertexHolder vertex = GDI_VERTEX_NULL;
                    if (GDI_CreateVertex(id.data(), id.size(), txn, &vertex) == GDI_ERROR_NO_MEMORY) return count;
                    txn.commit();
                }
            };
            const int count = fill();
            EXPECT_THAT(last_error(), HasSubstr("pool of rank 0 is full"));
            EXPECT_GT(count, 40);
            Txn txn(graph);
            for (int i = 0; i < count; ++i) {
                GDI_VertexHolder vertex = txn.find(graph.id_on(0, std::to_string(i)));
                EXPECT_GDI(GDI_FreeVertex(&vertex));
            }
            txn.commit();
            EXPECT_EQ(fill(), count);
        },
        {.memory_size = 1U << 14});
}

TEST(CollectiveTransactions, ReadEverythingAndWriteNothing) {
    with_graph([](Graph& graph) {
        graph.alone([&] { create_named(graph, {"a", "b", "c", "d", "e"}); });
        GDI_Transaction txn = GDI_TRANSACTION_NULL;
        ASSERT_GDI(GDI_StartCollectiveTransaction(graph.db, &txn));
        int type = 0;
        EXPECT_GDI(GDI_GetTypeOfTransaction(&type, txn));
        EXPECT_EQ(type, GDI_COLLECTIVE_READ_TRANSACTION);
        uint64_t count = 0;
        GDI_VertexHolder vertex = GDI_VERTEX_NULL;
        for (const GDI_Vertex_uid uid :
             list_of<GDI_Vertex_uid>([&](GDI_Vertex_uid* array, size_t room, size_t* result) {
                 return GDIX_GetLocalVertices(array, room, result, txn);
             })) {
            EXPECT_GDI(GDI_AssociateVertex(uid, txn, &vertex));
            EXPECT_THAT(texts(vertex, graph.name), ElementsAre("old"));
            EXPECT_EQ(GDI_SetPropertyOfVertex("x", 1, graph.name, vertex), GDI_ERROR_READ_ONLY_TRANSACTION);
            EXPECT_EQ(GDI_AddLabelToVertex(graph.city, vertex), GDI_ERROR_READ_ONLY_TRANSACTION);
            EXPECT_EQ(GDI_FreeVertex(&vertex), GDI_ERROR_READ_ONLY_TRANSACTION);
            ++count;
        }
        EXPECT_GDI(GDIX_Allreduce(&count, &count, 1, GDI_UINT64_T, GDIX_SUM));
        EXPECT_EQ(count, 5U);
        GDI_Transaction second = GDI_TRANSACTION_NULL;
        EXPECT_EQ(GDI_CreateVertex("f", 1, txn, &vertex), GDI_ERROR_READ_ONLY_TRANSACTION);
        EXPECT_EQ(GDI_StartTransaction(graph.db, &second), GDI_ERROR_TRANSACTION);
        EXPECT_EQ(GDI_CloseTransaction(&txn, GDI_TRANSACTION_COMMIT), GDI_ERROR_WRONG_TYPE);
        EXPECT_GDI(GDI_CloseCollectiveTransaction(&txn, GDI_TRANSACTION_COMMIT));
        EXPECT_EQ(txn, GDI_TRANSACTION_NULL);
    });
}

TEST(CollectiveTransactions, NeedAllOthersClosedAndAbortIfAnyRankDoes) {
    with_graph([](Graph& graph) {
        const bool last = graph.rank == graph.size - 1;
        GDI_Transaction txn = GDI_TRANSACTION_NULL;
        {
            std::optional<Txn> straggler;
            if (last) straggler.emplace(graph);
            EXPECT_EQ(GDI_StartCollectiveTransaction(graph.db, &txn), GDI_ERROR_TRANSACTION);
            EXPECT_THAT(last_error(), HasSubstr("rank " + std::to_string(graph.size - 1)));
        }
        ASSERT_GDI(GDI_StartCollectiveTransaction(graph.db, &txn));
        EXPECT_EQ(GDI_CloseCollectiveTransaction(&txn, last ? GDI_TRANSACTION_ABORT : GDI_TRANSACTION_COMMIT),
                  last ? GDI_SUCCESS : GDI_ERROR_TRANSACTION_COMMIT_FAIL);
        EXPECT_EQ(GDI_CloseCollectiveTransaction(&txn, GDI_TRANSACTION_COMMIT), GDI_ERROR_TRANSACTION);
    });
}

TEST(RunTransaction, RepeatsABodyThatReadStaleDataAndStopsAtItsOwnError) {
    with_graph_alone([](Graph& graph) {
        create_named(graph, {"a"});
        struct Context {
            Graph& graph;
            int attempts = 0;
        } context{graph};
        const GDIX_TransactionBody body = [](GDI_Transaction txn, void* pointer) {
            auto& [graph_, attempts] = *static_cast<Context*>(pointer);
            bool found = false;
            GDI_Vertex_uid uid = 0;
            GDI_VertexHolder vertex = GDI_VERTEX_NULL;
            EXPECT_GDI(GDI_TranslateVertexID(&found, &uid, GDI_LABEL_NONE, "a", 1, txn));
            EXPECT_GDI(GDI_AssociateVertex(uid, txn, &vertex));
            set_text(vertex, graph_.name, "never");
            ++attempts;
            try_rename(graph_, "a", std::to_string(attempts));
            return -7;
        };
        EXPECT_EQ(GDIX_RunTransaction(graph.db, body, &context), -7);
        // Only a locking read keeps the other writer out.
        const bool locking = graph.engine().read_mode() == ReadMode::locking;
        EXPECT_EQ(context.attempts, locking ? 1 : 4);
        EXPECT_THAT(texts(Txn(graph).find("a"), graph.name), ElementsAre(locking ? "old" : "3"));
    });
}

TEST(Transactions, DeletingAVertexConflictsOnlyOverNeighboursThatWereLookedAt) {
    with_graph([](Graph& graph) {
        graph.alone([&] {
            Txn setup(graph);
            GDI_VertexHolder hub = setup.create("hub");
            for (const char* id : {"a", "b", "c", "d"}) link(setup.create(id), hub);
            link(hub, setup.find("a"), GDI_EDGE_UNDIRECTED);
            setup.commit();
            const auto remove = [](const Txn& txn, const char* id) {
                GDI_VertexHolder vertex = txn.find(id);
                EXPECT_GDI(GDI_FreeVertex(&vertex));
            };
            const auto link_hub = [&](const std::string& id, int edges) {
                Txn other(graph);
                GDI_VertexHolder vertex = other.find(id);
                if (vertex == GDI_VERTEX_NULL) vertex = other.create(id);
                for (int i = 0; i < edges; ++i) link(vertex, other.find("hub"));
                other.commit();
            };

            // Meanwhile the hub loses a neighbour, and its list leaves the block.
            Txn blind(graph);
            remove(blind, "a");
            Txn rival(graph);
            remove(rival, "b");
            rival.commit();
            link_hub("e", 40);
            blind.commit();

            Txn looking(graph);
            remove(looking, "c");
            EXPECT_EQ(degree(looking.find("hub")), 41U);
            link_hub("e", 1);
            EXPECT_EQ(looking.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);

            Txn overtaken(graph);
            remove(overtaken, "d");
            link_hub("d", 1);
            EXPECT_EQ(overtaken.try_commit(), GDI_ERROR_TRANSACTION_COMMIT_FAIL);

            const Txn after(graph);
            EXPECT_THAT(after.neighbours(after.find("hub")), ElementsAre("c", "d", "e"));
            EXPECT_EQ(degree(after.find("hub")), 44U);
        });
    });
}

}  // namespace gdi::testing
