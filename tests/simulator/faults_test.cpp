// Each fault that the simulator promises does occur, and none that the fabric rules out.
#include "simulator/fixtures.hpp"
#include "simulator/machine.hpp"

namespace gdi::simulator {
namespace {

using fabric::read_word;

constexpr uint64_t kSeeds = 8;
constexpr uint64_t kRounds = 100;

void for_seeds(Options options, uint64_t size, const std::function<void(Job&, Window&)>& body) {
    for (options.seed = 0; options.seed < kSeeds; ++options.seed) {
        EXPECT_EQ(simulate_with_window(options, size, body).trouble(), "");
    }
}

class EveryFabric : public ::testing::TestWithParam<Fabric> {};

// Rank 0 keeps putting three equal words, and rank 1 keeps getting them.
TEST_P(EveryFabric, TearsCopiesInAnyOrderButNeverWithinAWord) {
    constexpr uint64_t kEveryByte = 0x0101010101010101;
    bool front_newer = false;
    bool back_newer = false;
    bool only_middle_differs = false;
    for_seeds({.fabric = GetParam()}, 24, [&](Job& job, Window& window) {
        for (uint64_t round = 1; round <= 2 * kRounds; ++round) {
            std::array<uint64_t, 3> words{};
            if (job.rank() == Rank{0}) {
                words.fill(round * kEveryByte);
                window.put(Rank{1}, 0, bytes_of(words));
            } else {
                window.get(Rank{round % 2 == 0}, 0, mutable_bytes_of(words));
            }
            job.await();
            for (const uint64_t word : words) EXPECT_EQ(word % kEveryByte, 0U);
            front_newer |= words[0] > words[2];
            back_newer |= words[0] < words[2];
            only_middle_differs |= words[0] == words[2] && words[0] != words[1];
        }
    });
    EXPECT_TRUE(front_newer);
    EXPECT_TRUE(back_newer);
    EXPECT_TRUE(only_middle_differs);
}

// Rank 0 puts data and then a flag. Returns whether rank 1 ever saw the flag first.
bool flag_overtakes_data(const Options& options, bool await_between) {
    bool overtaken = false;
    for_seeds(options, 16, [&](Job& job, Window& window) {
        for (uint64_t round = 1; job.rank() == Rank{0} && round <= kRounds; ++round) {
            window.put_word(Rank{1}, 0, round);
            if (await_between) job.await();
            window.put_word(Rank{1}, 8, round);
            job.await();
        }
        read_word(window, Rank{1}, 0);  // no put may outlive the window
        uint64_t flag = 0;
        for (fabric::Waiter waiter(job); job.rank() == Rank{1} && flag < kRounds; waiter.pause()) {
            flag = read_word(window, Rank{1}, 8);
            overtaken |= read_word(window, Rank{1}, 0) < flag;
        }
    });
    return overtaken;
}

TEST_P(EveryFabric, ReordersOnlyWhatIsNotAwaited) {
    EXPECT_EQ(flag_overtakes_data({.fabric = GetParam()}, false), GetParam() != Fabric::mapped);
    EXPECT_FALSE(flag_overtakes_data({.fabric = GetParam()}, true));
}

// Rank 0 puts data and then a flag, and awaits neither. Returns whether rank 1 ever saw the flag first.
bool flag_overtakes_unconfirmed_data(const Options& options, bool order_between) {
    bool overtaken = false;
    for_seeds(options, 16, [&](Job& job, Window& window) {
        for (uint64_t round = 1; job.rank() == Rank{0} && round <= kRounds; ++round) {
            window.put_word_unconfirmed(Rank{1}, 0, round);
            if (order_between) job.order_puts();
            window.put_word_unconfirmed(Rank{1}, 8, round);
            job.order_puts();
        }
        job.confirm_puts();
        uint64_t flag = 0;
        for (fabric::Waiter waiter(job); job.rank() == Rank{1} && flag < kRounds; waiter.pause()) {
            flag = read_word(window, Rank{1}, 8);
            overtaken |= read_word(window, Rank{1}, 0) < flag;
        }
    });
    return overtaken;
}

TEST_P(EveryFabric, ReordersOnlyTheUnconfirmedPutsThatAreNotOrdered) {
    const Options unordered{.fabric = GetParam(), .orders_puts = false};
    EXPECT_EQ(flag_overtakes_unconfirmed_data(unordered, false), GetParam() != Fabric::mapped);
    EXPECT_FALSE(flag_overtakes_unconfirmed_data(unordered, true));
    EXPECT_FALSE(flag_overtakes_unconfirmed_data({.fabric = GetParam(), .orders_puts = true}, true));
}

TEST(UnconfirmedPuts, CostNoTripWhereTheProviderOrdersThemAndHaveLandedOnceConfirmed) {
    for (const bool confirm : {false, true}) {
        bool late = false;
        std::array<std::byte*, 2> memory{};
        for_seeds({.fabric = Fabric::software, .orders_puts = true}, 8, [&](Job& job, Window& window) {
            memory[number(job.rank())] = window.local();
            fabric::barrier(job);
            for (uint64_t round = 1; job.rank() == Rank{0} && round <= kRounds; ++round) {
                const uint64_t trips = job.counters().trips;
                window.put_word_unconfirmed(Rank{1}, 0, round);
                job.order_puts();
                job.drain();
                EXPECT_EQ(job.counters().trips, trips);
                if (confirm) job.confirm_puts();
                late |= load<uint64_t>(memory[1]) != round;
            }
            job.confirm_puts();
        });
        EXPECT_EQ(late, !confirm);
    }
}

TEST_P(EveryFabric, LosesUpdatesThatAreNotAtomicAndStallsAndRefuses) {
    bool lost = false;
    uint64_t stalls = 0;
    uint64_t refusals = 0;
    for (uint64_t seed = 0; seed < kSeeds; ++seed) {
        const Options options{.seed = seed, .fabric = GetParam()};
        const Report report = simulate_with_window(options, 8, [&](Job& job, Window& window) {
            for (uint64_t round = 0; round < kRounds; ++round) {
                window.put_word(Rank{0}, 0, read_word(window, Rank{0}, 0) + 1);
                job.await();
            }
            fabric::barrier(job);
            lost |= read_word(window, Rank{0}, 0) < 2 * kRounds;
        });
        stalls += report.stalls;
        refusals += report.refused_posts;
    }
    EXPECT_TRUE(lost);
    EXPECT_GT(stalls, 0U);
    EXPECT_EQ(refusals > 0, GetParam() != Fabric::mapped);
}

INSTANTIATE_TEST_SUITE_P(, EveryFabric,
                         ::testing::Values(Fabric::mapped, Fabric::software, Fabric::verbs, Fabric::cxi, Fabric::mixed),
                         [](const auto& fabric) { return std::string(name_of(fabric.param)); });

TEST(Verbs, BreaksAJobThatTrustsItsCompletions) {
    EXPECT_TRUE(flag_overtakes_data({.fabric = Fabric::verbs, .provider = "efa"}, true));
}

TEST(Cxi, FlagsAWordThatBothCpuAndNicAtomicsTouch) {
    const auto add = [](Job&, Window& window) { window.add_detached(Rank{0}, 16, 1); };
    EXPECT_EQ(simulate_with_window({.ranks = 4, .fabric = Fabric::cxi}, 24, add).trouble(), "");
    EXPECT_THAT(simulate_with_window({.ranks = 4, .fabric = Fabric::cxi, .provider = "efa"}, 24, add).problem,
                HasSubstr("both CPU and NIC atomics touched the word at offset 16 of a window of rank 0"));
}

TEST(Provider, FlagsAnAccessToAWindowThatIsGone) {
    const Report report = simulate({.fabric = Fabric::software}, [](Job& job) {
        auto window = fabric::make_window(job, 8);
        if (job.rank() == Rank{1}) window.reset();
        fabric::barrier(job);
        if (job.rank() == Rank{0}) read_word(*window, Rank{1}, 0);
    });
    EXPECT_THAT(report.problem, HasSubstr("an operation of rank 0 on rank 1 has an unknown key"));
}

// One rank's bare endpoint, which sends to itself.
class Loopback {
public:
    Loopback(Cluster& cluster, Rank rank)
        : platform_(simulated_platform(cluster, rank)), endpoint_(cluster.wires.open(rank)) {
        EXPECT_TRUE(platform_->create_segment(16, fabric::Sharing::none, segment_).ok());
        EXPECT_TRUE(endpoint_->register_memory({segment_->data(), 16}, fabric::Access::remote_too, region_).ok());
    }

    // Between the first word, which is the local end, and a remote offset. Returns at the completion.
    void complete(fabric::Operation::Kind kind, uint64_t offset) {
        while (!endpoint_->post({kind, 0, Rank{0}, region_->remote() + offset, segment_->data(), 8, region_.get()})) {
            platform_->yield();
        }
        for (fabric::Completion completion{}; endpoint_->poll({&completion, 1}) == 0;) platform_->yield();
    }
    std::byte* memory() const { return segment_->data(); }

private:
    std::unique_ptr<fabric::Platform> platform_;
    std::unique_ptr<fabric::Endpoint> endpoint_;
    std::unique_ptr<fabric::Segment> segment_;
    std::unique_ptr<fabric::Registration> region_;
};

Report with_loopback(Fabric fabric, const std::function<void(Loopback&)>& body) {
    const Options options{.ranks = 1, .fabric = fabric};
    Cluster cluster(options);
    return cluster.scheduler.run([&](Process& process) {
        Loopback loopback(cluster, process.rank);
        process.report.outcome = fabric::failure_of([&] { body(loopback); });
    });
}

TEST(Endpoint, DeliversAfterTheCompletionOnVerbsAloneAndALaterGetFlushes) {
    for (const Fabric fabric : {Fabric::software, Fabric::verbs, Fabric::cxi}) {
        bool late = false;
        const Report report = with_loopback(fabric, [&](Loopback& loopback) {
            for (uint64_t round = 1; round <= kRounds; ++round) {
                store(loopback.memory(), round);
                loopback.complete(fabric::Operation::Kind::put, 8);
                late |= load<uint64_t>(loopback.memory() + 8) != round;
                loopback.complete(fabric::Operation::Kind::get, 8);
                EXPECT_EQ(load<uint64_t>(loopback.memory()), round);
            }
        });
        EXPECT_EQ(report.trouble(), "");
        EXPECT_EQ(late, fabric == Fabric::verbs);
    }
}

TEST(Endpoint, FlagsAnOperationOutOfBounds) {
    const Report report =
        with_loopback(Fabric::verbs, [](Loopback& loopback) { loopback.complete(fabric::Operation::Kind::get, 9); });
    EXPECT_THAT(report.problem, HasSubstr("is out of bounds"));
}

}  // namespace
}  // namespace gdi::simulator
