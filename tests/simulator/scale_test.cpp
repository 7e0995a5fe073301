#include "simulator/fixtures.hpp"

namespace gdi::simulator {
namespace {

// With a rank on each host, every message crosses the provider.
void expect_logarithmic_costs(uint32_t ranks) {
    const uint64_t steps = std::bit_width(ranks - 1);
    uint64_t measured = 0;
    const Options options{.seed = 3, .ranks = ranks, .fabric = Fabric::cxi, .ranks_per_host = 1};
    const Report report = simulate(options, [&](Job& job) {
        Communicator communicator(job);
        communicator.barrier();
        const auto expect_cheap = [&](const std::function<void()>& call) {
            const fabric::Counters before = job.counters();
            const Duration start = job.now();
            call();
            // A rank that is kept waiting looks for a mismatch, which is a trip of its own.
            if (job.now() - start >= std::chrono::milliseconds(50)) return;
            ++measured;
            EXPECT_LE(job.counters().operations - before.operations, steps);
            EXPECT_LE(job.counters().trips - before.trips, 1U);
        };
        const uint32_t me = number(job.rank());
        uint32_t news = me + 7;
        expect_cheap([&] { communicator.barrier(); });
        expect_cheap([&] { communicator.broadcast(mutable_bytes_of(news), Rank{3}); });
        expect_cheap([&] { EXPECT_EQ(communicator.allreduce(news, Op::sum), 10 * ranks); });
        expect_cheap([&] { EXPECT_EQ(communicator.exclusive_scan(1U, Op::sum), me); });
        expect_cheap([&] { EXPECT_EQ(communicator.allgather(me).back(), ranks - 1); });
        expect_cheap([&] { EXPECT_TRUE(communicator.require_same("call", {}).ok()); });
    });
    EXPECT_EQ(report.trouble(), "");
    EXPECT_GT(measured, 3 * ranks);
}

TEST(SmallCollectives, CostOnePutForEachDoublingOfTheRanksAndOneTrip) {
    for (const uint32_t ranks : {4, 7, 33, 64}) expect_logarithmic_costs(ranks);
}

TEST(LargeJob, KeepsSmallCollectivesLogarithmic) {
    expect_logarithmic_costs(1024);
}

TEST(LargeJob, ShufflesSparseParts) {
    const Report report = simulate({.ranks = 1000, .fabric = Fabric::mixed}, [](Job& job) {
        Communicator communicator(job);
        const uint32_t me = number(job.rank());
        const auto count = [](uint32_t from, uint32_t to) { return (from * 7 + to) % 97 == 0 ? from % 50 : 0; };
        std::vector<std::vector<uint32_t>> parts;
        std::vector<uint32_t> expected;
        for (uint32_t peer = 0; peer < job.size(); ++peer) {
            parts.emplace_back(count(me, peer), me);
            expected.insert(expected.end(), count(peer, me), peer);
        }
        EXPECT_EQ(communicator.alltoallv(parts).values, expected);
    });
    EXPECT_EQ(report.trouble(), "");
}

}  // namespace
}  // namespace gdi::simulator
