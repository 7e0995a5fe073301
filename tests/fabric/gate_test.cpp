#include "fabric/gate.hpp"

#include <gtest/gtest.h>

#include <thread>
#include <utility>

namespace gdi::fabric {
namespace {

class GateTest : public ::testing::Test {
protected:
    bool visit() { return gate_.enter_as_visitor(*platform_); }
    bool enter() { return gate_.enter_as_owner(mail_); }

    std::unique_ptr<Platform> platform_ = native_platform();
    Gate gate_;
    Gate::Mail mail_ = Gate::kNone;
};

TEST_F(GateTest, NobodyWaitsForARankThatStaysInside) {
    ASSERT_TRUE(visit());
    EXPECT_FALSE(visit());
    EXPECT_FALSE(enter());
    gate_.leave_as_visitor(Gate::kSmall);

    ASSERT_TRUE(enter());
    EXPECT_FALSE(visit());
    gate_.leave_as_owner();
    EXPECT_TRUE(visit());
}

TEST_F(GateTest, TheOwnerLearnsOfTheLargestMailOnce) {
    EXPECT_FALSE(gate_.has_mail());
    for (const Gate::Mail mail : {Gate::kSmall, Gate::kLarge, Gate::kSmall}) {
        ASSERT_TRUE(visit());
        gate_.leave_as_visitor(mail);
        EXPECT_TRUE(gate_.has_mail());
    }
    for (const Gate::Mail expected : {Gate::kLarge, Gate::kNone}) {
        ASSERT_TRUE(enter());
        EXPECT_EQ(mail_, expected);
        gate_.leave_as_owner();
        EXPECT_FALSE(gate_.has_mail());
    }
}

TEST_F(GateTest, OneIsInsideAtATimeAndNoMailIsLost) {
    constexpr int kLetters = 20000;
    int queue = 0;
    const auto send = [&] {
        for (int i = 0; i < kLetters; ++i) {
            while (!visit()) std::this_thread::yield();
            ++queue;
            gate_.leave_as_visitor(Gate::kSmall);
        }
    };
    int received = 0;
    const auto receive = [&] {
        if (!gate_.has_mail() || !enter()) return std::this_thread::yield();
        received += std::exchange(queue, 0);
        gate_.leave_as_owner();
    };
    std::atomic<int> senders = 2;
    const auto sender = [&] {
        send();
        --senders;
    };
    const std::jthread first(sender);
    const std::jthread second(sender);
    while (senders > 0) receive();
    receive();
    EXPECT_EQ(received, 2 * kLetters);
}

}  // namespace
}  // namespace gdi::fabric
