// Each conformance check passes on fabrics that keep the rules, and fails on the fault that it looks for.
#include "study/checks.hpp"

#include <gmock/gmock.h>

#include "simulator/simulator.hpp"

namespace gdi::study {
namespace {

using namespace std::chrono_literals;
using simulator::Fabric;
using ::testing::HasSubstr;
using ::testing::Not;
using ::testing::StartsWith;

// Simulated ranks share a thread, so computing has to let the others run.
class Sound : public Subject {
public:
    using Subject::Subject;
    void compute() override { simulator::sleep(50us); }
};

template <class Fake = Sound, class Run, class... Shared>
Check simulate_check(const simulator::Options& options, Run run, Shared&... shared) {
    Check result;
    const simulator::Report report = simulate(options, [&](fabric::Job& job) {
        collectives::Communicator communicator(job);
        Pairing pairing(communicator, kCheckWindowSize);
        Fake subject(pairing, shared...);
        const Check mine = run(subject);
        if (pairing.is_origin()) result = mine;
        pairing.finish();
    });
    EXPECT_EQ(report.trouble(), "");
    return result;
}

Check atomicity(Subject& subject) {
    return check_atomicity(subject, 20ms);
}
Check delivery(Subject& subject) {
    return check_delivery(subject, 20ms);
}
Check torn_reads(Subject& subject) {
    return check_torn_reads(subject, 10ms);
}
Check progress(Subject& subject) {
    return check_progress(subject, 5ms, 500ms);
}

TEST(Checks, PassOnEverySimulatedFabric) {
    for (uint64_t seed = 0; seed < simulator::kFabricCount; ++seed) {
        for (const auto run : {atomicity, delivery, torn_reads, progress}) {
            const Check check = simulate_check({.seed = seed, .ranks = 4}, run);
            EXPECT_TRUE(check.passed) << "seed " << seed << ": " << check.detail;
            EXPECT_GE(check.trials, 8U) << check.name;
        }
    }
}

uint64_t read_now(Subject& subject, Rank rank, uint64_t offset) {
    uint64_t word = 0;
    subject.get(rank, offset, mutable_bytes_of(word));
    subject.await();
    return word;
}

TEST(Atomicity, FailsWhenAnAdditionIsAGetAndAPut) {
    struct Racy : Sound {
        using Sound::Sound;
        void fetch_add(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous) override {
            previous = read_now(*this, rank, offset);
            put(rank, offset, bytes_of(previous + addend));
            await();
        }
    };
    const Check check = simulate_check<Racy>({.ranks = 3, .fabric = Fabric::software}, atomicity);
    EXPECT_FALSE(check.passed);
    EXPECT_THAT(check.detail, AllOf(Not(StartsWith("0 of")), HasSubstr("additions and 0 of")));
}

TEST(Atomicity, FailsWhenAnAdditionYieldsTheNewValue) {
    struct Late : Sound {
        using Sound::Sound;
        void fetch_add(Rank rank, uint64_t offset, uint64_t addend, uint64_t& previous) override {
            Sound::fetch_add(rank, offset, addend, previous);
            await();
            previous += addend;
        }
    };
    EXPECT_FALSE(simulate_check<Late>({.fabric = Fabric::software}, atomicity).passed);
}

TEST(Atomicity, FailsWhenASwapIsAGetAndAPut) {
    struct Racy : Sound {
        using Sound::Sound;
        void compare_swap(Rank rank, uint64_t offset, uint64_t expected, uint64_t desired,
                          uint64_t& previous) override {
            previous = read_now(*this, rank, offset);
            if (previous == expected) put(rank, offset, bytes_of(desired));
        }
    };
    const Check check = simulate_check<Racy>({.ranks = 3, .fabric = Fabric::software}, atomicity);
    EXPECT_FALSE(check.passed);
    EXPECT_THAT(check.detail, AllOf(StartsWith("0 of"), Not(HasSubstr("additions and 0 of"))));
}

// This fabric completes a put before it is delivered, and the profile of efa trusts completions.
TEST(Delivery, FailsWhenAProfileTrustsEarlyCompletions) {
    const Check check = simulate_check({.fabric = Fabric::verbs, .provider = "efa"}, delivery);
    EXPECT_FALSE(check.passed);
    EXPECT_GT(check.violations, 0U);
}

TEST(TornReads, AreSeenAndAllowedBetweenWords) {
    const Check check = simulate_check({.fabric = Fabric::software}, torn_reads);
    EXPECT_TRUE(check.passed);
    EXPECT_THAT(check.detail, Not(StartsWith("0 of")));
}

TEST(TornReads, FailWhenAPutSplitsAWord) {
    struct Splitting : Sound {
        using Sound::Sound;
        void put(Rank rank, uint64_t offset, Bytes from) override {
            Sound::put(rank, offset, from.first(12));
            await();
            Sound::put(rank, offset + 12, from.subspan(12));
        }
    };
    EXPECT_FALSE(simulate_check<Splitting>({.fabric = Fabric::software}, torn_reads).passed);
}

TEST(Progress, FailsWhenOperationsWaitForTheTargetToStopComputing) {
    struct Unattended : Subject {
        Unattended(Pairing& pairing, fabric::Duration& shared) : Subject(pairing), busy_until(shared) {}
        void compute() override {
            busy_until = pairing().job().now() + 100ms;
            simulator::sleep(1ms);
        }
        void await() override {
            while (pairing().job().now() < busy_until) simulator::sleep(1ms);
            Subject::await();
        }
        fabric::Duration& busy_until;
    };
    fabric::Duration busy_until{};
    const Check check = simulate_check<Unattended>({.fabric = Fabric::software}, progress, busy_until);
    EXPECT_FALSE(check.passed);
    EXPECT_THAT(check.detail, HasSubstr("did not finish"));
}

}  // namespace
}  // namespace gdi::study
