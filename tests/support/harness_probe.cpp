// Tests that fail on purpose, for harness_test.sh.
#include <gtest/gtest.h>

#include "support/ranks.hpp"

namespace gdi::testing {
namespace {

TEST(Probe, FailsWhileOthersWait) {
    on_ranks([](fabric::Job& job) {
        ASSERT_NE(number(job.rank()), 1U);
        for (fabric::Waiter waiter(job);;) waiter.pause();
    });
}

TEST(Probe, FailsWhileOthersExchange) {
    on_ranks([](fabric::Job& job) {
        if (job.rank() == Rank{2}) {
            job.sleep(std::chrono::milliseconds(50));
            throw std::runtime_error("thrown on purpose");
        }
        job.bootstrap().exchange({});
    });
}

TEST(Probe, PassesAfterwards) {
    on_ranks([](fabric::Job& job) { EXPECT_EQ(job.bootstrap().exchange({}).size(), 3U); });
}

}  // namespace
}  // namespace gdi::testing
