#include "simulator/fixtures.hpp"

namespace gdi::simulator {
namespace {

using namespace std::chrono_literals;

void some_collectives(Job& job) {
    Communicator communicator(job);
    std::vector<uint64_t> values(3000);
    for (int round = 0; round < 3; ++round) {
        communicator.allreduce(std::span(values), Op::sum);
        communicator.alltoallv(std::vector<std::string>(job.size(), "part"));
    }
    communicator.leave();
}

// A rank that is killed after it has done all that the others needed may go unnoticed.
void expect_clean_loss(const Report& report, Rank victim, bool must_notice) {
    EXPECT_EQ(report.problem, "");
    const RankReport& killed = report.ranks[number(victim)];
    ASSERT_TRUE(killed.killed);
    for (const RankReport& survivor : report.ranks) {
        if (survivor.killed || (survivor.outcome.ok() && !must_notice)) continue;
        EXPECT_EQ(survivor.outcome.code(), GDIX_ERROR_RANK_LOST);
        EXPECT_THAT(std::string(survivor.outcome.message()),
                    HasSubstr(fmt::format("rank {} was lost", number(victim))));
        EXPECT_LT(survivor.ended_at - killed.ended_at, 10s);
    }
}

TEST(Kill, AtAnyStepEndsTheOthersWithTheRanksName) {
    for (uint64_t seed = 0; seed < 150 && !HasFailure(); ++seed) {
        Random random(seed);
        Options options{.seed = seed, .ranks = 2 + static_cast<uint32_t>(random.below(6))};
        const Report undisturbed = simulate(options, some_collectives);
        ASSERT_EQ(undisturbed.trouble(), "");

        const Rank victim{static_cast<uint32_t>(random.below(options.ranks))};
        const uint64_t steps = undisturbed.ranks[number(victim)].steps;
        options.kill = {victim, 1 + random.below(seed % 3 == 0 ? std::min<uint64_t>(steps, 60) : steps)};
        SCOPED_TRACE(fmt::format("seed {}, {} ranks, step {} of {}", seed, options.ranks, options.kill->step, steps));
        expect_clean_loss(simulate(options, some_collectives), victim, false);
    }
}

TEST(Kill, OfARankThatHoldsALockFreesThoseThatWaitForIt) {
    for (uint64_t seed = 0; seed < uint64_t{2} * kFabricCount; ++seed) {
        const Report report = simulate_with_window({.seed = seed, .ranks = 5}, 8, [](Job& job, Window& window) {
            if (job.rank() == Rank{3}) window.put_word(Rank{0}, 0, 1);
            fabric::barrier(job);
            if (job.rank() == Rank{3}) die();
            fabric::wait_for_word(window, Rank{0}, 0, 0);
        });
        expect_clean_loss(report, Rank{3}, true);
    }
}

}  // namespace
}  // namespace gdi::simulator
