#include <map>
#include <numeric>
#include <set>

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
            EXPECT_EQ(job.counters().trips, before.trips);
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

TEST(SmallCollectives, CostOnePutForEachDoublingOfTheRanksAndNoTrip) {
    for (const uint32_t ranks : {4, 7, 33, 64}) expect_logarithmic_costs(ranks);
}

struct Crossings {
    uint64_t messages = 0;
    uint64_t bytes = 0;
    std::set<uint32_t> hosts_sending;
    std::set<Rank> ranks_sending;
};

void expect_one_crossing_per_host(uint32_t ranks, uint32_t ranks_per_host, Placement placement) {
    SCOPED_TRACE(fmt::format("{} ranks, {} a host, placement {}", ranks, ranks_per_host, static_cast<int>(placement)));
    constexpr size_t kLong = 5000;
    const Options options{.seed = ranks,
                          .ranks = ranks,
                          .fabric = Fabric::mixed,
                          .ranks_per_host = ranks_per_host,
                          .placement = placement};
    std::map<std::string, Crossings> seen;
    uint64_t hosts = 0;
    const Report report = simulate(options, [&](Job& job) {
        Communicator communicator(job);
        const uint32_t me = number(job.rank());
        hosts = std::max<uint64_t>(hosts, job.host_of(job.rank()) + 1);
        const auto count = [&](const char* name, const std::function<void()>& call) {
            const collectives::Traffic before = communicator.traffic();
            call();
            const uint64_t messages = communicator.traffic().sent_by_provider - before.sent_by_provider;
            Crossings& crossings = seen[name];
            crossings.messages += messages;
            crossings.bytes += communicator.traffic().bytes_by_provider - before.bytes_by_provider;
            if (messages == 0) return;
            crossings.hosts_sending.insert(job.host_of(job.rank()));
            crossings.ranks_sending.insert(job.rank());
        };
        const Rank root{ranks - 2};
        const uint32_t total = ranks * (ranks - 1) / 2;
        uint32_t news = me;
        uint32_t sum = me;
        std::vector<uint32_t> sums(kLong, me);
        std::vector<uint32_t> everyone(ranks);
        std::iota(everyone.begin(), everyone.end(), 0);
        count("barrier", [&] { communicator.barrier(); });
        count("broadcast", [&] { communicator.broadcast(mutable_bytes_of(news), root); });
        count("reduce", [&] { communicator.reduce(std::span(&sum, 1), Op::sum, root); });
        count("allreduce", [&] { EXPECT_EQ(communicator.allreduce(me, Op::sum), total); });
        count("long allreduce", [&] { communicator.allreduce(std::span(sums), Op::sum); });
        count("allgather", [&] { EXPECT_EQ(communicator.allgather(me), everyone); });
        EXPECT_EQ(news, number(root));
        EXPECT_EQ(sum, job.rank() == root ? total : me);
        EXPECT_EQ(sums, std::vector<uint32_t>(kLong, total));
    });
    ASSERT_EQ(report.trouble(), "");
    ASSERT_GT(hosts, 1U);
    const uint64_t steps = std::bit_width(hosts - 1);
    const uint64_t core = std::bit_floor(hosts);
    EXPECT_EQ(seen["barrier"].messages, hosts * steps);
    EXPECT_EQ(seen["broadcast"].messages, hosts - 1);
    EXPECT_EQ(seen["reduce"].messages, hosts - 1);
    EXPECT_EQ(seen["allreduce"].messages, core * std::countr_zero(core) + 2 * (hosts - core));
    EXPECT_EQ(seen["long allreduce"].bytes, 2 * (hosts - 1) * kLong * sizeof(uint32_t));
    EXPECT_EQ(seen["allgather"].messages, hosts * steps);
    EXPECT_EQ(seen["allgather"].bytes, (hosts - 1) * ranks * sizeof(uint32_t));
    for (const auto& [name, crossings] : seen) {
        EXPECT_EQ(crossings.ranks_sending.size(), crossings.hosts_sending.size()) << name;
    }
}

TEST(Collectives, CrossTheNetworkOnceForEachHostWhereverTheRanksAre) {
    for (const Placement placement : {Placement::block, Placement::cyclic, Placement::uneven}) {
        expect_one_crossing_per_host(6, 3, placement);
        expect_one_crossing_per_host(14, 3, placement);
        expect_one_crossing_per_host(45, 7, placement);
    }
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
