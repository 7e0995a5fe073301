// Kills one simulated rank at a random step of a workload, from its start-up to its last collective.
#include <gmock/gmock.h>

#include "api/session.hpp"
#include "checkers/workloads.hpp"
#include "simulator/simulator.hpp"

namespace gdi::checkers {
namespace {

simulator::Report simulate_workload(const simulator::Options& options, void (*workload)(Communicator&)) {
    return simulator::simulate(options, [&](fabric::Job& job) {
        Communicator communicator(job);
        workload(communicator);
        communicator.leave();
    });
}

// A rank that needed nothing more of the victim may have finished.
bool noticed_loss(const simulator::RankReport& rank, Rank victim) {
    if (rank.killed || rank.outcome.ok()) return false;
    EXPECT_THAT(rank.outcome.code(), ::testing::AnyOf(GDIX_ERROR_RANK_LOST, GDIX_ERROR_OUTCOME_UNKNOWN));
    EXPECT_THAT(std::string(rank.outcome.message()), ::testing::HasSubstr(fmt::format("rank {} ", number(victim))));
    return true;
}

TEST(SimulatedDeath, OthersNameTheRankAndNothingHangs) {
    constexpr std::array kWorkloads{append_to_lists, transfer_and_add_up, link_and_delete, update_one_vertex};
    constexpr uint64_t kSeeds = 100;
    uint64_t noticed = 0;
    for (uint64_t seed = 1; seed <= kSeeds && !HasFailure(); ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        Random random(seed);
        const auto workload = kWorkloads[random.below(kWorkloads.size())];
        simulator::Options options{.seed = seed,
                                   .ranks = static_cast<uint32_t>(2 + random.below(3)),
                                   .per_rank = {reinterpret_cast<void**>(&api::current_session)}};
        const simulator::Report undisturbed = simulate_workload(options, workload);
        ASSERT_EQ(undisturbed.trouble(), "");

        const auto victim = static_cast<Rank>(random.below(options.ranks));
        options.kill = {victim, 1 + random.below(undisturbed.ranks[number(victim)].steps)};
        const simulator::Report report = simulate_workload(options, workload);
        EXPECT_EQ(report.problem, "");
        const auto noticed_by = [&](const simulator::RankReport& rank) { return noticed_loss(rank, victim); };
        noticed += std::ranges::count_if(report.ranks, noticed_by) > 0 ? 1 : 0;
    }
    EXPECT_GT(noticed, kSeeds * 3 / 4);
}

}  // namespace
}  // namespace gdi::checkers
