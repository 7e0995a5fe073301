#include "fabric/fixtures.hpp"
#include "fabric/profile.hpp"

namespace gdi::fabric {
namespace {

using Tally = std::array<uint64_t, 4>;  // trips, operations, atomics, bytes

Tally counted(Job& job, const std::function<void()>& action) {
    const Counters before = job.counters();
    action();
    const Counters& after = job.counters();
    return {after.trips - before.trips, after.operations - before.operations, after.atomics - before.atomics,
            after.bytes - before.bytes};
}

Profile profile_in_use(const Job& job) {
    const Pretence pretend = JobOptions::from_environment().pretend;
    Profile profile = find_profile(job.provider());
    profile.confirms_delivery = profile.confirms_delivery && !pretend.unconfirmed_delivery;
    profile.cpu_atomics = profile.cpu_atomics && !pretend.nic_atomics;
    return profile;
}

TEST(Job, IsWhatTheEnvironmentAskedFor) {
    on_ranks([](Job& job) {
        const JobOptions options = JobOptions::from_environment();
        if (options.provider != "auto") {
            EXPECT_EQ(job.provider(), find_profile(options.provider).name);
        }
        EXPECT_LE(job.ranks_on_host(), divide_up(job.size(), options.pretend.hosts));
        EXPECT_GT(job.memory_budget(), 0U);
        for (const Buffer& theirs : job.bootstrap().exchange(bytes_of(job.memory_budget()))) {
            EXPECT_EQ(load<uint64_t>(theirs.data()), job.memory_budget());
        }
    });
}

TEST(Job, DrawsDifferentNumbersOnEachRank) {
    on_ranks([](Job& job) {
        const uint64_t mine = job.random();
        EXPECT_NE(job.random(), mine);
        const std::vector<Buffer> all = job.bootstrap().exchange(bytes_of(mine));
        EXPECT_EQ(std::count(all.begin(), all.end(), all[number(job.rank())]), 1);
    });
}

TEST(Job, SleepsAndWaitsByItsOwnClock) {
    on_ranks([](Job& job) {
        const Duration start = job.now();
        Waiter waiter(job);
        EXPECT_EQ(waiter.elapsed(), Duration::zero());
        waiter.pause();
        job.sleep(milliseconds(3));
        EXPECT_GE(waiter.elapsed(), milliseconds(3));
        EXPECT_GE(job.now() - start, milliseconds(3));
    });
}

TEST(Counters, CountOneTripForAllThatIsAwaitedTogether) {
    with_window(1024, [](Job& job, Window& window) {
        if (job.rank() != Rank{0}) return;
        const Rank far = last_rank(job);
        const auto through_provider = [&](Tally tally) { return ends_use_provider(job) ? tally : Tally{}; };
        Buffer bytes(100);
        std::array<uint64_t, 2> previous = {};

        EXPECT_EQ(counted(job, [&] { job.await(); }), Tally{});
        const Tally reads = counted(job, [&] {
            window.get(far, 200, bytes);
            window.get(far, 0, {});
            window.fetch_add(far, 0, 1, previous[0]);
            window.compare_swap(far, 8, 0, 1, previous[1]);
            // The trip counts even if everything has arrived before the await.
            job.sleep(milliseconds(5));
            job.await();
            job.await();
        });
        EXPECT_EQ(reads, through_provider({1, 3, 2, 116}));

        const Tally writes = counted(job, [&] {
            window.put(far, 400, bytes);
            window.put_word(far, 16, 1);
            job.await();
        });
        EXPECT_EQ(writes,
                  through_provider(profile_in_use(job).confirms_delivery ? Tally{1, 2, 0, 108} : Tally{2, 3, 0, 109}));

        const Tally detached = counted(job, [&] {
            window.add_detached(far, 24, 1);
            job.await();
            read_word(window, far, 24);
            window.add_detached(far, 24, 1);
            job.drain();
        });
        EXPECT_EQ(detached, through_provider({1, 3, 2, 24}));
    });
}

TEST(Counters, ShowThatOnlyNicAtomicsLeaveTheRankForItsOwnWindow) {
    with_window(16, [](Job& job, Window& window) {
        uint64_t previous = 0;
        const Tally tally = counted(job, [&] {
            window.put_word(job.rank(), 8, 1);
            window.fetch_add(job.rank(), 0, 1, previous);
            job.await();
        });
        const bool nic = ends_use_provider(job) && !profile_in_use(job).cpu_atomics;
        EXPECT_EQ(tally, (nic ? Tally{1, 1, 1, 8} : Tally{}));
    });
}

TEST(Counters, ShowThatAJobOnSeveralHostsMapsWithinEach) {
    with_window(8, [](Job& job, Window& window) {
        const Tally tally = counted(job, [&] {
            for (uint32_t rank = 0; rank < job.size(); ++rank) read_word(window, Rank{rank}, 0);
        });
        const bool named_on_one_host = job.ranks_on_host() == job.size() && job.provider() != "mapped";
        EXPECT_EQ(tally[0], job.size() - (named_on_one_host ? 1 : job.ranks_on_host()));
    });
}

TEST(Fail, ReachesEveryWaitOfEveryRankAndLeavesDestinationsAlone) {
    with_window(8, [](Job& job, Window& window) {
        window.put_word(job.rank(), 0, 1);
        barrier(job);
        uint64_t destination = 0;
        const Status first = failure_of([&] {
            window.get_word(next_rank(job), 0, destination);
            if (job.rank() == last_rank(job)) job.fail(error(GDI_ERROR_NOT_SAME, "the reason"));
            for (Waiter waiter(job);;) waiter.pause();
        });
        EXPECT_EQ(first.code(), GDI_ERROR_NOT_SAME);
        EXPECT_EQ(first.message(), "the reason");
        EXPECT_TRUE(job.failed());

        destination = 99;
        EXPECT_EQ(failure_of([&] { job.check(); }).message(), "the reason");
        EXPECT_EQ(failure_of([&] { job.await(); }).message(), "the reason");
        EXPECT_EQ(failure_of([&] { job.drain(); }).message(), "the reason");
        EXPECT_EQ(failure_of([&] { job.sleep(milliseconds(1)); }).message(), "the reason");
        EXPECT_EQ(failure_of([&] { job.fail(error(GDI_ERROR_IO, "a later one")); }).message(), "the reason");
        EXPECT_EQ(destination, 99U);
    });
}

}  // namespace
}  // namespace gdi::fabric
