// What transactions on another rank's vertices cost, in awaited round trips, atomics and bytes.
#include "api/fixture.hpp"
#include "gdi/database/database.hpp"
#include "gdi/storage/id_keys.hpp"

namespace gdi::testing {

namespace {

// Only the paths through a provider are counted, so each test also checks that its cost is not zero there.
class Meter {
public:
    explicit Meter(const Graph& graph) : graph_(graph) {}

    std::string remote(const std::string& prefix) const { return graph_.id_on(graph_.size - 1, prefix); }

    // As for IDs that this rank has never met.
    fabric::Counters expect_within(uint64_t trips, const std::function<void(Txn&)>& work) const {
        graph_.engine().table().forget_hints();
        return expect_remembering(trips, work);
    }

    fabric::Counters expect_remembering(uint64_t trips, const std::function<void(Txn&)>& work) const {
        graph_.job.drain();
        const fabric::Counters before = graph_.job.counters();
        Txn txn(graph_);
        work(txn);
        txn.commit();
        const fabric::Counters& after = graph_.job.counters();
        const fabric::Counters used{after.trips - before.trips, after.operations - before.operations,
                                    after.atomics - before.atomics, after.bytes - before.bytes};
        EXPECT_LE(used.trips, trips);
        EXPECT_GT(used.trips, 0U);
        return used;
    }

    // Measured, since a provider that cannot confirm delivery takes one more.
    uint64_t trips_of_a_put() const {
        bgdl::Pool& pool = graph_.engine().pool();
        bgdl::Extent extent;
        EXPECT_TRUE(pool.acquire(static_cast<Rank>(graph_.size - 1), 0, extent).ok());
        const uint64_t before = graph_.job.counters().trips;
        pool.put(extent.first(), 0, bytes_of(before));
        graph_.job.await();
        const uint64_t trips = graph_.job.counters().trips - before;
        pool.release(extent);
        return trips;
    }

private:
    const Graph& graph_;
};

// `extra` is what a write may add for a provider that cannot confirm delivery.
void with_meter(const std::function<void(Graph&, const Meter&, uint64_t extra)>& body) {
    with_graph(
        [&](Graph& graph) {
            graph.alone([&] {
                const Meter meter(graph);
                const uint64_t put_trips = meter.trips_of_a_put();
                if (put_trips == 0) GTEST_SKIP() << "the last rank is not reached through a provider";
                EXPECT_LE(put_trips, 2U);
                Txn txn(graph);
                for (const char* id : {"a", "b"}) {
                    set_text(txn.create(meter.remote(id), graph.person), graph.name, std::string(64, 'x'));
                }
                txn.commit();
                body(graph, meter, put_trips - 1);
            });
        },
        {.memory_size = 128U << 20});
}

// In many commits, so that the lists get as many segments as they ever have.
void grow_to(const Graph& graph, const Meter& meter, uint64_t wanted) {
    for (;;) {
        Txn txn(graph);
        GDI_VertexHolder a = txn.find(meter.remote("a"), graph.person);
        GDI_VertexHolder b = txn.find(meter.remote("b"), graph.person);
        const uint64_t has = degree(a);
        if (has >= wanted) return;
        GDI_EdgeHolder edge = GDI_EDGE_NULL;
        for (uint64_t i = std::min(wanted - has, has / 3 + 1); i > 0; --i)
            GDI_CreateEdge(GDI_EDGE_DIRECTED, a, b, &edge);
        ASSERT_GDI(txn.try_commit());
    }
}

void expect_edge_budgets(Graph& graph, const Meter& meter, uint64_t extra, uint64_t edges) {
    SCOPED_TRACE(edges);
    grow_to(graph, meter, edges);
    const auto find = [&](const Txn& txn, const char* id) { return txn.find(meter.remote(id), graph.person); };
    meter.expect_within(2, [&](Txn& txn) { EXPECT_EQ(degree(find(txn, "a")), edges); });
    std::vector<GDI_Edge_uid> uids(edges);
    const fabric::Counters listing = meter.expect_within(5, [&](Txn& txn) {
        size_t count = 0;
        EXPECT_GDI(GDI_GetEdgesOfVertex(uids.data(), edges, &count, nullptr, kAllEdges, find(txn, "a")));
        EXPECT_EQ(count, edges);
    });
    EXPECT_EQ(listing.atomics, 0U);

    // A new slot, then a removal, then the freed slot again.
    constexpr uint64_t kMostBytes = 2048;
    const auto add = [&](Txn& txn) { link(find(txn, "a"), find(txn, "b")); };
    EXPECT_LE(meter.expect_within(7 + extra, add).bytes, kMostBytes);
    const auto remove = [&](Txn& txn) {
        GDI_EdgeHolder edge = GDI_EDGE_NULL;
        EXPECT_GDI(GDI_AssociateEdge(uids[edges / 2], txn, &edge));
        EXPECT_GDI(GDI_FreeEdge(&edge));
    };
    EXPECT_LE(meter.expect_within(8 + extra, remove).bytes, kMostBytes);
    EXPECT_LE(meter.expect_within(7 + extra, add).bytes, kMostBytes);

    Txn setup(graph);
    link(setup.create(meter.remote("leaf"), graph.person), find(setup, "a"));
    setup.commit();
    const auto delete_leaf = [&](Txn& txn) {
        GDI_VertexHolder leaf = find(txn, "leaf");
        EXPECT_GDI(GDI_FreeVertex(&leaf));
    };
    EXPECT_LE(meter.expect_within(8 + extra, delete_leaf).bytes, kMostBytes);
}

}  // namespace

TEST(Budgets, FindingAndReadingTakesTwoTripsAndNoAtomic) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t) {
        const fabric::Counters used = meter.expect_within(2, [&](Txn& txn) {
            GDI_VertexHolder vertex = txn.find(meter.remote("a"), graph.person);
            EXPECT_EQ(texts(vertex, graph.name).at(0).size(), 64U);
            EXPECT_EQ(degree(vertex), 0U);
        });
        EXPECT_EQ(used.atomics, 0U);
        meter.expect_within(1, [&](Txn& txn) { EXPECT_EQ(txn.find(meter.remote("c")), GDI_VERTEX_NULL); });
    });
}

TEST(Budgets, ARememberedIdTakesOneTripAndIsNeverTrusted) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t) {
        const std::string id = meter.remote("a");
        const auto expect_found = [&](Txn& txn) { EXPECT_EQ(txn.id(uid_of(txn.find(id, graph.person))), id); };
        meter.expect_remembering(1, expect_found);

        // Another rank's change leaves this rank's memory of the bucket as it was.
        dht::Table& table = graph.engine().table();
        const dht::Place root = table.root_of(IdHash(text_bytes(id)).key(LabelId{1}, graph.job.size()));
        dht::Bucket former;
        table.get(root, former);
        graph.job.await();
        Txn renaming(graph);
        set_text(renaming.find(id, graph.person), GDI_PROPERTY_TYPE_ID, "renamed");
        renaming.commit();
        table.remember(root, former);
        const auto expect_absent = [&](Txn& txn) { EXPECT_EQ(txn.find(id, graph.person), GDI_VERTEX_NULL); };
        EXPECT_GT(meter.expect_remembering(3, expect_absent).trips, 1U);
        meter.expect_remembering(1, expect_absent);

        Txn creating(graph);
        creating.create(id, graph.person);
        creating.commit();
        table.remember(root, former);
        meter.expect_remembering(4, expect_found);
        meter.expect_remembering(1, expect_found);
    });
}

TEST(Budgets, UpdatingTakesFourTripsAndCreatingThree) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t extra) {
        meter.expect_within(4 + extra, [&](Txn& txn) {
            set_text(txn.find(meter.remote("a"), graph.person), graph.name, std::string(64, 'y'));
        });
        meter.expect_within(3 + extra, [&](Txn& txn) { txn.create(meter.remote("c")); });
        meter.expect_within(3 + extra, [&](Txn& txn) {
            EXPECT_EQ(txn.find(meter.remote("d"), graph.person), GDI_VERTEX_NULL);
            set_text(txn.create(meter.remote("d"), graph.person), graph.name, std::string(64, 'y'));
        });
    });
}

TEST(Budgets, ABatchOfKnownVerticesTakesTwoTrips) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t) {
        for (const size_t count : {1U, 10U, 3000U}) {
            std::vector<GDI_Vertex_uid> uids;
            Txn setup(graph);
            while (uids.size() < count) uids.push_back(uid_of(setup.create(meter.remote(std::to_string(uids.size())))));
            setup.commit();
            std::vector<GDI_VertexHolder> vertices(count);
            meter.expect_within(
                2, [&](Txn& txn) { EXPECT_GDI(GDIX_AssociateVertices(uids.data(), count, txn, vertices.data())); });
        }
    });
}

TEST(Budgets, ABatchOfIdsTakesOneTripMore) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t) {
        const std::array<std::string, 3> ids{meter.remote("a"), meter.remote("b"), meter.remote("absent")};
        const std::array<const void*, 3> starts{ids[0].data(), ids[1].data(), ids[2].data()};
        const std::array<size_t, 3> sizes{ids[0].size(), ids[1].size(), ids[2].size()};
        std::array<bool, 3> found{};
        std::array<GDI_Vertex_uid, 3> uids{};
        meter.expect_within(3, [&](Txn& txn) {
            EXPECT_GDI(
                GDIX_TranslateVertexIDs(found.data(), uids.data(), graph.person, starts.data(), sizes.data(), 3, txn));
        });
        EXPECT_THAT(found, ElementsAre(true, true, false));
    });
}

TEST(Budgets, EdgesCostTheSameAtAnyDegree) {
    with_meter([](Graph& graph, const Meter& meter, uint64_t extra) {
        for (const uint64_t edges : {2U, 20U, 1000U, 30000U}) expect_edge_budgets(graph, meter, extra, edges);
    });
}

TEST(LargeBudgets, EdgesCostTheSameAtADegreeOfAMillion) {
    with_meter(
        [](Graph& graph, const Meter& meter, uint64_t extra) { expect_edge_budgets(graph, meter, extra, 1000000); });
}

}  // namespace gdi::testing
