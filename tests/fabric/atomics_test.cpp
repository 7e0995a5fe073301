#include "fabric/fixtures.hpp"

namespace gdi::fabric {
namespace {

// Waits in the test's own code, with no call that could serve another rank or move this one's operations.
void sleep_until_set(Window& window, uint64_t offset) {
    const std::atomic_ref flag(*reinterpret_cast<uint64_t*>(window.local() + offset));
    while (flag.load() == 0) gdi::testing::sleep_unattended(milliseconds(1));
}

uint64_t contention_rounds(const Job& job) {
    return job.provider() == "mapped" ? 20000 : 400 / job.size();
}

TEST(Atomics, YieldThePreviousValueAndSwapOnlyOnAMatch) {
    with_window(16, [](Job& job, Window& window) {
        const Rank rank = next_rank(job);
        uint64_t previous = 9;
        window.fetch_add(rank, 8, UINT64_MAX - 1, previous);
        job.await();
        EXPECT_EQ(previous, 0U);
        window.fetch_add(rank, 8, 7, previous);
        job.await();
        EXPECT_EQ(previous, UINT64_MAX - 1);
        window.compare_swap(rank, 8, 5 + (uint64_t{1} << 40), 1, previous);
        job.await();
        EXPECT_EQ(previous, 5U);
        window.compare_swap(rank, 8, 5, uint64_t{1} << 63, previous);
        job.await();
        EXPECT_EQ(previous, 5U);
        EXPECT_EQ(read_word(window, rank, 8), uint64_t{1} << 63);
        EXPECT_EQ(read_word(window, rank, 0), 0U);
    });
}

TEST(Atomics, ContendedAdditionsEachSeeADifferentValue) {
    with_window(16, [](Job& job, Window& window) {
        std::vector<uint64_t> tickets(contention_rounds(job));
        for (uint64_t& ticket : tickets) window.fetch_add(Rank{0}, 0, 1, ticket);
        job.await();
        uint64_t fingerprint = 0;
        for (const uint64_t ticket : tickets) fingerprint += mix(ticket + 1);
        window.add_detached(Rank{0}, 8, fingerprint);
        barrier(job);

        const uint64_t total = tickets.size() * job.size();
        uint64_t expected = 0;
        for (uint64_t ticket = 0; ticket < total; ++ticket) expected += mix(ticket + 1);
        EXPECT_EQ(read_word(window, Rank{0}, 0), total);
        EXPECT_EQ(read_word(window, Rank{0}, 8), expected);
    });
}

TEST(Atomics, ALockMadeOfThemProtectsDataOnAnotherRank) {
    with_window(16, [](Job& job, Window& window) {
        const uint64_t rounds = contention_rounds(job) / 5;
        for (uint64_t round = 0; round < rounds; ++round) {
            for (Waiter waiter(job);; waiter.pause()) {
                uint64_t holder = 1;
                window.compare_swap(Rank{0}, 0, 0, 1, holder);
                job.await();
                if (holder == 0) break;
            }
            const uint64_t count = read_word(window, last_rank(job), 8) + 1;
            window.put(last_rank(job), 8, bytes_of(count));
            job.await();
            window.add_detached(Rank{0}, 0, UINT64_MAX);
        }
        barrier(job);
        EXPECT_EQ(read_word(window, last_rank(job), 8), rounds * job.size());
    });
}

TEST(Detached, CompletesBeforeAnOverlappingOperation) {
    with_window(24, [](Job& job, Window& window) {
        const Rank rank = next_rank(job);
        for (uint64_t round = 0; round < 10; ++round) {
            window.add_detached(rank, 8, 1);
            std::array<uint64_t, 3> words = {};
            window.get(rank, 0, mutable_bytes_of(words));
            job.await();
            ASSERT_EQ(words[1], 1U);

            window.add_detached(rank, 8, 1);
            uint64_t previous = 0;
            window.compare_swap(rank, 8, 2, 10, previous);
            job.await();
            ASSERT_EQ(previous, 2U);

            window.add_detached(rank, 8, 1);
            window.put_word(rank, 8, 0);
            job.drain();
            ASSERT_EQ(read_word(window, rank, 8), 0U);
        }
    });
}

TEST(Detached, AllHaveHappenedAfterADrain) {
    constexpr uint64_t kCount = 300;
    with_window(kCount * 8, [](Job& job, Window& window) {
        for (uint64_t i = 0; i < kCount; ++i) window.add_detached(next_rank(job), i * 8, i);
        barrier(job);
        for (uint64_t i = 0; i < kCount; ++i) ASSERT_EQ(load<uint64_t>(window.local() + i * 8), i);
    });
}

TEST(Progress, ADetachedAdditionCompletesWhileItsSenderSleeps) {
    with_window(16, [](Job& job, Window& window) {
        if (job.rank() == Rank{0}) window.add_detached(last_rank(job), 0, 3);
        if (job.rank() == last_rank(job)) {
            wait_for_word(window, job.rank(), 0, 3);
            window.put_word(Rank{0}, 8, 1);
            job.await();
        }
        if (job.rank() != Rank{0}) return;
        sleep_until_set(window, 8);
        EXPECT_EQ(read_word(window, last_rank(job), 0), 3U);
    });
}

TEST(Progress, AnOwnerAsleepInItsOwnCodeStillAnswers) {
    constexpr size_t kSize = 300000;
    with_window(kSize + 16, [](Job& job, Window& window) {
        if (job.rank() == Rank{0}) {
            const Rank owner = last_rank(job);
            const Buffer written(kSize, std::byte{7});
            uint64_t previous = 1;
            window.put(owner, 16, written);
            window.fetch_add(owner, 8, 5, previous);
            job.await();
            Buffer seen(kSize);
            window.get(owner, 16, seen);
            window.compare_swap(owner, 8, 5, 6, previous);
            job.await();
            EXPECT_TRUE(same_bytes(seen, written));
            EXPECT_EQ(previous, 5U);
            window.put_word(owner, 0, 1);
            job.await();
        }
        if (job.rank() == last_rank(job)) sleep_until_set(window, 0);
    });
}

}  // namespace
}  // namespace gdi::fabric
