#include "study/measurements.hpp"

#include <gmock/gmock.h>

#include "simulator/simulator.hpp"
#include "study/bench.hpp"
#include "study/figures.hpp"

namespace gdi::study {
namespace {

TEST(Latency, HasPercentilesByNearestRankAndBinsThatHoldTheirSamples) {
    std::vector<double> samples;
    for (int i = 1000; i > 0; --i) samples.push_back(i);
    Latency latency;
    summarise(samples, latency);
    EXPECT_THAT(
        (std::array{latency.min, latency.p50, latency.p90, latency.p99, latency.p999, latency.max, latency.mean}),
        ::testing::ElementsAre(1, 500, 900, 990, 999, 1000, 500.5));
    uint64_t binned = 0;
    for (const Bin& bin : latency.histogram) {
        EXPECT_EQ(bin.count,
                  std::ranges::count_if(samples, [&](double one) { return one >= bin.from && one < bin.to; }));
        binned += bin.count;
    }
    EXPECT_EQ(binned, 1000U);
}

TEST(Latency, OfOneSampleOfZeroHasOneBin) {
    Latency latency;
    summarise({0}, latency);
    ASSERT_EQ(latency.histogram.size(), 1U);
    EXPECT_GT(latency.histogram[0].from, 0);
}

// The fabric's own counters must bear out what the measurement claims.
TEST(Bench, SendsWhatItCountsToAnotherHost) {
    const simulator::Options options{.ranks = 4, .fabric = simulator::Fabric::mixed, .ranks_per_host = 2};
    const simulator::Report report = simulate(options, [](fabric::Job& job) {
        collectives::Communicator communicator(job);
        Measurements results;
        measure_fabric(communicator, {0.05, {"message_rate"}, {"fetch_add"}}, results, [](std::string_view) {});
        if (job.rank() != Rank{0}) return;
        EXPECT_EQ(results.hosts, 2U);
        EXPECT_EQ(results.peer, 2U);
        EXPECT_GT(results.message_rate.at(0).operations, 0U);
        // The warm-up is not counted.
        EXPECT_GT(job.counters().atomics, results.message_rate.at(0).operations);
        EXPECT_LT(job.counters().atomics, 2 * results.message_rate.at(0).operations);
    });
    EXPECT_EQ(report.trouble(), "");
}

TEST(Figures, HaveThreeDigitsOrTheWholePart) {
    for (const auto& [value, text] : std::vector<std::pair<double, std::string>>{{0, "0"},
                                                                                 {0.001234, "0.00123"},
                                                                                 {1, "1.00"},
                                                                                 {9.996, "10.0"},
                                                                                 {99.94, "99.9"},
                                                                                 {99.96, "100"},
                                                                                 {1002003.4, "1,002,003"}}) {
        EXPECT_EQ(figure(value), text);
    }
    EXPECT_EQ(size_text(1 << 20), "1 MiB");
    EXPECT_EQ(size_text(1032), "1032 B");
}

}  // namespace
}  // namespace gdi::study
