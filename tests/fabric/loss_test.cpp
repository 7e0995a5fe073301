#include <unistd.h>

#include <csignal>
#include <thread>

#include "fabric/fixtures.hpp"
#include "fabric/forked.hpp"

namespace gdi::fabric {
namespace {

struct Layout {
    const char* provider;
    uint32_t ranks;
    uint32_t hosts;
};

std::string name_layout(const ::testing::TestParamInfo<Layout>& info) {
    return fmt::format("{}_{}_on_{}", info.param.provider, info.param.ranks, info.param.hosts);
}

ForkedJob job_on(const Layout& layout, Duration timeout = JobOptions().timeout) {
    return {layout.ranks, {.provider = layout.provider, .timeout = timeout, .pretend = {.hosts = layout.hosts}}};
}

// Keeps every kind of operation going to every rank until the job fails, or `enough` says so.
void hammer(Window& window, const std::function<bool(uint64_t)>& enough) {
    Job& job = window.job();
    Buffer bytes(20000);
    for (uint64_t round = 0; !enough(round); ++round) {
        const Rank rank{static_cast<uint32_t>(round % job.size())};
        uint64_t previous = 0;
        window.put(rank, 64, bytes);
        window.get(rank, 32768, bytes);
        window.fetch_add(rank, 0, 1, previous);
        window.add_detached(rank, 8, 1);
        job.await();
    }
}

void wait_for_ever(Job& job) {
    for (Waiter waiter(job);;) waiter.pause();
}

class Loss : public ::testing::TestWithParam<Layout> {};

TEST_P(Loss, ARankKilledInTheMidstOfTrafficIsNamedByAllOthers) {
    const auto outcomes = run_forked(job_on(GetParam(), std::chrono::seconds(2)), [](Job& job) {
        const auto window = make_window(job, 65536);
        hammer(*window, [&](uint64_t round) { return round == job.size(); });
        // From another thread, so that it may strike inside the provider.
        if (job.rank() == Rank{1})
            std::thread([] { std::this_thread::sleep_for(milliseconds(30)), raise(SIGKILL); }).detach();
        hammer(*window, [](uint64_t) { return false; });
    });
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST, "rank 1 was lost", 1);
}

// The last of these puts fail inside the provider, after their sender has stopped caring about them.
TEST_P(Loss, ARankKilledUnderUnconfirmedPutsIsNamedByAllOthers) {
    const auto outcomes = run_forked(job_on(GetParam(), std::chrono::seconds(2)), [](Job& job) {
        const auto window = make_window(job, 65536);
        hammer(*window, [&](uint64_t round) { return round == job.size(); });
        if (job.rank() == Rank{1}) {
            job.sleep(milliseconds(30));
            raise(SIGKILL);
        }
        for (uint64_t word = 0;; ++word) {
            window->put_word_unconfirmed(Rank{1}, 0, word);
            if (word % 16 == 0) job.check();
        }
    });
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST, "rank 1 was lost", 1);
}

TEST_P(Loss, ARankThatExitsWithoutFinalizingIsNamedByOthersThatOnlyWait) {
    const auto outcomes = run_forked(job_on(GetParam(), std::chrono::seconds(2)), [](Job& job) {
        if (job.rank() == Rank{0}) _exit(0);
        wait_for_ever(job);
    });
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST, "rank 0 was lost", 0);
}

TEST_P(Loss, ARankThatHasFinishedServesASlowerOne) {
    // Outside the body, as a program's would be if it never freed it.
    Window* window = nullptr;
    expect_all_succeeded(run_forked(job_on(GetParam()), [&](Job& job) {
        window = make_window(job, 8).release();
        window->put_word(job.rank(), 0, 7);
        barrier(job);
        if (job.rank() != Rank{0}) return;
        job.sleep(milliseconds(200));
        for (uint32_t rank = 0; rank < job.size(); ++rank) EXPECT_EQ(read_word(*window, Rank{rank}, 0), 7U);
    }));
}

INSTANTIATE_TEST_SUITE_P(On, Loss,
                         ::testing::Values(Layout{"mapped", 7, 1}, Layout{"shm", 4, 1}, Layout{"tcp", 3, 1},
                                           Layout{"sockets", 3, 1}, Layout{"tcp", 4, 2}),
                         name_layout);
// Each rank alone on its host, so that only probes and time-outs can tell.
INSTANTIATE_TEST_SUITE_P(LongOn, Loss, ::testing::Values(Layout{"tcp", 5, 5}, Layout{"sockets", 3, 3}), name_layout);

TEST(Departure, ByAnExceptionEndsTheOthersWaits) {
    const auto outcomes = run_forked(job_on({"tcp", 3, 3}), [](Job& job) {
        if (job.rank() == Rank{2}) throw Failure(error(GDI_ERROR_IO, "its own trouble"));
        wait_for_ever(job);
    });
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST, "rank 2 was lost: it left the job because of an error", 2);
}

TEST(Departure, DoesNotWaitForAKilledRank) {
    const auto outcomes = run_forked(job_on({"mapped", 3, 1}), [](Job& job) {
        if (job.rank() == Rank{1}) raise(SIGKILL);
    });
    expect_all_failed(outcomes, GDI_SUCCESS, "", 1);
}

TEST(LongSilence, PastTheTimeOutLosesARankOnAnotherHost) {
    const auto outcomes = run_forked(job_on({"tcp", 4, 4}, std::chrono::seconds(3)), [](Job& job) {
        if (job.rank() == Rank{2}) raise(SIGSTOP);
        wait_for_ever(job);
    });
    expect_all_failed(outcomes, GDIX_ERROR_RANK_LOST,
                      "rank 2 was lost: rank 1 cannot reach it through tcp (no answer for 2 s)", 2);
}

TEST(LongSilence, OfARankThatComputesPastTheTimeOutLosesNobody) {
    expect_all_succeeded(run_forked(job_on({"tcp", 2, 2}, std::chrono::seconds(2)), [](Job& job) {
        if (job.rank() == Rank{1}) std::this_thread::sleep_for(std::chrono::seconds(4));
        barrier(job);
    }));
}

class Stopped : public ::testing::TestWithParam<Layout> {};

TEST_P(Stopped, ForFiveSecondsARankIsNotLost) {
    // On one host no time-out applies at all.
    const Duration timeout = GetParam().hosts == 1 ? std::chrono::seconds(2) : JobOptions().timeout;
    expect_all_succeeded(run_forked(job_on(GetParam(), timeout), [](Job& job) {
        const auto window = make_window(job, 65536);
        const auto stopped = load<pid_t>(job.bootstrap().exchange(bytes_of(getpid()))[1].data());
        std::jthread waker;
        if (job.rank() == Rank{0}) {
            kill(stopped, SIGSTOP);
            waker = std::jthread([=] { std::this_thread::sleep_for(std::chrono::seconds(5)), kill(stopped, SIGCONT); });
        }
        hammer(*window, [&](uint64_t round) { return round == job.size(); });
        barrier(job);
        EXPECT_EQ(read_word(*window, Rank{1}, 0), job.size());
        barrier(job);
    }));
}

INSTANTIATE_TEST_SUITE_P(LongOn, Stopped, ::testing::Values(Layout{"shm", 3, 1}, Layout{"tcp", 3, 3}), name_layout);

}  // namespace
}  // namespace gdi::fabric
