#include <cerrno>
#include <set>

#include "simulator/fixtures.hpp"

namespace gdi::simulator {
namespace {

using namespace std::chrono_literals;

// The tickets show the order in which the ranks' atomics arrived.
std::pair<uint64_t, std::vector<uint64_t>> race_for_tickets(uint64_t seed) {
    std::vector<uint64_t> seen;
    const Report report = simulate_with_window({.seed = seed, .ranks = 5}, 8, [&](Job& job, Window& window) {
        for (int turn = 0; turn < 20; ++turn) {
            uint64_t ticket = 0;
            window.fetch_add(Rank{0}, 0, 1, ticket);
            job.await();
            seen.insert(seen.end(), {number(job.rank()), ticket, job.random(), uint64_t(job.now().count())});
        }
    });
    EXPECT_EQ(report.trouble(), "");
    return {report.trace, seen};
}

TEST(Seed, ReplaysExactlyAndDiffersFromOthers) {
    std::set<uint64_t> traces;
    for (uint64_t seed = 0; seed < 20; ++seed) {
        const auto first = race_for_tickets(seed);
        EXPECT_EQ(race_for_tickets(seed), first);
        traces.insert(first.first);
    }
    EXPECT_EQ(traces.size(), 20U);
}

TEST(Time, LeapsOverIdleStretches) {
    for (uint64_t seed = 0; seed < kFabricCount; ++seed) {
        const Report report = simulate({.seed = seed, .ranks = 4}, [](Job& job) {
            Communicator communicator(job);
            if (job.rank() == Rank{1}) sleep(60s);
            communicator.barrier();
            EXPECT_GE(job.now(), 60s);
        });
        EXPECT_EQ(report.trouble(), "");
        EXPECT_LT(report.steps, 400'000U);
    }
}

TEST(Ranks, KeepTheirOwnExceptionsErrnoAndRegisteredVariables) {
    int outside = 0;
    void* variable = &outside;
    const Report report = simulate({.ranks = 6, .per_rank = {&variable}}, [&](Job& job) {
        struct WaitsWhileUnwinding {
            ~WaitsWhileUnwinding() {
                sleep(10us);
                EXPECT_EQ(std::uncaught_exceptions(), 1);
            }
        };
        const int me = static_cast<int>(number(job.rank()));
        EXPECT_EQ(variable, &outside);
        variable = &job;
        for (int turn = 0; turn < 10; ++turn) {
            try {
                try {
                    const WaitsWhileUnwinding guard;
                    throw std::runtime_error(std::to_string(me));
                } catch (const std::exception&) {
                    errno = me;
                    sleep(Duration(job.random() % 20'000));
                    EXPECT_EQ(errno, me);
                    EXPECT_EQ(std::uncaught_exceptions(), 0);
                    throw;
                }
            } catch (const std::exception& exception) {
                EXPECT_EQ(exception.what(), std::to_string(me));
            }
            EXPECT_EQ(variable, &job);
            EXPECT_EQ(running_rank(), job.rank());
        }
    });
    EXPECT_EQ(report.trouble(), "");
    EXPECT_EQ(variable, &outside);
    EXPECT_EQ(running_rank(), std::nullopt);
}

TEST(Report, NamesTheRankThatThrewAndNotThoseThatLostIt) {
    const Report report = simulate({.ranks = 4}, [](Job& job) {
        Communicator communicator(job);
        if (job.rank() == Rank{2}) throw std::runtime_error("on purpose");
        communicator.barrier();
    });
    EXPECT_EQ(report.trouble(), "uncaught exception on rank 2: on purpose");
    EXPECT_EQ(report.ranks[0].outcome.code(), GDIX_ERROR_RANK_LOST);
}

TEST(Report, NamesADeadlockWithItsSeedAndUnwindsTheRanks) {
    for (uint64_t seed = 0; seed < kFabricCount; ++seed) {
        const auto held = std::make_shared<int>();
        const Report report = simulate_with_window({.seed = seed, .ranks = 3}, 8, [&](Job& job, Window& window) {
            const std::vector copies(2, held);
            if (job.rank() == Rank{2}) fabric::wait_for_word(window, Rank{0}, 0, 1);
        });
        EXPECT_THAT(report.problem, HasSubstr("deadlock"));
        EXPECT_THAT(report.problem, HasSubstr(fmt::format("rank 2 is in the body (seed {}, 3 ranks", seed)));
        EXPECT_EQ(held.use_count(), 1);
    }
}

TEST(Report, NamesALivelock) {
    for (uint64_t seed = 0; seed < kFabricCount; ++seed) {
        const Report report =
            simulate_with_window({.seed = seed, .max_steps = 20'000}, 8, [](Job& job, Window& window) {
                for (uint64_t previous = 0;; job.await()) window.fetch_add(Rank{0}, 0, 1, previous);
            });
        EXPECT_THAT(report.problem, HasSubstr("livelock"));
    }
}

}  // namespace
}  // namespace gdi::simulator
