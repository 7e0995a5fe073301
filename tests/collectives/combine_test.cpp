#include "collectives/combine.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <limits>

#include "collectives/layout.hpp"

namespace gdi::collectives {
namespace {

template <class T>
T combined(T a, T b, Op op) {
    combine(mutable_bytes_of(a), bytes_of(b).data(), {number_type<T>(), op});
    return a;
}

template <class T>
void expect_bitwise_commutative() {
    using Limits = std::numeric_limits<T>;
    const std::array<T, 9> values{0,
                                  -T{0},
                                  1,
                                  -2,
                                  Limits::infinity(),
                                  -Limits::infinity(),
                                  Limits::quiet_NaN(),
                                  -Limits::quiet_NaN(),
                                  Limits::signaling_NaN()};
    for (const Op op : {Op::sum, Op::min, Op::max}) {
        for (const T a : values) {
            for (const T b : values) {
                const T result = combined(a, b, op);
                EXPECT_TRUE(same_bytes(bytes_of(result), bytes_of(combined(b, a, op)))) << a << " and " << b;
                EXPECT_TRUE(std::isnan(result) || !(std::isnan(a) || std::isnan(b))) << a << " and " << b;
            }
        }
    }
}

TEST(Combine, IsCommutativeToTheBitAndKeepsNaN) {
    expect_bitwise_commutative<float>();
    expect_bitwise_commutative<double>();
}

TEST(Combine, OrdersNegativeZeroFirst) {
    EXPECT_TRUE(std::signbit(combined(0.0, -0.0, Op::min)));
    EXPECT_FALSE(std::signbit(combined(-0.0, 0.0, Op::max)));
    EXPECT_EQ(combined(1.5, -2.0, Op::min), -2.0);
    EXPECT_EQ(combined(1.5F, -2.0F, Op::max), 1.5F);
}

TEST(Combine, WrapsIntegerSumsAndRespectsSigns) {
    EXPECT_EQ(combined<int64_t>(INT64_MAX, 1, Op::sum), INT64_MIN);
    EXPECT_EQ(combined<uint8_t>(200, 100, Op::sum), 44);
    EXPECT_EQ(combined<int8_t>(-1, 1, Op::min), -1);
    EXPECT_EQ(combined<int16_t>(-1, 1, Op::max), 1);
    EXPECT_EQ(combined<uint16_t>(65535, 1, Op::max), 65535);
    EXPECT_EQ(combined<int32_t>(-1, 1, Op::min), -1);
    EXPECT_EQ(combined<uint32_t>(UINT32_MAX, 1, Op::min), 1U);
}

TEST(Layout, GrowsByOneWordPerRankBeyondAFewMegabytes) {
    for (const uint32_t ranks : {1U, 2U, 3U, 17U, 32U, 33U, 1024U, 100'000U, kMaxRanks}) {
        EXPECT_LE(Layout(ranks).window_size(), (uint64_t{4} << 20) + uint64_t{8} * ranks) << ranks;
        const Layout layered(ranks, divide_up(ranks, 36), std::min(ranks, 36U));
        EXPECT_LE(layered.window_size(), (uint64_t{8} << 20) + uint64_t{8} * ranks) << ranks;
    }
}

TEST(Layout, GivesNoTwoDistancesTheSameUnsharedRing) {
    for (uint32_t ranks = 2; ranks < 300; ++ranks) {
        const Layout layout(ranks);
        std::vector<bool> taken(layout.rings());
        for (uint32_t distance = 1; distance < ranks; ++distance) {
            const uint32_t ring = layout.ring_for(distance);
            ASSERT_LT(ring, layout.rings());
            ASSERT_TRUE(layout.is_shared(ring) || !taken[ring]) << distance << " of " << ranks;
            taken[ring] = true;
        }
    }
}

}  // namespace
}  // namespace gdi::collectives
