// Ranks that are busy elsewhere still serve their vertices.
#include "api/fixture.hpp"

#include "gdi/database/database.hpp"
#include "gdi/storage/local_vertex.hpp"
#include "support/ranks.hpp"

namespace gdi::testing {

// The owners make no call into the library: they sleep, and look at their own memory to learn when to stop.
TEST(Progress, ATransactionCompletesWhileTheOwnersSleepInTheirOwnCode) {
    with_graph([](Graph& graph) {
        graph.alone([&] {
            Txn txn(graph);
            for (int rank = 0; rank < graph.size; ++rank) txn.create(graph.id_on(rank, "v"));
            txn.commit();
        });
        const uint64_t* stamp = nullptr;
        for_each_local_vertex(graph.engine().pool(), [&](LocalVertex& vertex) { stamp = &vertex.header().lock.bits; });
        const uint64_t before = __atomic_load_n(stamp, __ATOMIC_ACQUIRE);
        EXPECT_GDI(GDIX_Barrier());

        if (graph.rank == 0) {
            sleep_unattended(std::chrono::milliseconds(50));
            Txn txn(graph);
            for (int rank = 0; rank < graph.size; ++rank)
                set_text(txn.find(graph.id_on(rank, "v")), graph.name, "woken");
            txn.commit();
        }
        // Rank 0 too, so that its unlocks have to leave without it.
        while (bgdl::LockWord{__atomic_load_n(stamp, __ATOMIC_ACQUIRE)}.version() == before) {
            sleep_unattended(std::chrono::milliseconds(5));
        }
        EXPECT_THAT(texts(Txn(graph).find(graph.id_on(graph.rank, "v")), graph.name), ElementsAre("woken"));
    });
}

}  // namespace gdi::testing
